/** Some writers flush only every few seconds. */
const MIN_STALL_MS = 10_000;
const STALL_INTERVALS = 4;

/** Whether data has stopped coming: nothing new for several of the intervals at which it has come so far. */
export function hasStalled(writesMs: readonly number[], nowMs: number): boolean {
  const intervals = writesMs
    .slice(1)
    .map((time, i) => time - writesMs[i]!)
    .sort((a, b) => a - b);
  const usual = intervals.length >= 2 ? intervals[Math.floor((intervals.length - 1) / 2)]! : 0;
  return nowMs - (writesMs.at(-1) ?? nowMs) > Math.max(MIN_STALL_MS, STALL_INTERVALS * usual);
}
