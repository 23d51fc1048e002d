import { sumOf } from '../../model/collections';
import type { Span } from '../../model/time';
import { densityFactor, Periodogram } from '../../signal/periodogram';
import { type Band, bandsOf, decibelsOf, levelOf } from './bands';

/** Over its band's median. A bin of noise is that high once in a million. */
const LINE_RATIO = 20;
const LINE_SKIRT_BINS = 2;
const MEDIAN_BINS = 63;
/** Below this, a narrow peak may be the sea's. */
const LOWEST_TONE_HZ = 0.7;
/** Where currents and wind tilt a seismometer more than the ground moves it. */
const TILT_HZ = { low: 0.008, high: 0.05 };
const MIN_TILT_BINS = 8;
const SIGN_SAMPLES = 1024;
const UNIFORM_KURTOSIS = { value: 1.8, within: 0.15 };
/** A 6D6 stores even numbers. */
const ROUNDING_COUNTS = 2;
const MIN_DRAWN_SHARE = 0.8;

/** Channels of one rate that are read together. */
export interface WindowSetup {
  rateHz: number;
  /** Samples in a window, a power of two. */
  length: number;
  /** For each seismometer that has all three, the numbers of its two horizontals and its vertical. */
  axes: [number, number, number][];
  /** The channels to compare, each with a later one. */
  pairs: [number, number][];
}

export interface ChannelWindow {
  /** By band, in dB, without narrow lines. */
  levels: number[];
  /** The strongest line, with its power over that of the rest of its band. */
  tone?: { hz: number; decibels: number };
  /** For a vertical: itself as a sum of the horizontals at long periods, and the share of its power that this explains. */
  leak?: { x: number; y: number; explained: number };
  /** It is made of straight lines, as a test signal is. */
  isDrawn: boolean;
  /** Its values are spread evenly between two limits, as a program's random numbers are. Electronic noise is Gaussian. */
  isUniform: boolean;
}

/** Mean densities in one band of two channels, a and b. */
export interface Cross {
  aa: number;
  bb: number;
  real: number;
  imaginary: number;
}

export interface PairWindow {
  a: number;
  b: number;
  bands: Cross[];
  /** How much of the time they rise and fall together or exactly opposed, from 0 to 1. Unlike power, it ignores bursts. */
  agreement: number;
}

/** The little that is kept of a few minutes of samples. */
export interface Window {
  span: Span;
  /** Absent for a channel that is constant or lacks values. */
  channels: (ChannelWindow | undefined)[];
  pairs: PairWindow[];
}

export function coherenceOf({ aa, bb, real, imaginary }: Cross): number {
  return (real ** 2 + imaginary ** 2) / (aa * bb);
}

export function pairOf({ pairs }: Window, one: number, other: number): PairWindow | undefined {
  return pairs.find(({ a, b }) => a === Math.min(one, other) && b === Math.max(one, other));
}

let periodogram: Periodogram | undefined;

function transformOf(values: Float64Array): Float64Array | undefined {
  const { length } = values;
  if (periodogram?.segment !== length) periodogram = new Periodogram(length, 'hann');
  let moment = 0;
  for (let i = 0; i < length; i++) moment += (i - (length - 1) / 2) * (values[i]! - values[0]!);
  const slope = (12 * moment) / (length ** 3 - length);
  const level = new Float64Array(length);
  for (let i = 0; i < length; i++) level[i] = values[i]! - slope * i;
  const transform = periodogram.newTransform();
  return periodogram.transform(level, 0, transform) ? transform : undefined;
}

function powerAt(transform: Float64Array, bin: number): number {
  const real = transform[2 * bin]!;
  const imaginary = transform[2 * bin + 1]!;
  return real * real + imaginary * imaginary;
}

/** Sets the bins of narrow lines to 0. Gives their power, and the strongest of them. */
function removeLines(transform: Float64Array, { from, to }: Band): { power: number; bin: number } {
  const count = Math.min(MEDIAN_BINS, to - from);
  const some = Float64Array.from({ length: count }, (_, i) =>
    powerAt(transform, from + Math.floor((i * (to - from)) / count)),
  );
  const limit = LINE_RATIO * some.sort()[count >> 1]!;
  const lines: number[] = [];
  for (let bin = from; bin < to; bin++) if (powerAt(transform, bin) > limit) lines.push(bin);
  const bin = lines.reduce((a, b) => (powerAt(transform, b) > powerAt(transform, a) ? b : a), from);
  const power = lines.reduce((sum, line) => sum + powerAt(transform, line), 0);
  // A taper's skirts fall as the sixth power of the distance, so a strong line reaches further.
  const skirts = lines.map((line) => Math.ceil(LINE_SKIRT_BINS * (powerAt(transform, line) / limit) ** (1 / 6)));
  for (const [i, line] of lines.entries()) {
    const skirt = Math.min(skirts[i]!, Math.max(LINE_SKIRT_BINS, (to - from) >> 3));
    transform.fill(0, 2 * Math.max(from, line - skirt), 2 * Math.min(to, line + skirt + 1));
  }
  return { power, bin };
}

/** Over the bins that hold no line in either. */
function crossOf(a: Float64Array, b: Float64Array, { from, to }: Band, scale: number): Cross {
  let aa = 0;
  let bb = 0;
  let real = 0;
  let imaginary = 0;
  let bins = 0;
  for (let k = 2 * from; k < 2 * to; k += 2) {
    const aReal = a[k]!;
    const bReal = b[k]!;
    if (aReal === 0 || bReal === 0) continue;
    const aImaginary = a[k + 1]!;
    const bImaginary = b[k + 1]!;
    aa += aReal * aReal + aImaginary * aImaginary;
    bb += bReal * bReal + bImaginary * bImaginary;
    real += aReal * bReal + aImaginary * bImaginary;
    imaginary += aReal * bImaginary - aImaginary * bReal;
    bins++;
  }
  const mean = scale / bins;
  return { aa: aa * mean, bb: bb * mean, real: real * mean, imaginary: imaginary * mean };
}

/** Of their changes over one sample or over a second, whichever agree better. */
function agreementOf(a: Float64Array, b: Float64Array, rateHz: number): number {
  const agreements = [1, Math.min(Math.ceil(rateHz), a.length >> 2)].map((lag) => {
    let [sum, count] = [0, 0];
    for (let i = lag; i < a.length; i += Math.ceil(a.length / SIGN_SAMPLES) | 1) {
      const sign = Math.sign((a[i]! - a[i - lag]!) * (b[i]! - b[i - lag]!));
      sum += sign;
      count += Math.abs(sign);
    }
    return Math.abs(sum) / (count || 1);
  });
  return Math.max(...agreements);
}

function isDrawn(values: Float64Array): boolean {
  let [straight, count] = [0, 0];
  for (let i = 2; i < values.length; i += Math.ceil(values.length / SIGN_SAMPLES) | 1, count++) {
    const slope = values[i]! - values[i - 1]!;
    const bend = Math.abs(slope - values[i - 1]! + values[i - 2]!);
    if (bend === 0 || (bend <= ROUNDING_COUNTS && Math.abs(slope) >= 10 * ROUNDING_COUNTS)) straight++;
  }
  return straight > MIN_DRAWN_SHARE * count;
}

function isUniform(values: Float64Array): boolean {
  const some = values.subarray(0, SIGN_SAMPLES);
  const mean = sumOf(some, (value) => value) / some.length;
  const moment = (order: number) => sumOf(some, (value) => (value - mean) ** order) / some.length;
  return Math.abs(moment(4) / moment(2) ** 2 - UNIFORM_KURTOSIS.value) < UNIFORM_KURTOSIS.within;
}

function leakOf([x, y, z]: (Float64Array | undefined)[], binHz: number): ChannelWindow['leak'] {
  const [from, to] = [Math.max(2, Math.ceil(TILT_HZ.low / binHz)), Math.ceil(TILT_HZ.high / binHz)];
  if (!x || !y || !z || to - from < MIN_TILT_BINS) return undefined;
  // Tilt noise is very red, so the lowest bins would decide alone if they were not weighted down.
  const product = (a: Float64Array, b: Float64Array) => {
    let sum = 0;
    for (let k = from; k < to; k++) sum += k * k * (a[2 * k]! * b[2 * k]! + a[2 * k + 1]! * b[2 * k + 1]!);
    return sum;
  };
  const [xx, yy, xy, xz, yz] = [product(x, x), product(y, y), product(x, y), product(x, z), product(y, z)];
  const determinant = xx * yy - xy * xy;
  const leak = { x: (xz * yy - yz * xy) / determinant, y: (yz * xx - xz * xy) / determinant };
  return { ...leak, explained: (leak.x * xz + leak.y * yz) / product(z, z) };
}

/** `values` holds `setup.length` samples of each channel. */
export function windowOf(values: readonly Float64Array[], span: Span, setup: WindowSetup): Window {
  const { rateHz, length, axes } = setup;
  const bands = bandsOf(length, rateHz);
  const scale = densityFactor(1, length, 'hann', rateHz);
  const transforms = values.map(transformOf);
  const leakIn = (three: number[]) =>
    leakOf(
      three.map((axis) => transforms[axis]),
      rateHz / length,
    );
  const leaks = new Map(axes.map((three) => [three[2], leakIn(three)]));
  const channels = transforms.map((transform, channel): ChannelWindow | undefined => {
    if (!transform) return undefined;
    let tone: ChannelWindow['tone'];
    const levels = bands.map((band) => {
      const line = removeLines(transform, band);
      const power = crossOf(transform, transform, band, 1).aa;
      const [hz, decibels] = [(line.bin * rateHz) / length, decibelsOf(line.power / power / (band.to - band.from))];
      if (hz >= LOWEST_TONE_HZ && decibels > (tone?.decibels ?? 0)) tone = { hz, decibels };
      return levelOf(power * scale, band);
    });
    return levels.every(Number.isFinite)
      ? {
          levels,
          tone,
          leak: leaks.get(channel),
          isDrawn: isDrawn(values[channel]!),
          isUniform: !tone && isUniform(values[channel]!),
        }
      : undefined;
  });
  const pairs = setup.pairs.flatMap(([a, b]) => {
    if (!channels[a] || !channels[b]) return [];
    const crosses = bands.map((band) => crossOf(transforms[a]!, transforms[b]!, band, scale));
    return { a, b, bands: crosses, agreement: agreementOf(values[a]!, values[b]!, rateHz) };
  });
  return { span, channels, pairs };
}
