import type { ByteWindow } from '../../io/byteWindow';
import { MIN_BLANK_TAIL_BYTES } from '../blankTail';

/** Finds erased sectors among decimated samples, where FF would read as NaN and 00 as 0 V. */

export const SAMPLE_BYTES = 4;
/** A sector, less the part of a burst's header that may lie in it. A live input never rests at exactly 0 V. */
export const MIN_ZERO_BYTES = 480;
/** No sample is a word of FF. Runs are sought at this spacing, so that sound data costs next to nothing. */
const PROBE_BYTES = MIN_BLANK_TAIL_BYTES;

/**
 * Where in the window the first erased run starts, if that is at most `length` bytes on. The window must hold
 * `MIN_ZERO_BYTES` more than that, or the rest of the file.
 */
export function findErased({ view, at, end, position, size }: ByteWindow, length: number): number | undefined {
  const wordsEnd = end - ((end - at) % SAMPLE_BYTES);
  const holdsLastWord = position + wordsEnd - at > size - SAMPLE_BYTES;
  const probesEnd = Math.min(wordsEnd, at + length + PROBE_BYTES);
  for (let probe = at; probe < probesEnd; probe += PROBE_BYTES) {
    const fill = view.getInt32(probe);
    if (fill !== 0 && fill !== -1) continue;
    let [from, to] = [probe, probe];
    while (from > at && view.getInt32(from - SAMPLE_BYTES) === fill) from -= SAMPLE_BYTES;
    while (to < wordsEnd && to - from < MIN_ZERO_BYTES && view.getInt32(to) === fill) to += SAMPLE_BYTES;
    const minBytes = fill === 0 && !(holdsLastWord && to === wordsEnd) ? MIN_ZERO_BYTES : PROBE_BYTES;
    if (to - from >= minBytes) return from <= at + length ? from : undefined;
  }
  return undefined;
}

/** Moves the window behind the run of equal words at its position. */
export async function skipRun(window: ByteWindow): Promise<void> {
  const fill = window.view.getInt32(window.at);
  while (window.available >= SAMPLE_BYTES || (await window.need(SAMPLE_BYTES))) {
    if (window.view.getInt32(window.at) !== fill) return;
    window.at += SAMPLE_BYTES;
  }
}
