import type { Span } from './time';

/** What windows spread over a deployment show of its sensors. Channels go by id, and times are UTC. */
export interface SensorChecks {
  /** One for each sensor that gave enough windows. */
  spectra: MedianSpectrum[];
  /** The other sensors, with the cause. */
  skipped: { channel: string; cause: SkipCause }[];
  hiss: Hiss[];
  copies: Copy[];
  trains: Train[];
  tones: Tone[];
  leans: Lean[];
  /** By channel, its tilt or mass position in each window. */
  readings: Record<string, Reading[]>;
}

export type SkipCause = 'short' | 'slow' | 'gaps' | 'many';

export interface Reading extends Span {
  value: number;
}

/** What a gauge read in a time, from its extremes then, so that a knock does not count. */
export function nearestToZero(min: number, max: number): number {
  return Math.max(min, Math.min(0, max));
}

/** In bands of half an octave, without narrow lines. */
export interface MedianSpectrum {
  channel: string;
  windows: number;
  hz: number[];
  /** Of stored values squared, per Hz. */
  decibels: number[];
}

/** When something was seen. */
export interface Occurrence {
  spans: Span[];
  /** Of the deployment. It is 1 where no window was without it. */
  share: number;
  /** A time in which it was surely so, for a picture. */
  example: Span;
}

/** A spectrum with the shape of electronic noise. That alone is no fault, since a sensor may be deaf by design. */
export interface Hiss extends Occurrence {
  channel: string;
  /** What shows that there was more to hear, if anything does. `decibels` is negative where the channel is the quieter. */
  contrast?: { with: 'siblings' | 'itself'; channels: string[]; decibels: number };
  /** It is flat or 1/f, and the same in every window. */
  steady: boolean;
  /** Even the mean of all windows shows nothing else, and it is not coherent with a hydrophone that hears. */
  traceless: boolean;
  /** Its values are spread evenly, as a test signal's are and those of electronics are not. */
  isUniform: boolean;
  /** A hydrophone beside it that hears the sea. */
  hydrophone?: string;
}

export interface Copy extends Occurrence {
  channels: [string, string];
  /** The second is this many times the first. */
  gain: number;
}

/** Bursts of one size at a regular interval. */
export interface Train extends Occurrence {
  /** The one on which they stand out most comes first. */
  channels: string[];
  periodS: number;
  lengthS: number;
  /** How many were seen. */
  count: number;
  /** Their height over the usual peaks of the noise in their band. */
  ratio: number;
  /** What rules out airguns, whales and other sources in the water, if anything does. */
  sign?: 'slow' | 'spikes' | 'unheard' | 'alone' | 'endless';
}

/** A narrow peak above the microseism. */
export interface Tone {
  channel: string;
  lowHz: number;
  highHz: number;
  /** Its power over that of the half octave around it. */
  decibels: number;
  /** Of the windows. */
  share: number;
  example: Span;
}

/** Horizontal noise that leaks into the vertical at long periods. */
export interface Lean {
  vertical: string;
  /** The one that leaks most. */
  horizontal: string;
  degrees: number;
  coherence: number;
}
