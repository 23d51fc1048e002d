/** The radio files' lines with their byte offsets, as the logger writes them or as an editor saves them again. */

import { byteOrderMark } from '../../io/byteOrderMark';

export const LF = 10;
export const CR = 13;
/** Longer than any real line, in UTF-16 too. */
export const MAX_LINE_BYTES = 1024;

export interface Encoding {
  /** The length of the byte order mark. */
  start: number;
  characterBytes: 1 | 2;
  bigEndian?: boolean;
}

export function encodingOf(bytes: Uint8Array): Encoding {
  const { encoding = 'utf-8', length = 0 } = byteOrderMark(bytes) ?? {};
  return { start: length, characterBytes: encoding === 'utf-8' ? 1 : 2, bigEndian: encoding === 'utf-16be' };
}

export interface Line {
  text: string;
  /** In bytes, with the line end. */
  length: number;
  /** False where the bytes run out, or `MAX_LINE_BYTES` do. */
  ended: boolean;
}

/** CR and LF each end a line, so CRLF leaves a blank one. */
export function lineAt(bytes: Uint8Array, from: number, end: number, { characterBytes, bigEndian }: Encoding): Line {
  const to = Math.min(end, from + MAX_LINE_BYTES);
  let text = '';
  for (let at = from; at + characterBytes <= to; at += characterBytes) {
    let code = bytes[at]!;
    if (characterBytes === 2) code = bigEndian ? (code << 8) | bytes[at + 1]! : code | (bytes[at + 1]! << 8);
    if (code === LF || code === CR) return { text, length: at + characterBytes - from, ended: true };
    text += String.fromCharCode(code);
  }
  return { text, length: to - from, ended: false };
}

export const SEPARATOR = /[,;\t]/;
const DOS_END_OF_FILE = '\x1a';

/** Without the quotes and empty cells that a spreadsheet adds. A blank line has none. */
export function fieldsOf(text: string): string[] {
  const cells = text.replace(DOS_END_OF_FILE, '').trim().split(SEPARATOR);
  const fields = cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

export interface PlacedLine extends Line {
  offset: number;
  fields: string[];
}

/** The lines of a file's first bytes that are not blank. */
export function* linesOf(bytes: Uint8Array): Generator<PlacedLine> {
  const encoding = encodingOf(bytes);
  for (let offset = encoding.start; offset < bytes.length; ) {
    const line = lineAt(bytes, offset, bytes.length, encoding);
    const fields = fieldsOf(line.text);
    if (fields.length > 0) yield { ...line, offset, fields };
    offset += line.length;
  }
}
