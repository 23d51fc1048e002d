import type { Correction } from '../../model/correction';
import { DAY_US, SECOND_US } from '../../model/time';
import type { Header } from './header';
import { Flag } from './layout';

// Stamps step back by a second where one is added. So the recording's own clock counts on through it, by a repair of
// all later records, and the correction takes that second out again. No sample then covers a time twice.

export interface Leap {
  /** The midnight that follows it. */
  midnightUs: number;
  /** Added, or left out. */
  seconds: 1 | -1;
  /** The offset, in one file, of a channel's record that holds it. −1 if an earlier file has that record. */
  holderAt?: number;
}

/** A leap second can only end a month. A flag that some loggers set hours ahead, as a warning, is ignored. */
export function flaggedLeap({ flags, startUs, endUs, inLeapSecond }: Header, offset: number): Leap | undefined {
  const before = new Date(Math.floor((startUs - SECOND_US) / 1000));
  const midnightUs = Date.UTC(before.getUTCFullYear(), before.getUTCMonth() + 1) * 1000;
  if (endUs < midnightUs - SECOND_US) return undefined;
  const holdsIt = inLeapSecond || (startUs <= midnightUs && endUs >= midnightUs);
  return { midnightUs, seconds: flags & Flag.leapSecondAdded ? 1 : -1, holderAt: holdsIt ? offset : undefined };
}

/** Each leap second once, in order of time, with the first record that holds it. */
export function uniteLeaps(leaps: readonly Leap[]): Leap[] {
  const byMidnight = new Map<number, Leap>();
  for (const leap of leaps)
    if (byMidnight.get(leap.midnightUs)?.holderAt === undefined) byMidnight.set(leap.midnightUs, leap);
  return [...byMidnight.values()].sort((a, b) => a.midnightUs - b.midnightUs);
}

function follows({ startUs, inLeapSecond }: Header, offset: number, leap: Leap): boolean {
  const { midnightUs, seconds, holderAt = Infinity } = leap;
  if (seconds < 0) return startUs >= midnightUs;
  if (startUs >= midnightUs + SECOND_US) return true;
  if (inLeapSecond || offset === holderAt) return false;
  // Loggers that know no second 60 stamp second 59 twice, and only the order of records tells the two apart.
  return startUs >= midnightUs || (startUs >= midnightUs - SECOND_US && offset > holderAt);
}

/** What takes a record's stamp to the recording's own clock. */
export function leapRepairUs(header: Header, offset: number, leaps: readonly Leap[]): number {
  let repairUs = 0;
  for (const leap of leaps) if (follows(header, offset, leap)) repairUs += leap.seconds * SECOND_US;
  return repairUs;
}

/** 23:59:60 repeats 23:59:59, as for a 6D6. */
export function leapCorrection(leaps: readonly Leap[]): Correction {
  let aheadUs = 0;
  const knots = leaps.map(({ midnightUs, seconds }) => {
    aheadUs += seconds * SECOND_US;
    const to = seconds > 0 ? midnightUs - SECOND_US : midnightUs;
    return { from: to + aheadUs, to, scale: 1 };
  });
  const dayBefore = leaps.slice(0, 1).map(({ midnightUs }) => midnightUs - DAY_US);
  return [...dayBefore.map((time) => ({ from: time, to: time, scale: 1 })), ...knots];
}
