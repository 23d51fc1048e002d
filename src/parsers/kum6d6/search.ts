import { SECOND_US } from '../../model/time';
import { bcdTime } from './bcd';
import type { Cursor } from './cursor';
import { FRAME, HIGHEST_ID, METADATA_BYTES, PAYLOAD_AT, stampUs, WORD_BYTES } from './frames';
import type { Handover } from './notes';

const PAYLOAD_BYTES = METADATA_BYTES - WORD_BYTES;

/** The first word at which a timestamp gives an anchor at or after `offset`. Anchors lie behind their timestamps. */
export function searchBorder(offset: number): number {
  return Math.ceil((offset - METADATA_BYTES) / WORD_BYTES) * WORD_BYTES;
}

/** The next word below `stop` that may start a timestamp, a recording id or an end frame. */
function nextCandidate(view: DataView, from: number, stop: number): number {
  let at = from;
  for (; at < stop; at += WORD_BYTES) {
    const id = view.getInt32(at);
    const sought = id === FRAME.timestamp || id === FRAME.recordingId || id === FRAME.end;
    if (sought && view.getInt32(at + PAYLOAD_BYTES) === 0) break;
  }
  return at;
}

function judgeCandidate({ window: { view, bytes, at }, position, layout }: Cursor): Handover | undefined {
  const id = view.getInt32(at);
  if (id === FRAME.timestamp) {
    if (view.getUint32(at + 8) >= SECOND_US) return undefined;
    return { kind: 'anchor', position: position + METADATA_BYTES, timeUs: stampUs(view, at) };
  }
  const timeUs = bcdTime(bytes, at + PAYLOAD_AT);
  if (timeUs === undefined) return undefined;
  if (id === FRAME.end) return { kind: 'ending', cause: 'marker', position };
  return timeUs === layout.startUs ? undefined : { kind: 'ending', cause: 'foreign', position };
}

/** Goes word by word to the next anchor before `to`, and leaves the cursor there, unless the recording ends first. */
export async function findAnchor(cursor: Cursor, to: number): Promise<Handover> {
  const { window, layout } = cursor;
  const border = Math.max(cursor.position, searchBorder(to));
  while (cursor.position < border) {
    if (cursor.room < METADATA_BYTES) {
      const obstacle = await cursor.extend();
      if (obstacle?.cause === 'erased' && layout.framesTo < Infinity) cursor.skipErased();
      else if (obstacle) return obstacle;
      continue;
    }
    const stop = window.at + Math.min(cursor.room - METADATA_BYTES + 1, border - cursor.position);
    window.at = nextCandidate(window.view, window.at, stop);
    if (window.at >= stop) continue;
    const found = judgeCandidate(cursor);
    window.at += found?.kind === 'anchor' ? METADATA_BYTES : WORD_BYTES;
    if (found) return found;
  }
  return { kind: 'adrift', position: border };
}

/** Whether one of the three words before the frame at `position` could be an id, whose payload it would then be. */
async function mayBePayload({ window }: Cursor, position: number): Promise<boolean> {
  window.seek(position - PAYLOAD_BYTES);
  await window.need(PAYLOAD_BYTES);
  const words = [0, 1, 2].map((word) => window.view.getUint32(window.at + word * WORD_BYTES));
  return words.some((word) => word & 1 && word <= HIGHEST_ID);
}

/** Enters sound frames at any offset. Unlike `findAnchor`, it is not misled by a payload that holds the word 1. */
export async function enterFrames(cursor: Cursor, to: number): Promise<{ began: Handover; passedOver: boolean }> {
  for (let passedOver = false; ; passedOver = true) {
    const began = await findAnchor(cursor, to);
    if (began.kind !== 'anchor') return { began, passedOver };
    const stampAt = began.position - METADATA_BYTES;
    const doubtful = await mayBePayload(cursor, stampAt);
    cursor.seek(doubtful ? stampAt + WORD_BYTES : began.position);
    if (!doubtful) return { began, passedOver };
  }
}
