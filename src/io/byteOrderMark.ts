// For formats whose text is read in parts, or reported by offset, and which must know how wide a character is.

const MARKS = [
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
] as const;

/** The length of the longest byte order mark. */
export const MARK_BYTES = 3;

export function byteOrderMark(start: Uint8Array) {
  const mark = MARKS.find(({ bytes }) => bytes.every((byte, i) => start[i] === byte));
  return mark && { encoding: mark.encoding, length: mark.bytes.length };
}
