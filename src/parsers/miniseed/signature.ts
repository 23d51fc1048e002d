import { HEADER_2_BYTES, HEADER_3_BYTES } from './layout';

/** Tests of what begins at `bytes[at]`. None looks at `bytes[end]` or beyond. */

export const FIRST_YEAR = 1900;
export const LAST_YEAR = 2100;

const SPACE = 0x20;
const LETTER_M = 0x4d;
const LETTER_S = 0x53;

function byteSet(characters: string): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(characters.includes(String.fromCharCode(byte))));
}

const DIGITS = byteSet('0123456789');
const SEQUENCE_BYTES = byteSet('0123456789 \0');
const QUALITY_LETTERS = byteSet('DRQM');
const CONTROL_LETTERS = byteSet('VAST');
const CONTINUATION_MARKS = byteSet(' *');
const PADDING = byteSet('\0\xff ');

/** Whether the year, day, hour, minute and second from `at` on are possible. */
export function isTime(bytes: Uint8Array, at: number, little: boolean): boolean {
  const high = little ? 1 : 0;
  const year = (bytes[at + high]! << 8) | bytes[at + 1 - high]!;
  const day = (bytes[at + 2 + high]! << 8) | bytes[at + 3 - high]!;
  const dateFits = year >= FIRST_YEAR && year <= LAST_YEAR && day >= 1 && day <= 366;
  return dateFits && bytes[at + 4]! < 24 && bytes[at + 5]! < 60 && bytes[at + 6]! <= 60;
}

function startsWithSix(set: Uint8Array, bytes: Uint8Array, at: number): boolean {
  for (let i = at; i < at + 6; i++) if (!set[bytes[i]!]) return false;
  return true;
}

/** The version of the valid header that stands here, or 0. */
export function versionAt(bytes: Uint8Array, at: number, end: number): 0 | 2 | 3 {
  if (end - at < HEADER_3_BYTES) return 0;
  if (bytes[at] === LETTER_M)
    return bytes[at + 1] === LETTER_S && bytes[at + 2] === 3 && isTime(bytes, at + 8, true) ? 3 : 0;
  if (!QUALITY_LETTERS[bytes[at + 6]!] || end - at < HEADER_2_BYTES) return 0;
  if ((bytes[at + 7] !== SPACE && bytes[at + 7] !== 0) || !startsWithSix(SEQUENCE_BYTES, bytes, at)) return 0;
  return isTime(bytes, at + 20, false) || isTime(bytes, at + 20, true) ? 2 : 0;
}

/** The first valid header at `from`, `from + step` and so on before `to`; else `to`. */
export function findHeader(bytes: Uint8Array, from: number, to: number, end: number, step = 1): number {
  for (let at = from; at < to; at += step) if (versionAt(bytes, at, end)) return at;
  return to;
}

/** The first byte before `to` that is not 00, FF or a space; else `to`. */
export function skipPadding(bytes: Uint8Array, from: number, to: number): number {
  let at = from;
  while (at < to && PADDING[bytes[at]!]) at++;
  return at;
}

export function isControlRecord(bytes: Uint8Array, at: number, end: number): boolean {
  if (end - at < 8 || !startsWithSix(DIGITS, bytes, at)) return false;
  return CONTROL_LETTERS[bytes[at + 6]!] === 1 && CONTINUATION_MARKS[bytes[at + 7]!] === 1;
}

/** The blanks must fill a header's length, so that a header with a wiped quality letter does not pass. */
export function isNoiseRecord(bytes: Uint8Array, at: number, end: number): boolean {
  if (end - at < 7 || !startsWithSix(DIGITS, bytes, at)) return false;
  return bytes.subarray(at + 6, Math.min(end, at + HEADER_2_BYTES)).every((byte) => byte === SPACE);
}
