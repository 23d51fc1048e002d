import type { Span } from './time';

/** From `from` on, UTC is `to + (time − from) × scale`. */
export interface Knot {
  from: number;
  to: number;
  scale: number;
}

/**
 * A recording's own times to UTC, in straight pieces sorted by `from`. The first also serves earlier times, and none
 * means no change. It may step back, as at a leap second, or ahead, where a recording of frames stood still.
 */
export type Correction = readonly Knot[];

/** Pieces that meet may miss each other by this much. */
const ROUNDING_US = 2;

export const NO_CORRECTION: Correction = [];

/** The index of the knot that serves `time`. */
export function knotAt(correction: Correction, time: number): number {
  let low = 0;
  let high = correction.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (correction[middle]!.from <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

function along(knot: Knot, time: number): number {
  return knot.to + (time - knot.from) * knot.scale;
}

export function correct(correction: Correction, time: number): number {
  return correction.length === 0 ? time : along(correction[knotAt(correction, time)]!, time);
}

/** The smallest span that holds every corrected time of `start` to `end`, steps back included. */
export function correctSpan(correction: Correction, start: number, end: number): Span {
  if (correction.length === 0) return { start, end };
  const first = knotAt(correction, start);
  const last = knotAt(correction, end);
  const span = { start: along(correction[first]!, start), end: along(correction[last]!, end) };
  for (let i = first + 1; i <= last; i++) {
    const knot = correction[i]!;
    span.start = Math.min(span.start, knot.to);
    span.end = Math.max(span.end, along(correction[i - 1]!, knot.from));
  }
  return span;
}

/** The stretches of UTC that it steps over, in order. */
export function skippedSpans(correction: Correction): Span[] {
  const steps = correction.slice(1).map((knot, i) => ({ start: along(correction[i]!, knot.from), end: knot.to }));
  return steps.filter(({ start, end }) => end - start > ROUNDING_US);
}

/** The recording's own time at a UTC time. Where UTC repeats it is the later one, and where it is skipped the next. */
export function uncorrect(correction: Correction, utc: number): number {
  const at = Math.max(
    0,
    correction.findLastIndex(({ to }) => to <= utc),
  );
  const knot = correction[at];
  return knot ? Math.min(knot.from + (utc - knot.to) / (knot.scale || 1), correction[at + 1]?.from ?? Infinity) : utc;
}
