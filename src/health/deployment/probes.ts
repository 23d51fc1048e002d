import type { Channel } from '../../model/channel';
import { sumOf } from '../../model/collections';
import type { Deployment } from '../../model/deployment';
import { intersects, lengthOf, MINUTE_US, SECOND_US, type Span } from '../../model/time';
import { MAX_TRANSIT, MAX_WAIT } from './seafloor';

/** Which stretches to read for a first window, long before the scan gets to the end. All times are on the own clock. */

const BYTES_PER_SAMPLE = 4;
/** A crew's visit, and the calm that it is compared with. */
const CREW = { start: { time: 95 * MINUTE_US, bytes: 24e6 }, end: { time: 50 * MINUTE_US, bytes: 12e6 } };
/** Long enough for a reading of the thermometer. */
const PROBE = { time: 70 * SECOND_US, bytes: 400e3 };
const FIRST_DEPTH_US = 10 * MINUTE_US;
/** Each round of probes narrows an edge down to a third. */
export const PROBE_ROUNDS = 7;
const WIDE_ROUNDS = 2;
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

/**
 * Two more in each gap between probes that an edge lies in. In the first rounds, the widest gap just inside each edge gets
 * two as well, since it can hide the end of a wait for levelling, or the release. `probes` are in order of time.
 */
export function closerProbes(probes: readonly Span[], { span, whole }: Deployment, round: number): Span[] {
  const gaps = probes.slice(1).map(({ start }, i) => ({ start: probes[i]!.start, end: start }));
  const widestIn = (start: number, end: number) =>
    round < WIDE_ROUNDS
      ? gaps.filter((gap) => intersects(gap, { start, end })).sort((a, b) => lengthOf(b) - lengthOf(a))[0]
      : undefined;
  // An edge is put just inside the first probe that found the instrument in place, so the truth lies in the gap before.
  const margin = (depth: number) => Math.max(CLOSE_ENOUGH_US, depth / 100);
  const atStart = [
    gaps.find(({ end }) => end >= span.start - margin(span.start - whole.start)),
    widestIn(span.start, span.start + MAX_WAIT.time),
  ];
  const atEnd = [
    gaps.findLast(({ start }) => start <= span.end + margin(whole.end - span.end)),
    widestIn(span.end - MAX_TRANSIT.time, span.end),
  ];
  const chosen = new Set([...(span.start > whole.start ? atStart : []), ...(span.end < whole.end ? atEnd : [])]);
  return [...chosen].flatMap((gap) => {
    if (!gap || lengthOf(gap) < CLOSE_ENOUGH_US) return [];
    const starts = [1, 2].map((third) => gap.start + (third * lengthOf(gap)) / 3);
    return starts.map((start) => ({ start, end: start + lengthOf(probes[0]!) }));
  });
}
