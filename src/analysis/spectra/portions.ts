import { type Correction, skippedSpans } from '../../model/correction';
import { axisOn } from '../../model/recording';
import { rateOn } from '../../model/spectrum';
import { rateUnit, type Span } from '../../model/time';
import type { ChannelSource } from '../../engine/read/channelSource';
import { indexAt } from '../../engine/runs/search';
import { rangesWithin } from '../../engine/read/selection';
import { type Stretch, stretchesOf } from '../../engine/read/stretches';

/** Where frames take this many times their usual time, the recording stood still. */
const LEAP_FACTOR = 4;

/** Samples `from` up to `to` of a gapless stretch. */
export interface Portion {
  stretch: Stretch;
  from: number;
  to: number;
  /** For a pair of channels: the other one's stretch at the same time. */
  reference?: Stretch;
}

export function rateOf({ base, channel }: ChannelSource): number {
  return rateOn(base, base.clock, channel.rate);
}

/** The usual time from one sample to the next, on the clock that is shown. */
export function periodOf(source: ChannelSource): number {
  return rateUnit(axisOn(source.base, source.base.clock)) / rateOf(source);
}

/** Where time is skipped, or spread over frames that have none. The last knot has the frames' usual pace. */
function leapsOf(knots: Correction): Span[] {
  const spread = knots.flatMap(({ to, scale }, i) =>
    scale > LEAP_FACTOR * knots.at(-1)!.scale ? [{ start: to, end: knots[i + 1]!.to }] : [],
  );
  return [...spread, ...skippedSpans(knots)].sort((a, b) => a.start - b.start);
}

/** Frames follow each other even where their time leaps, which is a gap all the same. */
export function steadySpans({ base }: ChannelSource, window: Span): Span[] {
  const spans: Span[] = [];
  let { start } = window;
  for (const leap of base.axis === 'frames' && base.clock === 'utc' ? leapsOf(base.correction) : []) {
    spans.push({ start, end: Math.min(window.end, leap.start + 1) });
    start = Math.max(start, leap.end - 1);
  }
  return [...spans, { start, end: window.end }].filter((span) => span.start < span.end);
}

/** Close enough to plan by: a run's clock is only nearly straight. */
export function roughTime({ runs }: Stretch, sample: number): number {
  const { run, first, span } = runs[indexAt(runs, sample)]!;
  return span.start + ((sample - first) / run.count) * (span.end - span.start);
}

/** Exactly the samples that `readRows` gives for the window. Runs that it cuts are read for their times. */
export async function cutToWindow(source: ChannelSource, stretch: Stretch, window: Span): Promise<Portion[]> {
  const portions: Portion[] = [];
  const include = (from: number, to: number) => {
    const last = portions.at(-1);
    if (last?.to === from) last.to = to;
    else portions.push({ stretch, from, to });
  };
  const period = periodOf(source);
  for (const item of stretch.runs) {
    const { run, first, span } = item;
    if (span.start > window.end + period || span.end < window.start - period) continue;
    // A span ends a whole period after its last sample.
    if (Math.floor(span.start) >= window.start && span.end - 0.75 * period < window.end)
      include(first, first + run.count);
    else for (const { from, to } of await rangesWithin(source, item, window)) include(first + from, first + to);
  }
  return portions;
}

export async function portionsOf(source: ChannelSource, window: Span, signal?: AbortSignal): Promise<Portion[]> {
  const portions: Portion[] = [];
  for (const span of steadySpans(source, window))
    for (const stretch of stretchesOf(source, span)) {
      signal?.throwIfAborted();
      portions.push(...(await cutToWindow(source, stretch, span)));
    }
  return portions;
}
