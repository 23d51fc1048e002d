import { measureOf } from '../model/campaign';
import { SECOND_US } from '../model/time';
import { GRADES, verdictText } from '../model/verdict';
import { MAX_BREAK_US } from '../model/visit';
import type { SavedRow } from './campaignFile';
import type { Difference } from './campaignTyped';

/** Which of two verdicts on one visit stands. */

/** Whether `other` was judged on anything that `row` was not. */
export function lacksPartOf(row: SavedRow, other: SavedRow): boolean {
  const [own, more] = [row.contents, other.contents];
  if (row.provisional || other.provisional) {
    // Samples and times are estimates until all is read.
    const files = (own?.sampleFiles ?? 0) - (more?.sampleFiles ?? 0);
    return own && more && files !== 0 ? files < 0 : row.provisional && row.examined < other.examined;
  }
  if (!own || !more) return seemsSmaller(row, other);
  const samples = new Map(own.tracks);
  const reachesFurther =
    row.span && other.span && Math.max(row.span.start - other.span.start, other.span.end - row.span.end) > MAX_BREAK_US;
  return (
    Boolean(reachesFurther) ||
    own.metadataFiles < more.metadataFiles ||
    more.tracks.some(([track, count]) => (samples.get(track) ?? 0) < count)
  );
}

/** For old rows without `contents`: whether `row` is shorter, has fewer envelopes, or lacks a station's name. */
function seemsSmaller(row: SavedRow, other: SavedRow): boolean {
  const [own, more] = [row.portrait, other.portrait];
  return (
    (measureOf(row, 'length') ?? 0) < (measureOf(other, 'length') ?? 0) - SECOND_US ||
    Boolean(own && more && own.signals.length < more.signals.length) ||
    (row.station === undefined && other.station !== undefined)
  );
}

/**
 * Whether `next` replaces `kept`. A provisional verdict never replaces a final one, and a verdict on part of the data
 * never replaces one on all of it. On the same data a verdict improves only if the card is `open`, so that the user
 * sees why. Otherwise the worse one stands, and of equal ones the later.
 */
export function replaces(next: SavedRow, kept: SavedRow, from: 'open' | 'file'): boolean {
  if (next.provisional && !kept.provisional) return false;
  const [isPart, hasMore] = [lacksPartOf(next, kept), lacksPartOf(kept, next)];
  if (kept.provisional && !next.provisional) return !isPart;
  if (isPart !== hasMore) return hasMore;
  if (!isPart && from === 'open') return true;
  const worse = GRADES.indexOf(kept.grade) - GRADES.indexOf(next.grade);
  return worse === 0 ? next.judgedAt > kept.judgedAt : worse > 0;
}

/** Whether `row` holds all of `other`, and runs on from it without a break, so that they are one visit. */
export function takesIn(row: SavedRow, other: SavedRow): boolean {
  if (row.provisional || lacksPartOf(row, other)) return false;
  const { start = -Infinity, end = Infinity } = other.span ?? {};
  return row.coverage.slice(1).every(({ start: to }, i) => {
    const from = row.coverage[i]!.end;
    return to - from <= MAX_BREAK_US || (from >= start && to <= end);
  });
}

/** Nothing where the two say the same. */
export function verdictDifference(mine: SavedRow, theirs: SavedRow, merged: SavedRow): Difference[] {
  if (mine.grade === theirs.grade && mine.provisional === theirs.provisional) return [];
  const isMine = merged.grade === mine.grade && merged.provisional === mine.provisional;
  const [winner, loser] = isMine ? [mine, theirs] : [theirs, mine];
  let why = GRADES.indexOf(winner.grade) < GRADES.indexOf(loser.grade) ? 'it is the worse' : 'its card is open';
  if (loser.provisional && !winner.provisional) why = 'it is final';
  else if (lacksPartOf(loser, winner) && !lacksPartOf(winner, loser)) why = 'it is on more of the data';
  const outcome = `${isMine ? 'Yours stays' : "The file's is taken"}: ${why}`;
  return [{ what: 'Verdict', mine: verdictText(mine), theirs: verdictText(theirs), outcome }];
}
