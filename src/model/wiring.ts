import type { Occurrence } from './sensorChecks';
import type { Corrections } from './sounding';
import type { Span } from './time';

/** What windows spread over a deployment show of a magnetotelluric station. Times are UTC. */

/** The sensors that a sounding rests on. */
export const LEADS = ['ex', 'ey', 'hx', 'hy'] as const;
export type Lead = (typeof LEADS)[number];

export type Coil = 'hx' | 'hy';

/** The coil that each dipole follows. */
export function coilOf(dipole: Lead): Coil {
  return dipole === 'ex' ? 'hy' : 'hx';
}

/** A print is the phases of some bins of a window's first samples, in steps of which `turn` make a circle. */
export const PRINT = { length: 512, firstBin: 6, bins: 128, turn: 256 };

/** What it takes to see a fence's pulses, and mains hum. */
export const PULSES = { minRateHz: 8, minSeconds: 8 };
export const MIN_HUM_RATE_HZ = 110;

/** Has one of the two. */
export interface Wiring {
  checks?: WiringChecks;
  skipped?: 'channels' | 'short' | 'gaps';
}

export interface WiringChecks {
  /** The ids of those that were read. */
  channels: Record<Lead, string>;
  windows: number;
  windowSeconds: number;
  recordedHz: number;
  /** Of the windows, which for fast channels are decimated. */
  rateHz: number;
  polarity: {
    /** Why it cannot be judged. */
    unknown?: 'incoherent' | 'one-source' | 'polarised' | 'phases' | 'azimuths' | 'fault';
    /** None if the wiring is right. Otherwise one for each way in which the coils may be plugged in. */
    corrections?: Required<Corrections>[];
  };
  /** Of each dipole with both coils, by octave, while all sensors worked. */
  coherence: { hz: number; ex: number; ey: number }[];
  /** No dipole has more in common with the coils than chance gives, in a recording long enough to tell. */
  unrelated?: boolean;
  parallel?: Parallel;
  deaf: Deaf[];
  /** When Hz was far louder than both other coils and followed neither, if it was not always so. */
  openVertical?: Occurrence;
  moved: Moved[];
  /** Whether enough windows were coherent for a move to show. */
  seeksMoves?: boolean;
  fence?: Fence;
  hum: Hum[];
  offsets: Offset[];
  /** Enough of Hx and Hy to compare them with a neighbour's, without reading either again. */
  prints: { start: number; coils: Int8Array[] }[];
  coilAzimuths?: number[];
}

export interface Parallel {
  sensors: 'dipoles' | 'coils';
  /** The one that does not lie as declared, if that shows. */
  turned?: Lead;
  coherence: number;
}

/** A dipole and its coil have nothing in common. */
export interface Deaf extends Occurrence {
  dipole: Lead;
  /** One of the two, or both where the station cannot tell. */
  suspects: Lead[];
  /** How much louder the one suspect is than while it worked. */
  decibels?: number;
}

/** A dipole changes against its coil at one moment. */
export interface Moved {
  dipole: Lead;
  at: number;
  degrees: number;
  factor: number;
}

export interface Fence extends Occurrence {
  components: Lead[];
  periodS: number;
  /** The pulses' height over the usual peaks between them. */
  ratio: number;
}

export interface Hum {
  component: Lead;
  hz: number;
  /** Its power over that of the half octave around it. */
  decibels: number;
  /** In stored values. */
  amplitude: number;
}

/** The greatest change of a dipole's level, in stored values. */
export interface Offset {
  component: Lead;
  size: number;
  /** Its size over the usual standard deviation within a window. */
  ratio: number;
  isStep: boolean;
  span: Span;
}
