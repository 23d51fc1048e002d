import type { Correction, Knot } from '../../model/correction';
import { skewMisfit, type Sync } from '../../model/station';
import { SECOND_US } from '../../model/time';
import type { Header } from './header';
import type { Headers } from './headers';

/** The midnights that followed a leap second, since the logger has existed. */
const LEAP_MIDNIGHTS_US = [Date.UTC(2015, 6, 1) * 1000, Date.UTC(2017, 0, 1) * 1000];
/** Beyond this, corrected time would hardly move forward. */
const ABSURD_DRIFT = 0.5;

/** How the logger's clock stood to UTC. */
export interface ClockFit {
  first: Sync | undefined;
  second: Sync | undefined;
  /** Between the two syncs. */
  leapSeconds: number;
  /** Seconds that the clock loses in a second; absent if the syncs do not tell. */
  drift: number | undefined;
  /** Why they do not. */
  problem: string | undefined;
  correction: Correction;
}

function syncOf(header: Header | undefined, tag: string): Sync | undefined {
  if (header?.syncTag !== tag || header.syncTimeUs === undefined) return undefined;
  return { timeUs: header.syncTimeUs, skewUs: header.skewUs };
}

/** A line from the sync, which steps back at each later leap second so that 23:59:60 repeats 23:59:59. */
function knotsFrom({ timeUs, skewUs }: Sync, drift: number): Knot[] {
  const scale = 1 + drift;
  const leaps = LEAP_MIDNIGHTS_US.filter((midnightUs) => midnightUs > timeUs).map((midnightUs, earlier) => {
    const elapsedUs = midnightUs + earlier * SECOND_US - timeUs - skewUs;
    return { from: timeUs + elapsedUs / scale, to: midnightUs - SECOND_US, scale };
  });
  return [{ from: timeUs, to: timeUs + skewUs, scale }, ...leaps.filter(({ from }) => from > timeUs)];
}

/** A `typed` skew takes the place of the second header's. */
export function fitClock(headers: Headers, typed?: Sync): ClockFit {
  const first = syncOf(headers.first, 'sync');
  const second = typed ? { ...typed, typed: true } : syncOf(headers.closing, 'skew');
  const unfitted = (problem: string): ClockFit => {
    // As in the maker's converter, not even the first skew is applied. The clock still knows no leap seconds.
    const knots = knotsFrom({ timeUs: first?.timeUs ?? headers.first.timeUs, skewUs: 0 }, 0);
    return { first, second, leapSeconds: 0, drift: undefined, problem, correction: knots.length > 1 ? knots : [] };
  };
  if (!first) return unfitted('The clock was not synchronised before the recording');
  if (!second) return unfitted('There is no second synchronisation');
  if (typed && skewMisfit(first, typed)) return unfitted('The typed skew does not fit the first synchronisation');
  if (second.timeUs <= first.timeUs) return unfitted('The second synchronisation is not later than the first');

  const leapSeconds = LEAP_MIDNIGHTS_US.filter((at) => at > first.timeUs && at <= second.timeUs).length;
  const leapUs = leapSeconds * SECOND_US;
  const drift = (second.skewUs + leapUs - first.skewUs) / (second.timeUs - first.timeUs + leapUs);
  if (Math.abs(drift) >= ABSURD_DRIFT) return unfitted('The two synchronisations contradict each other');
  return { first, second, leapSeconds, drift, problem: undefined, correction: knotsFrom(first, drift) };
}

export function driftText(drift: number): string {
  return `${Number((drift * 1e6).toPrecision(3))} ppm`;
}

export function skewText(skewUs: number): string {
  return `${skewUs > 0 ? '+' : ''}${(skewUs / 1000).toFixed(3)} ms`;
}
