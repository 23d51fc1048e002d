import type { Channel } from './channel';
import { cornersWithin, HIGH_NOISE_MODEL, LOW_NOISE_MODEL } from './noiseModels';
import type { Recording } from './recording';
import { hasSpectrum } from './spectrum';
import { type Axis, plainLength, type Span } from './time';
import { counted, plainCount } from './wording';

/** Periods lie this many to an octave. */
export const STEPS_PER_OCTAVE = 8;

/** A first look at a channel reads about this many samples, in windows from all over it. */
export const QUICK_SAMPLES = 6e6;

/** In dB, for each period. NaN where the response is not known. */
export interface Percentiles {
  p10: Float64Array;
  p50: Float64Array;
  p90: Float64Array;
}

/** How many windows pass through each cell of a period and 1 dB. Cell `period × levels + level` starts at `lowDb + level`. */
export interface NoiseHistogram {
  lowDb: number;
  levels: number;
  counts: Uint32Array;
  /** When one of each cell's windows starts. */
  examples: Float64Array;
}

/** The mean of some neighbouring windows, in dB for each period. It spans them all. */
export interface NoiseColumn extends Span {
  windows: number;
  decibels: Float32Array;
}

/** A channel's probabilistic power spectral density (PPSD). Levels are in dB re 1 `unit`²/Hz. */
export interface Noise extends Percentiles {
  /** Of the amplitude: `m/s²`, `Pa`, `counts`. */
  unit: string;
  /** The files or sensors whose response was taken out. */
  responses: string[];
  axis: Axis;
  /** The time that the windows are taken from. */
  span: Span;
  windowLength: number;
  /** Rising, in seconds or frames. */
  periods: Float64Array;
  /** How many went into it. */
  windows: number;
  /** Set if those are only a sample: how many there are, or about how many while the scan goes on. */
  sampledFrom?: number;
  histogram: NoiseHistogram;
  /** In order of time. Their number is bounded. */
  columns: NoiseColumn[];
  /** What was adapted or left out, a sentence each. */
  notes: string[];
}

/** `47 windows of 1 h`, or `12 of 17,519 windows of 1 h`. */
export function windowsText({ windows, sampledFrom, windowLength, axis }: Noise): string {
  const count = sampledFrom
    ? `${plainCount(windows)} of ${counted(sampledFrom, 'window')}`
    : counted(windows, 'window');
  return `${count} of ${plainLength(windowLength, axis)}`;
}

/** Peterson's models are stated for this unit alone. */
export function hasModels({ unit }: { unit: string }): boolean {
  return unit === 'm/s²';
}

/** The whole tens of dB that hold these levels with some room. */
export function decibelRange(levels: Iterable<number>): { low: number; high: number } {
  let [low, high] = [Infinity, -Infinity];
  for (const level of levels) if (Number.isFinite(level)) [low, high] = [Math.min(low, level), Math.max(high, level)];
  if (low > high) return { low: 0, high: 10 };
  return { low: 10 * Math.floor((low - 2) / 10), high: 10 * Math.ceil((high + 2) / 10) };
}

type Curves = { unit: string; periods: ArrayLike<number> };

/** From half a step before the shortest period to half a step after the longest. */
export function periodRange(all: readonly Curves[]): { low: number; high: number } {
  const half = 2 ** (0.5 / STEPS_PER_OCTAVE);
  return {
    low: Math.min(...all.map(({ periods }) => periods[0]!)) / half,
    high: Math.max(...all.map(({ periods }) => periods[periods.length - 1]!)) * half,
  };
}

/** For plots of one unit: a range that holds their levels, and the models if they apply. */
export function levelRange<One extends Curves>(all: readonly One[], levelsOf: (one: One) => Iterable<number>) {
  const models = all.some(hasModels) ? [LOW_NOISE_MODEL, HIGH_NOISE_MODEL] : [];
  const corners = models.flatMap((model) => cornersWithin(model, periodRange(all)));
  return decibelRange([...all.flatMap((one) => [...levelsOf(one)]), ...corners.map(({ level }) => level)]);
}

/** A recording's seismometers and hydrophones, which are what a noise density is made for. */
export function noiseChannels({ vitals, channels }: Recording): Channel[] {
  const sensing = new Set(vitals?.sensors.flatMap(({ channel, sensing }) => (sensing ? channel : [])));
  return sensing.size > 0 ? channels.filter((channel) => sensing.has(channel.id) && hasSpectrum(channel)) : [];
}

/** Those among them that are plotted after a drop, or all if none is. */
export function mainNoiseChannels(recording: Recording): Channel[] {
  const all = noiseChannels(recording);
  return all.some(({ main }) => main) ? all.filter(({ main }) => main) : all;
}
