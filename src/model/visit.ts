import { MINUTE_US, type Span } from './time';

/**
 * A visit is what one instrument recorded in one stretch of time: a content id and a span. Rows, notes, markers and
 * links belong to a visit. Open recordings that share a content id get `-copy2` and so on, which is never stored.
 */
export interface Visit {
  id: string;
  /** In UTC. Absent without samples, and for frames that no channel times. */
  span?: Span;
}

/** How much of a visit some files hold, to tell a part from the whole. */
export interface Contents {
  /** The samples in each signal track. Unlike a channel's id, a track's does not depend on metadata being there. */
  tracks: [track: string, samples: number][];
  sampleFiles: number;
  metadataFiles: number;
}

/** Files that are dropped later go on with an open recording if they start within this time of its end. */
export const MAX_BREAK_US = MINUTE_US;

/** An open recording's id as it may be stored. */
export function contentIdOf(id: string): string {
  return id.replace(/-copy\d+$/, '');
}

/** Gives `id`, with the first free copy number if it is taken, and adds the result to `taken`. */
export function takeId(id: string, taken: Set<string>): string {
  let free = id;
  for (let copy = 2; taken.has(free); copy++) free = `${id}-copy${copy}`;
  taken.add(free);
  return free;
}

/** Negative for spans that lie apart. */
export function overlapUs(a: Span, b: Span): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}

/** Half of the shorter must lie within the other, since the files of two days overlap by a record or so. */
export function isSameVisit(a: Visit, b: Visit): boolean {
  if (contentIdOf(a.id) !== contentIdOf(b.id)) return false;
  if (!a.span || !b.span) return true;
  return overlapUs(a.span, b.span) >= Math.min(a.span.end - a.span.start, b.span.end - b.span.start) / 2;
}
