import type { Channel } from './channel';
import type { Recording } from './recording';
import type { Axis, Span } from './time';

export const TAPERS = ['hann', 'hamming', 'blackman-harris', 'flat-top', 'none'] as const;
export type Taper = (typeof TAPERS)[number];

/** Segments hold a power of two of samples, within these bounds. */
export const SEGMENT_SAMPLES = { least: 2, most: 2 ** 22 };

export function isSegmentLength(samples: number): boolean {
  const { least, most } = SEGMENT_SAMPLES;
  return samples >= least && samples <= most && 2 ** Math.round(Math.log2(samples)) === samples;
}

/** How a spectrogram lane is set. */
export interface SpectrogramSettings {
  frequency: 'linear' | 'log';
  /** Without it, the length follows the window. */
  segment?: number;
  taper: Taper;
}

/** What went into an estimate. Bin `k` lies at the frequency `k × rate / segment`. */
export interface Averaged {
  /** Samples a second, or a frame where nothing tells the time. */
  rate: number;
  segment: number;
  segments: number;
  /** The samples in those segments, each counted once. */
  samples: number;
  samplesInWindow: number;
  /** Segments that were left out for a value that is not finite. */
  spoilt: number;
  /** Whether only spots, spread over the window, were read. */
  sampled: boolean;
  /** Whether the scan has yet to read some of the channel. */
  unscanned: boolean;
}

export interface PowerSpectrum extends Averaged {
  kind: 'power';
  /** One-sided, in stored values squared for each unit of frequency. */
  density: Float64Array;
}

export interface CrossSpectrum extends Averaged {
  kind: 'cross';
  /** Magnitude squared, from 0 to 1. NaN where a channel has no power. */
  coherence: Float64Array;
  /** In radians, by which the channel leads its reference. */
  phase: Float64Array;
}

export interface SpectrogramColumn extends Span {
  segments: number;
  /** For each band, as in a power spectrum. */
  density: Float64Array;
  /** Set where a spot nearby stands in for the column. */
  preview?: boolean;
}

export interface Spectrogram extends Averaged {
  kind: 'spectrogram';
  /** Band `i` is the mean of the bins from `bands[i]` up to `bands[i + 1]`. */
  bands: number[];
  /** In order of time. Where there is no segment there is no column. */
  columns: SpectrogramColumn[];
}

export type Estimate = PowerSpectrum | CrossSpectrum | Spectrogram;

/** `V²/Hz`, `(mV/km)²/Hz`. */
export function densityUnit(unit: string, axis: Axis): string {
  const squared = /^[\p{L}°%]*$/u.test(unit) ? `${unit || 'unit'}²` : `(${unit})²`;
  return axis === 'time' ? `${squared}/Hz` : `${squared}·frame`;
}

export function hasSpectrum({ sampling, rate, states }: Channel): boolean {
  return sampling !== 'irregular' && rate > 0 && !states;
}

/** Whether there is anything to filter, to hear or to take a spectrum of. */
export function hasEvenSamples(recordings: readonly Recording[]): boolean {
  return recordings.some(({ channels }) => channels.some(hasSpectrum));
}
