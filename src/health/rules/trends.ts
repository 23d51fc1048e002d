import type { Channel } from '../../model/channel';
import { type Profile, slotSpan } from '../../model/profile';
import type { Span } from '../../model/time';
import { physical } from '../subject';

/** A change is timed from when this share of it has happened until this share is left, which leaves out noise. */
const MARGIN = 0.1;
/** Settling is over soon: readings then change this many times more slowly. */
const SETTLED_PACE = 4;

export interface Reading extends Span {
  value: number;
}

export interface Change {
  from: Reading;
  to: Reading;
  size: number;
}

export function readingsOf(channel: Channel, profile: Profile, edge: 'min' | 'max'): Reading[] {
  return [...profile.slots[edge]].flatMap((stored, slot) =>
    Number.isNaN(stored) ? [] : { ...slotSpan(profile, slot), value: physical(channel, stored) },
  );
}

/** The pair of readings for which `sizeOf` is largest. There must be one reading at least. */
export function largestChange<One extends Reading>(
  readings: readonly One[],
  sizeOf: (from: One, to: One) => number,
): Change {
  let best = { from: readings[0]!, to: readings[0]!, size: 0 };
  for (const [i, from] of readings.entries())
    for (const to of readings.slice(i + 1)) {
      const size = sizeOf(from, to);
      if (size > best.size) best = { from, to, size };
    }
  return best;
}

/** Without the level stretches before and after it. */
export function spanOfChange(readings: readonly Reading[], { from, to }: Change): Span {
  const within = readings.filter(({ start }) => start >= from.start && start <= to.start);
  const progress = ({ value }: Reading) => (value - from.value) / (to.value - from.value);
  const onset = within.findLast((reading) => progress(reading) <= MARGIN) ?? from;
  const done = within.find((reading) => reading.start > onset.start && progress(reading) >= 1 - MARGIN) ?? to;
  const spare = ((done.start - onset.end) * MARGIN) / (1 - 2 * MARGIN);
  return { start: Math.max(from.start, onset.start - spare), end: Math.min(to.end, done.end + spare) };
}

/** Drops the first `time` if the readings only settle in it: they change by at most `most`, then hardly at all. */
export function onceSettled<One extends Reading>(readings: readonly One[], time: number, most: number): readonly One[] {
  const first = readings[0]!;
  const at = readings.findIndex(({ start }) => start >= first.start + time);
  const settled = readings[at];
  const later = settled && (readings.find(({ start }) => start >= settled.start + time) ?? readings.at(-1));
  if (!later || Math.abs(settled.value - first.value) > most) return readings;
  const pace = (from: Reading, to: Reading) => Math.abs(to.value - from.value) / (to.start - from.start);
  return pace(first, settled) > SETTLED_PACE * pace(settled, later) ? readings.slice(at) : readings;
}
