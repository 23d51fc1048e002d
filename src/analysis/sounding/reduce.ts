import type { BlockSamples } from '../../engine/read/blockSamples';
import { blockTask } from '../../engine/read/mapBlocks';
import { isOneRate } from '../../model/rate';
import { decimate, FACTOR, FILTER_DELAY, FILTER_MARGIN } from './decimate';
import { atOtherRate } from './otherRate';
import { robustFit } from './regression';
import { bandSize, EX, EY, HX, KEPT, mergeRows, OBSERVATIONS, OFFERED, POWERS, type Row } from './rows';
import { transformOf } from './segments';
import { segmentsIn, type Stage } from './stages';

/** One reduction does this many stages, and hands on the samples of the next. */
const LEVELS_AT_ONCE = 3;
/** Pieces that overlap by this many samples hand on samples that follow each other exactly. */
export const PIECE_OVERLAP = (FILTER_MARGIN * (FACTOR ** LEVELS_AT_ONCE - 1)) / (FACTOR - 1);
const MIN_SEGMENTS_TO_WEIGH = 16;

/** Gapless samples of all channels, after `level` decimations. */
export interface Series {
  level: number;
  start: number;
  period: number;
  values: Float64Array[];
  /** By how many periods each channel was sampled after the first. */
  late: number[];
}

/** The first of the two channels that the fits refer to, up to a frequency. Above it they refer to Hx and Hy. */
export interface Reference {
  channel: number;
  topHz: number;
}

export function referenceAt({ channel, topHz }: Reference, hz: number): number {
  return hz <= topHz ? channel : HX;
}

export interface Reduction {
  stages: Stage[];
  reference: Reference;
}

export interface Reduced {
  /** By level. */
  rows: Map<number, Row[]>;
  rest?: Series;
}

/** A stage's factors for all its bins in a row, turned so as to undo each channel's lateness. */
function factorsOf({ bands, segment }: Stage, bins: Int32Array, late: readonly number[]): Float64Array {
  const factors = new Float64Array(2 * bins.length * late.length);
  let at = 0;
  for (const band of bands) {
    factors.set(band.factors, at);
    at += band.factors.length;
  }
  for (const [channel, by] of late.entries())
    for (let i = 0; by !== 0 && i < bins.length; i++) {
      const [angle, place] = [(-2 * Math.PI * bins[i]! * by) / segment, 2 * (i * late.length + channel)];
      const [real, imaginary] = [factors[place]!, factors[place + 1]!];
      factors[place] = real * Math.cos(angle) - imaginary * Math.sin(angle);
      factors[place + 1] = real * Math.sin(angle) + imaginary * Math.cos(angle);
    }
  return factors;
}

function addPowers(fields: Float64Array, from: number, to: number, channels: number, sums: Float64Array, at: number) {
  for (let a = 0; a < channels; a++)
    for (let b = 0; b <= a; b++) {
      let real = 0;
      let imaginary = 0;
      for (let bin = from; bin < to; bin++) {
        const i = 2 * (bin * channels + a);
        const k = 2 * (bin * channels + b);
        real += fields[i]! * fields[k]! + fields[i + 1]! * fields[k + 1]!;
        imaginary += fields[i + 1]! * fields[k]! - fields[i]! * fields[k + 1]!;
      }
      sums[at + b * channels + a] = imaginary;
      sums[at + a * channels + b] = real;
    }
}

/** A row for each segment whose values are all finite. */
function segmentRows({ values, late, start, period }: Series, stage: Stage): Row[] {
  const { segment, hop, bands } = stage;
  const [channels, count] = [values.length, segmentsIn(values[0]!.length, segment, hop)];
  if (count === 0) return [];
  const bins = Int32Array.from(bands.flatMap((band) => band.bins));
  const [transform, factors] = [transformOf(segment, stage.taper), factorsOf(stage, bins, late)];
  const [fields, size] = [new Float64Array(factors.length), bandSize(channels)];
  const all = new Float64Array(count * bands.length * size);
  const rows: Row[] = [];
  for (let n = 0; n < count; n++) {
    let check = 0;
    for (let channel = 0; channel < channels; channel++) {
      const out = transform(values[channel]!, n * hop);
      check += out[0]!;
      for (let i = 0, place = 2 * channel; i < bins.length; i++, place += 2 * channels) {
        const real = out[2 * bins[i]!]!;
        const imaginary = out[2 * bins[i]! + 1]!;
        fields[place] = real * factors[place]! - imaginary * factors[place + 1]!;
        fields[place + 1] = real * factors[place + 1]! + imaginary * factors[place]!;
      }
    }
    if (!Number.isFinite(check)) continue;
    const sums = all.subarray(n * bands.length * size, (n + 1) * bands.length * size);
    for (let band = 0, from = 0; band < bands.length; band++) {
      const at = band * size;
      const to = from + bands[band]!.bins.length;
      sums[at + OBSERVATIONS] = bands[band]!.observations;
      sums[at + OFFERED] = sums[at + KEPT] = 1;
      addPowers(fields, from, to, channels, sums, at + POWERS);
      from = to;
    }
    rows.push({ start: start + n * hop * period, end: start + (n * hop + Math.max(hop, segment)) * period, sums });
  }
  return rows;
}

/** Segments are weighed among their neighbours before they are summed, or one spike would spoil its whole row. */
function weigh(rows: readonly Row[], { bands }: Stage, channels: number, reference: Reference): void {
  const size = bandSize(channels);
  for (const [i, { hz }] of bands.entries()) {
    const at = i * size;
    const fits = [EX, EY].map((output) => robustFit({ rows, channels, at }, output, referenceAt(reference, hz)));
    // A dipole that lies flat must not take the other with it.
    const [ex, ey = ex] = fits.filter(({ total }) => total[OBSERVATIONS]! > 0);
    for (let row = 0; ex && ey && row < rows.length; row++) {
      const weight = Math.min(ex.weights[row]!, ey.weights[row]!);
      if (weight === 1) continue;
      const { sums } = rows[row]!;
      sums[at + OBSERVATIONS]! *= weight;
      sums[at + KEPT] = Number(weight > 0);
      for (let k = at + POWERS; k < at + size; k++) sums[k]! *= weight;
    }
  }
}

/** Turns samples into rows for `LEVELS_AT_ONCE` stages, and into far fewer samples for the stages after those. */
export function reduceSeries(first: Series, { stages, reference }: Reduction): Reduced {
  const rows = new Map<number, Row[]>();
  let series = first;
  while (series.level < first.level + LEVELS_AT_ONCE) {
    const { level, start, period, values, late } = series;
    const stage = stages.find((one) => one.level === level);
    if (stage) {
      const segments = segmentRows(series, stage);
      if (stage.group > 1 && segments.length >= MIN_SEGMENTS_TO_WEIGH) weigh(segments, stage, values.length, reference);
      rows.set(level, mergeRows(segments, stage.group));
    }
    if (!stages.some((one) => one.level > level) || values[0]!.length < FILTER_MARGIN + FACTOR) return { rows };
    series = {
      level: level + 1,
      start: start + FILTER_DELAY * period,
      period: period * FACTOR,
      values: values.map(decimate),
      late: late.map((by) => by / FACTOR),
    };
  }
  return { rows, rest: series };
}

/** Where clocks drift, another channel may end a sample or two before the first does. */
const DRIFT_SAMPLES = 4;

export function seriesOf(block: BlockSamples, period: number): Series | undefined {
  if (block.count <= 2 * DRIFT_SAMPLES) return undefined;
  const aligned = block.take() ?? block.take(DRIFT_SAMPLES, block.count - DRIFT_SAMPLES);
  if (!aligned) return undefined;
  const { values, late } = aligned;
  for (const [channel, rate] of block.rates.entries()) {
    if (isOneRate(rate, block.rates[0]!)) continue;
    values[channel] = atOtherRate(values[channel]!, rate / block.rates[0]!, late[channel]!, values[0]!.length);
    late[channel] = 0;
  }
  return { level: 0, start: block.timeAt(0), period, values, late };
}

export const reduceTask = blockTask('sounding', (block, settings: Reduction & { period: number }): Reduced => {
  const series = seriesOf(block, settings.period);
  return series ? reduceSeries(series, settings) : { rows: new Map() };
});
