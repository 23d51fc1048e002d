import { NO_CORRECTION } from '../../model/correction';
import { rateUnit, type Span } from '../../model/time';
import type { ChannelSource, Rows } from '../../engine/read/channelSource';

/** Points closer than a step of this grid stand for each other, so that no outlier is lost in thinning. */
const GRID_STEPS = 400;

export interface Series {
  rows: AsyncIterable<Rows>;
  /** How long a sample stands. */
  period: number;
  min: number;
  max: number;
}

/** One channel against another, in stored values. */
export interface Pairs {
  x: Float64Array;
  y: Float64Array;
  /** How many pairs the points stand for. */
  count: number;
}

export async function pairChannels(
  x: ChannelSource,
  y: ChannelSource,
  window: Span,
  signal?: AbortSignal,
): Promise<Pairs> {
  const slower = x.channel.rate < y.channel.rate ? x : y;
  const seriesOf = async (source: ChannelSource): Promise<Series> => {
    const { channel, base } = source;
    const { min, max } = await source.trace({ window, columns: 1, refine: true }, signal);
    const correction = base.clock === 'utc' ? base.correction : NO_CORRECTION;
    // A sample stands as long as it does where the clock is slowest.
    const slowest = correction.reduce((most, knot) => Math.max(most, knot.scale), 1);
    const period = (slowest * rateUnit(base.axis)) / channel.rate;
    // A slow channel's sample from before the window still stands at its start.
    const lead = source === slower && Number.isFinite(period) ? period : 0;
    const rows = source.rows({ start: window.start - lead, end: window.end });
    return { rows, period, min: Math.min(...min), max: Math.max(...max) };
  };
  return pairSamples(await seriesOf(x), await seriesOf(y), signal);
}

/** Pairs each sample of the faster channel with the sample of the slower one that stands at its time. */
export async function pairSamples(x: Series, y: Series, signal?: AbortSignal): Promise<Pairs> {
  const [fast, slow] = x.period <= y.period ? [x, y] : [y, x];
  const slack = Number.isFinite(fast.period) ? fast.period / 2 : 0;
  const stepOf = ({ min, max }: Series, value: number) =>
    Math.max(0, Math.min(GRID_STEPS, Math.floor(((value - min) / (max - min)) * GRID_STEPS) || 0));
  const taken = new Uint8Array((GRID_STEPS + 1) ** 2);
  const points = { fast: [] as number[], slow: [] as number[] };
  let count = 0;

  const slowRows = slow.rows[Symbol.asyncIterator]();
  let ahead = await slowRows.next();
  let at = 0;
  let held = { time: -Infinity, value: NaN };
  for await (const { times, values } of fast.rows) {
    signal?.throwIfAborted();
    for (let i = 0; i < times.length; i++) {
      const time = times[i]!;
      while (!ahead.done && ahead.value.times[at]! <= time + slack) {
        held = { time: ahead.value.times[at]!, value: Number(ahead.value.values[at]) };
        if (++at === ahead.value.times.length) [ahead, at] = [await slowRows.next(), 0];
      }
      const value = Number(values[i]);
      if (
        !(Math.abs(time + slack - held.time) <= slow.period) ||
        !Number.isFinite(value) ||
        !Number.isFinite(held.value)
      )
        continue;
      count += 1;
      const cell = stepOf(fast, value) * (GRID_STEPS + 1) + stepOf(slow, held.value);
      if (taken[cell]) continue;
      taken[cell] = 1;
      points.fast.push(value);
      points.slow.push(held.value);
    }
  }
  const [xs, ys] = fast === x ? [points.fast, points.slow] : [points.slow, points.fast];
  return { x: Float64Array.from(xs), y: Float64Array.from(ys), count };
}
