import { filterRate } from '../../model/filter';
import { axisOn } from '../../model/recording';
import { isBig, type Samples } from '../../model/samples';
import { intersects, rateUnit, type Span } from '../../model/time';
import type { SampleRange } from '../../signal/filterSeries';
import type { ChannelSource } from './channelSource';
import { blockTimes } from '../runs/sampleBlock';
import { type Stretch, type StretchRun, stretchesOf } from './stretches';

/** A clock that runs off its nominal rate must still leave a whole lead-in. */
const LEAD_ALLOWANCE = 2;

/** Samples of a stretch that lie in a window. */
export interface Selected extends SampleRange {
  stretch: Stretch;
}

/** From one sample to the next on the clock that is shown; Infinity for an irregular channel. */
export function periodOf({ channel, base }: ChannelSource): number {
  return rateUnit(axisOn(base, base.clock)) / filterRate(channel, base, base.clock);
}

/**
 * Exactly the samples that `readRows` gives for a window, by their numbers. Each stretch goes on for `around` samples to
 * either side, unless it ends before. Only the runs at the window's edges are read.
 */
export async function* selectSamples(
  source: ChannelSource,
  window: Span | undefined,
  around: number,
): AsyncGenerator<Selected> {
  const period = Number.isFinite(periodOf(source)) ? periodOf(source) : 0;
  const widened = (span: Span, by: number) => ({ start: span.start - by, end: span.end + by });
  for (const stretch of stretchesOf(source, window && widened(window, LEAD_ALLOWANCE * (around + 1) * period))) {
    let open: Selected | undefined;
    for (const item of stretch.runs) {
      const { first, run } = item;
      // A run's clock is only nearly straight, and times are rounded.
      const span = widened(item.span, period + 1);
      if (window && !intersects(span, window)) continue;
      const inside = !window || (span.start >= window.start && span.end < window.end);
      for (const { from, to } of inside ? [{ from: 0, to: run.count }] : await rangesWithin(source, item, window)) {
        if (open && open.to !== first + from) yield open;
        open = { stretch, from: open?.to === first + from ? open.from : first + from, to: first + to };
      }
    }
    if (open) yield open;
  }
}

/** Time may step back, so a window can hold several parts of a run. */
export async function rangesWithin({ store, timeline, base }: ChannelSource, item: StretchRun, { start, end }: Span) {
  const ranges: SampleRange[] = [];
  let at = 0;
  for (const block of await store.read(timeline, item.source, item.run))
    for (const time of blockTimes(block, base)) {
      if (time >= start && time < end) {
        if (ranges.at(-1)?.to === at) ranges.at(-1)!.to += 1;
        else ranges.push({ from: at, to: at + 1 });
      }
      at += 1;
    }
  return ranges;
}

/** Copies samples as doubles, less `origin` if they are 64-bit integers. Gives whether they are integers. */
export function copyAsDoubles(values: Samples, into: Float64Array, at: number, origin = 0n): boolean {
  if (isBig(values)) for (let i = 0; i < values.length; i++) into[at + i] = Number(values[i]! - origin);
  else into.set(values, at);
  return values instanceof Int32Array || isBig(values);
}
