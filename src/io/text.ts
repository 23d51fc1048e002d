import { ensureString } from 'ensure-string';

/** Text as people's editors save it: UTF-8, UTF-16 with a byte order mark, or Windows' Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  return withoutMarks(ensureString(bytes));
}

/**
 * Windows' `copy`, when it joins files, and old editors end a text with Ctrl-Z. The first three characters are UTF-8's
 * byte order mark, in a text that is not valid UTF-8.
 */
export function withoutMarks(text: string): string {
  return text.slice(text.startsWith('\xef\xbb\xbf') ? 3 : 0, text.endsWith('\x1a') ? -1 : undefined);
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
