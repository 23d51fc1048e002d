import type { Rows } from '../../engine/read/channelSource';
import { applyScale, type Scale } from '../../model/channel';
import { USUAL_BINS } from '../../model/lane';
import { edgesFor, type Survey } from './bins';

const SURVEYED_SAMPLES = 4096;

export interface Values {
  /** It is called once for each pass. */
  rows: () => AsyncIterable<Pick<Rows, 'values'>>;
  scale: Scale;
}

/** Every sample is in one of the counts, which add up to `total`. */
export interface Counts {
  /** A bin holds its lower edge, and not its upper one. */
  counts: Float64Array;
  /** Outliers, beyond the first and the last edge. */
  below: number;
  above: number;
  notFinite: number;
  total: number;
}

export interface Histogram {
  /** In the units that were asked for, and the same for all channels. Empty if there is no finite value. */
  edges: Float64Array;
  each: Counts[];
}

async function survey({ rows, scale }: Values, signal?: AbortSignal): Promise<Survey> {
  const drawn = new Float64Array(SURVEYED_SAMPLES);
  let [count, min, max, isWhole, random] = [0, Infinity, -Infinity, true, 1];
  for await (const { values } of rows()) {
    signal?.throwIfAborted();
    for (let i = 0; i < values.length; i++) {
      const stored = Number(values[i]);
      const value = applyScale(scale, stored);
      if (!Number.isFinite(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
      isWhole &&= Number.isInteger(stored);
      // At random, since every nth sample of a periodic signal may be the same.
      random = (Math.imul(random, 1664525) + 1013904223) >>> 0;
      const slot = count < drawn.length ? count : Math.floor((random / 2 ** 32) * (count + 1));
      if (slot < drawn.length) drawn[slot] = value;
      count += 1;
    }
  }
  return { sorted: drawn.slice(0, count).sort(), min, max, step: isWhole ? Math.abs(applyScale(scale, 1)) : undefined };
}

async function countInto(edges: Float64Array, { rows, scale }: Values, signal?: AbortSignal): Promise<Counts> {
  const counts = new Float64Array(Math.max(0, edges.length - 1));
  const [first = 0, last = 0] = [edges[0], edges.at(-1)];
  let [below, above, notFinite, total] = [0, 0, 0, 0];
  for await (const { values } of rows()) {
    signal?.throwIfAborted();
    total += values.length;
    for (let i = 0; i < values.length; i++) {
      const value = applyScale(scale, Number(values[i]));
      if (!Number.isFinite(value)) notFinite += 1;
      else if (value < first) below += 1;
      else if (value >= last) above += 1;
      else {
        let bin = Math.floor(((value - first) / (last - first)) * counts.length);
        // Rounding can put a value at an edge into the neighbouring bin.
        while (value < edges[bin]!) bin -= 1;
        while (value >= edges[bin + 1]!) bin += 1;
        counts[bin]! += 1;
      }
    }
  }
  return { counts, below, above, notFinite, total };
}

/** Reads every sample twice: to choose the bins, and to count. */
export async function histogramOf(
  channels: readonly Values[],
  bins = USUAL_BINS,
  signal?: AbortSignal,
): Promise<Histogram> {
  const surveys = await Promise.all(channels.map((one) => survey(one, signal)));
  const finite = surveys.filter(({ sorted }) => sorted.length > 0);
  const edges = finite.length > 0 ? edgesFor(finite, bins) : new Float64Array();
  return { edges, each: await Promise.all(channels.map((one) => countInto(edges, one, signal))) };
}
