import type { EvenTimes } from '../../engine/read/channelSource';
import { firstWhere } from '../../engine/runs/search';
import { entryOf, sumOf } from '../../model/collections';
import { type Correction, correct, correctSpan, NO_CORRECTION, uncorrect } from '../../model/correction';
import { follows } from '../../model/rate';
import { common, DAY_US, emptySpan, SECOND_US, type Span, widen } from '../../model/time';
import { scannedTimes } from '../chosen';
import { YEARS } from '../mseed/names';
import type { Series } from '../mseed/series';
import type { Copies } from './visits';

/** Bounds the manifest. Past it, the gaps within a day are no longer told apart. */
const MAX_SPANS_A_DAY = 100;

/** What a channel takes from one copy of a card for one day file. */
export interface Portion {
  series: Copies[0];
  window: Span;
  /** What its samples cover without a gap, and about how many they are. */
  spans: Span[];
  samples: number;
}

function periodOf({ rateHz }: Series): number {
  return SECOND_US / rateHz;
}

/** Where the scan puts a channel's samples, with a period after the last of each run. */
function spansOf(series: Series): Span[] {
  return Array.from(scannedTimes(series.source, undefined), ({ start, step, count }) => {
    return { start, end: start + (count - 1) * step + periodOf(series) };
  });
}

export function hullOf(spans: readonly Span[]): Span {
  const hull = emptySpan();
  for (const { start, end } of spans) widen(hull, start, end);
  return hull;
}

/** The time that a channel covers, on the clock that it is written with. */
export function coveredBy(series: Series): Span {
  return hullOf(spansOf(series));
}

function correctionOf({ source: { base } }: Series): Correction {
  return base.clock === 'utc' ? base.correction : NO_CORRECTION;
}

/** A typed skew, or a copy made before the second sync, has another correction. So copies are compared on their own clock. */
function onOwnClock(series: Series, spans: readonly Span[]): Span[] {
  const correction = correctionOf(series);
  return spans.map(({ start, end }) => ({ start: uncorrect(correction, start), end: uncorrect(correction, end) }));
}

/** What some portions cover, on their recording's own clock. */
export function ownSpansOf(portions: readonly Portion[]): Span[] {
  return portions.flatMap(({ series, spans }) => onOwnClock(series, spans));
}

/** How many samples a channel has in a span of its own clock. */
export function samplesWithin(series: Series, ownSpan: Span): number {
  const { start, end } = correctSpan(correctionOf(series), ownSpan.start, ownSpan.end);
  const halfUs = periodOf(series) / 2;
  return sumOf(scannedTimes(series.source, { start: start - halfUs, end: end + halfUs }), ({ count }) => count);
}

/** The windows between spans of its own clock. Each edge lies half a period before a sample, so that rounding cannot matter. */
function windowsBetween(series: Series, ownSpans: readonly Span[]): Span[] {
  const halfUs = periodOf(series) / 2;
  const edge = (time: number) => correct(correctionOf(series), time) - halfUs;
  const windows: Span[] = [];
  let from = -Infinity;
  for (const { start, end } of ownSpans.toSorted((a, b) => a.start - b.start)) {
    if (edge(start) - from > halfUs) windows.push({ start: from, end: edge(start) });
    from = Math.max(from, edge(end));
  }
  return [...windows, { start: from, end: Infinity }];
}

/** Adds the samples of a run that lie in a portion's window. */
function addRun(portion: Portion, { start, step, count }: EvenTimes): void {
  const { series, window, spans } = portion;
  // Times are rounded to the microsecond.
  const before = (time: number) => Math.max(0, Math.min(count, Math.ceil((time - 0.5 - start) / step)));
  const from = Math.min(before(window.start), count - 1);
  const to = Math.max(before(window.end), from + 1);
  const span = { start: start + from * step, end: start + (to - 1) * step + periodOf(series) };
  const last = spans.at(-1);
  if (last && (follows(span.start, last.end, periodOf(series)) || spans.length === MAX_SPANS_A_DAY))
    widen(last, span.start, span.end);
  else spans.push(span);
  portion.samples += to - from;
}

function addPortions(days: Map<number, Portion[]>, series: Copies[0], windows: readonly Span[]): void {
  const portions = new Map<string, Portion>();
  for (const run of scannedTimes(series.source, undefined)) {
    const reach = common({ start: run.start - 1, end: run.start + (run.count - 1) * run.step + 1 }, YEARS);
    const first = firstWhere(0, windows.length, (at) => windows[at]!.end > reach.start);
    for (let i = first; i < windows.length && windows[i]!.start < reach.end; i++) {
      const { start, end } = common(reach, windows[i]!);
      for (let day = Math.floor(start / DAY_US); day * DAY_US < end; day++) {
        const portion = entryOf(portions, `${i} ${day}`, () => {
          const window = common(windows[i]!, { start: day * DAY_US, end: (day + 1) * DAY_US });
          const fresh = { series, window, spans: [], samples: 0 };
          entryOf(days, day, () => []).push(fresh);
          return fresh;
        });
        addRun(portion, run);
      }
    }
  }
}

/**
 * What a channel gives to each day's file, by the days since 1970. A copy gives only the time that neither a better one
 * covers, nor the spans of its own clock that the folder `holds` already.
 */
export function portionsOf(copies: Copies, holds: readonly Span[]): Map<number, Portion[]> {
  const days = new Map<number, Portion[]>();
  for (const [rank, series] of copies.entries()) {
    const better = copies.slice(0, rank).flatMap((other) => onOwnClock(other, spansOf(other)));
    addPortions(days, series, windowsBetween(series, [...holds, ...better]));
  }
  return days;
}
