import { median } from '../../model/profile';
import type { Span } from '../../model/time';
import { PRINT } from '../../model/wiring';
import { densityFactor, Periodogram } from '../../signal/periodogram';
import { decibelsOf } from '../sensors/bands';
import { decimate, FACTOR, FILTER_MARGIN } from '../sounding/decimate';
import { EX, EY, HX, HY } from '../sounding/rows';
import { HORIZONTALS, sumsOf } from './matrix';
import { type Pulses, pulsesOf } from './pulses';

const LOWEST_BIN = 4;
const MIN_BINS = 8;
/** Of the rate. Above it, anti-alias filters set in, and ours does so sooner than a logger's. */
const HIGHEST_SHARE = { asRecorded: 0.42, decimated: 0.25 };
/** Over its band's median. A bin of noise is that high once in a million. */
const LINE_RATIO = 20;
const SKIRT_BINS = 2;
const MEDIAN_BINS = 63;
/** Under a Hann taper, neighbouring bins share about half of their power. */
const INDEPENDENT_SHARE = 0.52;
const MAINS_HZ = [50 / 3, ...[50, 60].flatMap((mains) => Array.from({ length: 11 }, (_, i) => mains * (i + 1)))];
const MAINS_TOLERANCE = 0.01;
/** Of its middle frequency. */
const HALF_OCTAVE = 0.35;

export interface WindowSetup {
  /** How often the recorded samples are decimated. */
  stages: number;
  /** After decimation. */
  rateHz: number;
  /** A power of two. */
  length: number;
}

/** About an octave of a transform. */
export interface Band {
  from: number;
  to: number;
  hz: number;
}

export interface Line {
  hz: number;
  /** Its power over that of the half octave around it. */
  decibels: number;
  /** In stored values. */
  amplitude: number;
}

/** The little that is kept of a window. Lists go by channel, without Hz. */
export interface WindowData {
  span: Span;
  /** Of the dipoles. */
  means: number[];
  deviations: number[];
  /** By band, without narrow lines. Absent if a channel is constant or lacks values. */
  bands?: Float64Array[];
  hum: (Line | undefined)[];
  pulses: (Pulses | undefined)[];
  /** Of Hx and Hy. */
  prints: Int8Array[];
}

export function bandsOf({ length, rateHz, stages }: WindowSetup): Band[] {
  const top = Math.floor(HIGHEST_SHARE[stages > 0 ? 'decimated' : 'asRecorded'] * length);
  const bands: Band[] = [];
  for (let from = LOWEST_BIN; from < top; from = bands.at(-1)!.to) {
    const width = Math.max(MIN_BINS, from);
    const to = from + 1.3 * width > top ? top : from + width;
    bands.push({ from, to, hz: (Math.sqrt(from * to) * rateHz) / length });
  }
  return bands;
}

/** How many recorded samples a window takes. */
export function samplesOf({ length, stages }: WindowSetup): number {
  return (length + 1) * FACTOR ** stages + (FILTER_MARGIN * (FACTOR ** stages - 1)) / (FACTOR - 1);
}

function decimated(values: Float64Array, stages: number): Float64Array {
  return stages > 0 ? decimated(decimate(values), stages - 1) : values;
}

const periodograms = new Map<number, Periodogram>();

/** Of the steps between samples, whose spectrum is far flatter. Undefined for a constant. */
function transformOf(values: Float64Array, length: number): Float64Array | undefined {
  if (!periodograms.has(length)) periodograms.set(length, new Periodogram(length, 'hann'));
  const periodogram = periodograms.get(length)!;
  const steps = new Float64Array(length);
  for (let i = 0; i < length; i++) steps[i] = values[i + 1]! - values[i]!;
  const transform = periodogram.newTransform();
  return steps.some((step) => step !== steps[0]) && periodogram.transform(steps, 0, transform) ? transform : undefined;
}

function powerAt(transform: Float64Array, bin: number): number {
  return transform[2 * bin]! ** 2 + transform[2 * bin + 1]! ** 2;
}

function medianPower(transform: Float64Array, from: number, to: number): number {
  const length = Math.min(MEDIAN_BINS, to - from);
  return median(Array.from({ length }, (_, i) => powerAt(transform, from + Math.floor((i * (to - from)) / length))));
}

/** A line is coherent on all channels, dead ones too. */
function binsWithoutLines(transforms: readonly Float64Array[], { from, to }: Band): number[] {
  const isLine = new Uint8Array(to - from);
  for (const transform of transforms) {
    const limit = LINE_RATIO * medianPower(transform, from, to);
    for (let i = 0; i < to - from; i++)
      if (powerAt(transform, from + i) > limit) isLine.fill(1, Math.max(0, i - SKIRT_BINS), i + SKIRT_BINS + 1);
  }
  const all = Array.from(isLine, (_, i) => from + i);
  const free = all.filter((bin) => !isLine[bin - from]);
  return free.length >= MIN_BINS / 2 ? free : all;
}

/** The strongest first. */
function mainsLines(transform: Float64Array, { length, rateHz }: WindowSetup): Line[] {
  const binHz = rateHz / length;
  const lines = [...new Set(MAINS_HZ)].flatMap((nominal): Line | [] => {
    const middle = Math.round(nominal / binHz);
    const reach = Math.max(SKIRT_BINS, Math.round(MAINS_TOLERANCE * middle));
    const around = Math.max(4 * reach, Math.round((HALF_OCTAVE / 2) * middle));
    if (middle <= around || nominal > 0.46 * rateHz) return [];
    const floor = medianPower(transform, middle - around, Math.min(length / 2, middle + around)) / Math.LN2;
    let [power, moment] = [0, 0];
    for (let bin = middle - reach; bin <= middle + reach; bin++) {
      power += powerAt(transform, bin);
      moment += bin * powerAt(transform, bin);
    }
    if (!(power > 4 * (2 * reach + 1) * floor && floor > 0)) return [];
    const hz = (moment / power) * binHz;
    const ofSteps = Math.sqrt(2 * power * densityFactor(1, length, 'hann', rateHz) * binHz);
    const amplitude = ofSteps / (2 * Math.sin((Math.PI * hz) / rateHz));
    return { hz, amplitude, decibels: decibelsOf(power / (floor * HALF_OCTAVE * middle)) };
  });
  return lines.sort((a, b) => b.amplitude - a.amplitude);
}

function meanOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

function printOf(values: Float64Array): Int8Array {
  const transform = transformOf(values, PRINT.length);
  return Int8Array.from({ length: transform ? PRINT.bins : 0 }, (_, i) => {
    const at = 2 * (PRINT.firstBin + i);
    return Math.round((Math.atan2(transform![at + 1]!, transform![at]!) / (2 * Math.PI)) * PRINT.turn);
  });
}

/** `recorded` holds `samplesOf(setup)` samples of each channel. */
export function windowOf(recorded: readonly Float64Array[], span: Span, setup: WindowSetup): WindowData {
  const values = recorded.map((series) => decimated(series, setup.stages));
  const transforms = values.map((series) => transformOf(series, setup.length));
  const horizontals = HORIZONTALS.flatMap((channel) => transforms[channel] ?? []);
  const lines = HORIZONTALS.map((channel) => (transforms[channel] ? mainsLines(transforms[channel], setup) : []));
  const sumsIn = (band: Band) => {
    const bins = binsWithoutLines(horizontals, band);
    return sumsOf(transforms, bins, INDEPENDENT_SHARE * bins.length);
  };
  const means = [EX, EY].map((dipole) => meanOf(values[dipole]!));
  return {
    span,
    means,
    deviations: means.map((mean, dipole) => Math.sqrt(meanOf(values[dipole]!.map((value) => (value - mean) ** 2)))),
    bands: horizontals.length === HORIZONTALS.length ? bandsOf(setup).map(sumsIn) : undefined,
    hum: lines.map(([strongest]) => strongest),
    pulses: lines.map((some, channel) => {
      const humHz = some.map(({ hz }) => hz);
      return transforms[channel] && pulsesOf(values[channel]!, setup.rateHz, humHz);
    }),
    prints: [HX, HY].map((channel) => printOf(values[channel]!)),
  };
}
