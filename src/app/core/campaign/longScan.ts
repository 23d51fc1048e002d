import type { Progress } from '../../../model/status';

/** Checks that run ahead of a scan read a good part of this. */
const MIN_BYTES = 500e6;
/** On a slow card the checks take about 6 s, so a shorter scan is better left to finish. */
const MIN_SECONDS = 10;
/** No disk gives this much in a few seconds, so there is no need to wait until the pace is known. */
const SURE_BYTES = 10e9;

/**
 * Whether the checks of `unread` recordings are worth running ahead of their scan. They slow it, and run again when it
 * ends, so for a short one they wait.
 */
export function isLongScan(
  { state, totalBytes, doneBytes, secondsLeft = 0, inOrder }: Progress,
  unread: number,
): boolean {
  if (inOrder) return false;
  const bytesEach = (totalBytes - doneBytes) / unread;
  return (
    state !== 'scanning' || bytesEach > SURE_BYTES || (bytesEach > MIN_BYTES && secondsLeft / unread > MIN_SECONDS)
  );
}
