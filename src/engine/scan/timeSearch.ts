import type { Span } from '../../model/time';
import { spanFinder } from '../runs/search';

/** Where nothing else tells, bytes are taken to last at most this many times as long as they usually do. */
const PACE_ALLOWANCE = 4;

/** What a probe found behind a position: samples from `time` to `until`. Both are NaN if it found none. */
export interface Landmark {
  at: number;
  time: number;
  until: number;
}

/** The positions from one landmark up to the next. */
export interface Interval {
  from: number;
  to: number;
}

export interface SearchOptions {
  /** Moves a position to where decoding can start. */
  entry: (at: number, towards: 'before' | 'after') => number;
  slackBytes: number;
  /** Whether to halve intervals too. Beside a leap in time, aiming only creeps along. */
  bisects: boolean;
}

export interface SearchStep {
  /** Where more landmarks are needed. */
  probes: number[];
  /** For each span, the intervals that may hold some of it and need no narrowing. */
  found: Interval[][];
}

/**
 * One round of a search for the bytes that hold some spans. Time mostly rises with the position, but it may leap, and
 * step back where another channel or a copy begins.
 */
export function searchStep(
  landmarks: readonly Landmark[],
  spans: readonly Span[],
  { entry, slackBytes, bisects }: SearchOptions,
): SearchStep {
  const pairs = landmarks.slice(1).map((b, i) => ({ a: landmarks[i]!, b }));
  const paces = Float64Array.from(pairs, ({ a, b }) => (b.time - a.time) / (b.at - a.at)).filter((pace) => pace > 0);
  const usualPace = paces.sort()[paces.length >> 1] ?? Infinity;
  const during = spanFinder(
    pairs.flatMap((pair) => {
      const { a, b } = pair;
      if (a.time < b.time) return { pair, start: a.time, end: b.time };
      const reach = PACE_ALLOWANCE * usualPace * (b.at - a.at);
      const sides = [
        { pair, start: a.time, end: a.until + reach },
        { pair, start: b.time - reach, end: b.time },
      ];
      return sides.filter(({ start, end }) => start <= end);
    }),
  );

  const probes = new Set<number>();
  const found = spans.map((span) =>
    [...new Set(during(span).map(({ pair }) => pair))].flatMap(({ a, b }) => {
      const positionOf = (time: number) => a.at + ((time - a.time) / (b.time - a.time)) * (b.at - a.at);
      const isInside = (at: number) => at > a.at && at < b.at;
      const middle = b.at - a.at > slackBytes ? [entry((a.at + b.at) / 2, 'after'), entry(b.at - 1, 'before')] : [];
      // A probe aims a little outside the span, so that a near miss still ends the search on that side.
      const [low, high] = [positionOf(span.start), positionOf(span.end)];
      const aimed = [
        low - a.at > slackBytes ? entry(low - slackBytes / 2, 'before') : NaN,
        b.at - high > slackBytes ? entry(high + slackBytes / 2, 'after') : NaN,
      ];
      const probe = (a.time < b.time ? aimed : middle).find(isInside);
      if (probe === undefined) return { from: a.at, to: b.at };
      probes.add(probe);
      if (bisects) probes.add(middle.find(isInside) ?? probe);
      return [];
    }),
  );
  return { probes: [...probes], found };
}
