import { HEADER_2_BYTES, HEADER_3_BYTES } from './layout';

/** Tests of what begins at `bytes[at]`. None looks at `bytes[end]` or beyond. */

export const FIRST_YEAR = 1900;
export const LAST_YEAR = 2200;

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

/** The version of the header whose first bytes stand here, whatever its date, or 0. */
function markedVersion(bytes: Uint8Array, at: number, end: number): 0 | 2 | 3 {
  if (end - at < HEADER_3_BYTES) return 0;
  if (bytes[at] === LETTER_M) return bytes[at + 1] === LETTER_S && bytes[at + 2] === 3 ? 3 : 0;
  if (!QUALITY_LETTERS[bytes[at + 6]!] || end - at < HEADER_2_BYTES) return 0;
  return (bytes[at + 7] === SPACE || bytes[at + 7] === 0) && startsWithSix(SEQUENCE_BYTES, bytes, at) ? 2 : 0;
}

/** The version of the valid header that stands here, or 0. */
export function versionAt(bytes: Uint8Array, at: number, end: number): 0 | 2 | 3 {
  const version = markedVersion(bytes, at, end);
  if (version === 0) return 0;
  const isDated =
    version === 3 ? isTime(bytes, at + 8, true) : isTime(bytes, at + 20, false) || isTime(bytes, at + 20, true);
  return isDated ? version : 0;
}

/** Whether all that a header lacks is a possible date. In its place, the offset of a blockette right behind it counts. */
export function isMisdatedHeader(bytes: Uint8Array, at: number, end: number): boolean {
  const version = versionAt(bytes, at, end) === 0 ? markedVersion(bytes, at, end) : 0;
  if (version === 3) return String.fromCharCode(...bytes.subarray(at + HEADER_3_BYTES, end).subarray(0, 5)) === 'FDSN:';
  const [first, second] = [bytes[at + 46], bytes[at + 47]];
  return version === 2 && ((first === 0 && second === HEADER_2_BYTES) || (first === HEADER_2_BYTES && second === 0));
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

/** Where the padding starts that reaches up to `to`; `to` if there is none. */
export function paddingStart(bytes: Uint8Array, from: number, to: number): number {
  let at = to;
  while (at > from && PADDING[bytes[at - 1]!]) at--;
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
