import type { Channel } from '../../model/channel';
import { sumOf } from '../../model/collections';
import type { Deployment } from '../../model/deployment';
import { lengthOf, MINUTE_US, SECOND_US, type Span } from '../../model/time';

/** Which stretches to read for a first window, long before the scan gets to the end. All times are on the own clock. */

const BYTES_PER_SAMPLE = 4;
/** A crew's visit, and the calm that it is compared with. */
const CREW = { start: { time: 95 * MINUTE_US, bytes: 24e6 }, end: { time: 50 * MINUTE_US, bytes: 12e6 } };
/** Long enough for a reading of the thermometer. */
const PROBE = { time: 70 * SECOND_US, bytes: 400e3 };
const FIRST_DEPTH_US = 10 * MINUTE_US;
/** Each round of probes narrows an edge down to a third. */
export const PROBE_ROUNDS = 5;
const CLOSE_ENOUGH_US = 3 * MINUTE_US;

function timeOf(sensors: readonly Channel[], { time, bytes }: typeof PROBE): number {
  return Math.min(time, (SECOND_US * bytes) / BYTES_PER_SAMPLE / sumOf(sensors, ({ rate }) => rate));
}

export function crewProbes({ start, end }: Span, sensors: readonly Channel[]): Span[] {
  const middle = (start + end) / 2;
  return [
    { start, end: Math.min(middle, start + timeOf(sensors, CREW.start)) },
    { start: Math.max(middle, end - timeOf(sensors, CREW.end)), end },
  ];
}

/** From both ends to the middle, each three times as far in as the last. */
export function seafloorProbes(whole: Span, sensors: readonly Channel[]): Span[] {
  const length = timeOf(sensors, PROBE);
  const depths = [0];
  for (let depth = FIRST_DEPTH_US; depth + length < lengthOf(whole) / 2; depth *= 3) depths.push(depth);
  const starts = depths.flatMap((depth) => [whole.start + depth, whole.end - depth - length]);
  return starts.sort((a, b) => a - b).map((start) => ({ start, end: start + length }));
}

/** Two more between the probes that each edge is known to lie between. `probes` are in order of time. */
export function closerProbes(probes: readonly Span[], { span, whole }: Deployment): Span[] {
  // An edge is put just inside the first probe that found the instrument in place, so the truth lies before that one.
  const margin = (depth: number) => Math.max(CLOSE_ENOUGH_US, depth / 100);
  const first = probes.findIndex(({ start }) => start >= span.start - margin(span.start - whole.start));
  const last = probes.findLastIndex(({ end }) => end <= span.end + margin(whole.end - span.end));
  const pairs = [span.start > whole.start ? first - 1 : -1, span.end < whole.end ? last : -1];
  return pairs.flatMap((at) => {
    const [before, after] = [probes[at], probes[at + 1]];
    if (!before || !after || after.start - before.start < CLOSE_ENOUGH_US) return [];
    const starts = [1, 2].map((third) => before.start + (third * (after.start - before.start)) / 3);
    return starts.map((start) => ({ start, end: start + lengthOf(before) }));
  });
}
