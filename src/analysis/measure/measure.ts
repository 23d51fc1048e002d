import type { FilterSpec } from '../../model/filter';
import type { Span } from '../../model/time';
import { addMoments, fittedLine, type Line, type Moments, noMoments } from '../../signal/moments';
import type { ChannelSource } from '../../engine/read/channelSource';
import { rowsThrough, tunedFor } from '../sweep/filteredRows';
import { passOf, type Watch } from '../analysis';
import type { SweepPart } from '../sweep/sweep';
import { planSweep, runSweep, type Sweep } from '../sweep/sweepPlan';
import { bigExtremesTask, momentsTask } from '../sweep/sweepTasks';

/** A recording ends a period after its last sample, and its channels' stamps can differ by a little. */
const NEAREST_PERIODS = 1.05;

export interface MeasureOptions {
  /** Both ends belong to it. */
  span: Span;
  filter?: FilterSpec;
  /** What a mean or trend is fitted over, if not the span. */
  fitted?: Span;
}

interface Statistics {
  min: number | bigint;
  max: number | bigint;
  mean: number;
  rms: number;
  /** About the mean, divided by the count. */
  deviation: number;
}

/** In stored values, through the filter. */
export interface Measurement {
  /** Of the finite samples, which the statistics are about. */
  count: number;
  notFinite: number;
  statistics?: Statistics;
  /** The sample nearest to each end of the span, unless that end lies in a gap. */
  atStart?: number | bigint;
  atEnd?: number | bigint;
  /** Whether the scan has read all of the channel. */
  whole: boolean;
}

async function sumMoments(sweep: Sweep, more: Pick<SweepPart, 'line' | 'origin'> & { since: number }, watch: Watch) {
  const total = noMoments();
  for await (const { output, share } of runSweep(sweep, momentsTask, (part) => ({ ...part, ...more }), watch.signal)) {
    addMoments(total, output);
    watch.onPartial?.(share);
  }
  return total;
}

/** The mean or trend of a sweep through `window`. */
export async function fitSweep(sweep: Sweep, kind: 'mean' | 'linear', window: Span, watch: Watch): Promise<Line> {
  return fittedLine(await sumMoments(sweep, { since: window.start }, watch), kind, window.start);
}

/** Windows leave out their end, so this one reaches just past it. */
export function including({ start, end }: Span): Span {
  return { start, end: end + Math.max(Math.abs(end) * Number.EPSILON, Number.MIN_VALUE) };
}

function statisticsOf({ count, min, max, mean: above, squares }: Moments, origin: bigint | undefined): Statistics {
  const [mean, deviation] = [Number(origin ?? 0) + above, Math.sqrt(squares / count)];
  return { min, max, mean, rms: Math.hypot(mean, deviation), deviation };
}

/** Reads every sample of a span. */
export async function measure(
  source: ChannelSource,
  { span, filter, fitted = span }: MeasureOptions,
  watch: Watch = {},
): Promise<Measurement> {
  const { signal } = watch;
  const sweepOf = (window: Span) => planSweep(tunedFor(source, filter ?? {}, including(window)), including(window));
  const passes = filter?.detrend ? 2 : 1;
  const line = filter?.detrend && (await fitSweep(await sweepOf(fitted), filter.detrend, fitted, passOf(watch, 0, 2)));

  const nearest = async (time: number) => {
    let best: { apart: number; value?: number | bigint } = { apart: Infinity };
    for (const { source: one, design } of tunedFor(source, filter ?? {}, including({ start: time, end: time }))) {
      const reach = Number.isFinite(one.period) ? NEAREST_PERIODS * one.period : span.end - span.start;
      const around = including({ start: time - reach, end: time + reach });
      const rows = filter ? rowsThrough([{ source: one, design }], line, around, signal) : one.rows(around);
      for await (const { times, values } of rows)
        for (const [i, at] of times.entries())
          if (Math.abs(at - time) < best.apart) best = { apart: Math.abs(at - time), value: values[i] };
    }
    return best.value;
  };
  const [atStart, atEnd] = [await nearest(span.start), await nearest(span.end)];

  const sweep = await sweepOf(span);
  const { min } = source.stats;
  // Doubles cannot tell large 64-bit integers apart, but they can their distances from a neighbour.
  const origin = filter ? undefined : [atStart, atEnd, min].find((value) => typeof value === 'bigint');
  const moments = await sumMoments(sweep, { line, origin, since: span.start }, passOf(watch, passes - 1, passes));
  const statistics = moments.count > 0 ? statisticsOf(moments, origin) : undefined;
  if (statistics && origin !== undefined) Object.assign(statistics, await bigExtremes(sweep, signal));
  const { count } = moments;
  return { count, notFinite: sweep.samples - count, statistics, atStart, atEnd, whole: source.whole };
}

async function bigExtremes(sweep: Sweep, signal?: AbortSignal): Promise<{ min?: bigint; max?: bigint }> {
  const found: { min?: bigint; max?: bigint } = {};
  for await (const { output } of runSweep(sweep, bigExtremesTask, (part) => part, signal))
    for (const value of output) {
      if (found.min === undefined || value < found.min) found.min = value;
      if (found.max === undefined || value > found.max) found.max = value;
    }
  return found;
}
