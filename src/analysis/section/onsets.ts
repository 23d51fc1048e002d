import type { Polarity } from '../../model/arrivals';
import type { Band } from '../../model/section';
import type { Span } from '../../model/time';
import { runCascade, settledOn } from '../../signal/cascade';
import { designFilter } from '../../signal/filterDesign';

/** Evenly spaced values. Times are seconds after the event's origin. */
export interface Waveform {
  start: number;
  step: number;
  values: Float64Array;
}

/** Where a channel grows much louder than it was. */
export interface Onset {
  seconds: number;
  uncertainty: number;
  /** The largest size soon after it, and the standard deviation before it. */
  peak: number;
  noise: number;
  polarity?: Polarity;
  /** The band-passed values around it, at the same step for every station. */
  waveform: Waveform;
}

/** Lengths are in periods of the band's lower corner. The filter rings at first, for `settle`. */
export const PERIODS = { short: 1, long: 20, shortestLong: 5, settle: 2, around: 5 };
/** Higher corners count as this one, since noise comes in bursts that shorter averages would take for onsets. */
const HIGHEST_CORNER_HZ = 2.5;
/** The ratio of the short average after a moment to the long one before it, in amplitude: at least, and to end an onset. */
const TRIGGER = { on: 2.4, off: 1.3 };
/** Steady noise must be this many standard deviations from triggering. */
const TRIGGER_DEVIATIONS = 5.2;
/** What is below this share of the peak is not yet the wave: a digitiser's filter rings ahead of a sharp onset. */
const PRECURSOR = 0.03;
const MAX_ONSETS = 8;

export function periodOf({ low }: Band): number {
  return 1 / Math.min(low, HIGHEST_CORNER_HZ);
}

/** Causal, so that nothing moves ahead of an onset. */
function bandPassed({ values, step }: Waveform, { low, high }: Band): Float64Array {
  const { sections } = designFilter({ highpass: low, lowpass: high }, 1 / step, 'level');
  const filtered = values.slice();
  runCascade(sections, settledOn(sections, values[0] ?? 0), filtered);
  return filtered;
}

/** By a cubic through four neighbours, and 0 beyond the ends. */
function valueAt({ start, step, values }: Waveform, seconds: number): number {
  const at = (seconds - start) / step;
  const i = Math.floor(at);
  if (i < 1 || i + 2 >= values.length) return 0;
  const [x, a, b, c, d] = [at - i, values[i - 1]!, values[i]!, values[i + 1]!, values[i + 2]!];
  return b + (x / 2) * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)));
}

export function resampled(waveform: Waveform, { start, end }: Span, step: number): Waveform {
  const values = new Float64Array(Math.round((end - start) / step));
  for (let i = 0; i < values.length; i++) values[i] = valueAt(waveform, start + i * step);
  return { start, step, values };
}

function peakOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** In standard deviations of the noise: where a swing begins, and how large it must grow if a far larger follows, or if none does. */
const SWING = { begins: 3, leading: 6, largest: 18 };

/** The sign of the first swing that leaves the noise. A filter shrinks the true first, which must not be hiding there. */
export function firstMotion(values: Float64Array, noise: number): Polarity | undefined {
  const peak = peakOf(values);
  const threshold = Math.max(SWING.begins * noise, 2 * PRECURSOR * peak);
  const first = values.findIndex((value) => Math.abs(value) > threshold);
  if (first < 0) return undefined;
  const sign = values[first]! > 0 ? 1 : -1;
  let size = 0;
  for (let i = first; sign * values[i]! > 0; i++) size = Math.max(size, sign * values[i]!);
  const needed = (size < 0.6 * peak ? SWING.leading : SWING.largest) * noise;
  return size > Math.max(needed, 2 * threshold) ? sign : undefined;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i]! * b[i]!;
  return sum;
}

const LAGS = 32;

/** Noise in a narrow band swells by itself, so it takes a higher ratio of powers: a χ² tail, after Wilson and Hilferty. */
function triggerFor(noise: Float64Array, short: number): number {
  const [energy, stride] = [dot(noise, noise), Math.ceil(short / LAGS)];
  let alike = stride;
  for (let lag = stride; lag < short; lag += stride)
    alike += 2 * stride * (1 - lag / short) * (dot(noise.subarray(lag), noise) / energy || 0) ** 2;
  const spread = (2 * alike) / (9 * short);
  return Math.max(TRIGGER.on ** 2, (1 - spread + TRIGGER_DEVIATIONS * Math.sqrt(spread)) ** 3);
}

/** Finds onsets by a short and a long average, and times each by Akaike's criterion (Maeda, 1985). */
export function onsetsIn(raw: Waveform, band: Band, search: Span, waveformStep: number): Onset[] {
  const { start, step } = raw;
  const values = bandPassed(raw, band);
  const samples = (periods: number) => Math.ceil((periods * periodOf(band)) / step);
  const [short, long, settled] = [samples(PERIODS.short), samples(PERIODS.long), samples(PERIODS.settle)];
  const sums = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i]! + values[i]! ** 2;
  const power = (from: number, to: number) => (sums[to]! - sums[from]!) / (to - from);
  const before = (at: number) => power(Math.max(settled, at - long), at);

  const onsetNear = (moment: number): Onset => {
    const [from, to] = [moment - 3 * short, Math.min(values.length, moment + Math.round(1.5 * short))];
    const floor = (PRECURSOR * peakOf(values.subarray(moment, to))) ** 2 / 10;
    let [first, lowest] = [moment, Infinity];
    for (let at = from + short; at < to - 2; at++) {
      const cost = (at - from) * Math.log(power(from, at) + floor) + (to - at) * Math.log(power(at, to) + floor);
      if (cost < lowest) [first, lowest] = [at, cost];
    }
    const noise = Math.sqrt(before(Math.min(first, moment)));
    const wave = values.subarray(first, first + 2 * short);
    const peak = peakOf(wave);
    // The start of a slow rise is lost in the noise, and a weak onset may not be the first.
    const rise = step * wave.findIndex((value) => Math.abs(value) > 0.7 * peak) + 0.25 / band.low;
    const seconds = start + (first - 0.5) * step;
    const around = PERIODS.around / band.low;
    return {
      seconds,
      uncertainty: Math.hypot(step / 2, 0.15 / band.high, (3 * rise * noise) / peak, ((3 * noise) / peak) ** 2),
      peak,
      noise,
      polarity: firstMotion(values.subarray(first - (short >> 2), first + short), noise),
      waveform: resampled({ start, step, values }, { start: seconds - around, end: seconds + around }, waveformStep),
    };
  };

  const trigger = triggerFor(values.subarray(settled, settled + long), short);
  const onsets: Onset[] = [];
  const last = Math.min(values.length - short, (search.end - start) / step);
  let armedFrom = Math.max(settled + samples(PERIODS.shortestLong), Math.ceil((search.start - start) / step));
  for (let at = armedFrom; at < last; at++) {
    const [after, level] = [power(at, at + short), before(at)];
    if (armedFrom === Infinity && after < TRIGGER.off ** 2 * level) armedFrom = at;
    // A channel that stood still has no noise to rise from.
    if (at < armedFrom || !(after > trigger * level && level > 1e-16 * after)) continue;
    onsets.push(onsetNear(at));
    armedFrom = Infinity;
  }
  const clearest = onsets.toSorted((a, b) => b.peak / b.noise - a.peak / a.noise).slice(0, MAX_ONSETS);
  return onsets.filter((onset) => clearest.includes(onset));
}

const [MICROSEISM, ABOVE_IT] = [
  { low: 0.12, high: 0.4 },
  { low: 2, high: 6 },
];
/** The sea's hum is tens of times the noise above it, and a geophone takes it down some hundred times. */
const BROADBAND_RATIO = 6;

/** Whether the noise before a time shows the microseism as only a broadband seismometer does. */
export function showsMicroseism(raw: Waveform, until: number): boolean {
  const values = raw.values.subarray(0, Math.max(0, (until - raw.start) / raw.step));
  if (values.length * raw.step < 2 / MICROSEISM.low || ABOVE_IT.high * raw.step > 0.4) return false;
  const level = (band: Band) => peakOf(bandPassed({ ...raw, values }, band).subarray(values.length >> 1));
  return level(MICROSEISM) > BROADBAND_RATIO * level(ABOVE_IT);
}
