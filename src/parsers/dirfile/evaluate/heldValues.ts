import type { Scalar } from '../syntax/literals';

const MAX_FIELDS = 512;
const MAX_HOLDS_PER_FIELD = 16;

/** What an MPLEX holds on reaching any sample from `since` to `until`. */
export interface Hold {
  value: Scalar;
  /** NaN while a search has met no match. */
  since: number;
  until: number;
}

/** What this thread has learnt, so that a rare index is searched for once and not for each chunk. Oldest first. */
const holds = new Map<string, Hold[]>();

/** Of the holds that start by `sample`, the one that reaches furthest. */
export function nearestHold(key: string, sample: number): Hold | undefined {
  return holds
    .get(key)
    ?.filter(({ since }) => since <= sample)
    .sort((a, b) => b.until - a.until)[0];
}

export function rememberHold(key: string, hold: Hold): void {
  const known = holds.get(key) ?? [];
  const until = Math.max(hold.until, known.find(({ since }) => since === hold.since)?.until ?? -Infinity);
  const others = known.filter(({ since }) => since !== hold.since);
  holds.delete(key);
  holds.set(key, [...others, { ...hold, until }].slice(-MAX_HOLDS_PER_FIELD));
  if (holds.size > MAX_FIELDS) holds.delete(holds.keys().next().value!);
}
