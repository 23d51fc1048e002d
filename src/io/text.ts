const utf8 = new TextDecoder('utf-8', { fatal: true });
const latin1 = new TextDecoder('latin1');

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

/** Text as people's editors save it: UTF-8 or UTF-16 by its byte order mark, else UTF-8, else Windows' Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  return withoutEndMark(decodeAll(bytes));
}

/** Windows' `copy`, when it joins files, and old editors end a text with Ctrl-Z. */
export function withoutEndMark(text: string): string {
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

function decodeAll(bytes: Uint8Array): string {
  const mark = byteOrderMark(bytes);
  if (mark) return new TextDecoder(mark.encoding).decode(bytes);
  try {
    return utf8.decode(bytes);
  } catch {
    return latin1.decode(bytes);
  }
}

/** Splits at LF, CRLF or CR. A final line end makes no empty line. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r\n|\n|\r/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** A fixed-width text field, up to its first NUL and without padding. */
export function fieldText(bytes: Uint8Array, offset: number, length: number): string {
  let text = '';
  for (let i = offset; i < offset + length && bytes[i]; i++) text += String.fromCharCode(bytes[i]!);
  return text.trim();
}
