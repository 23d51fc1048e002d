import { byteOrderMark } from '../../../io/byteOrderMark';
import { decodeText, withoutMarks } from '../../../io/text';
import { blankStart } from '../../blankStart';
import { MAX_LINES } from '../limits';

/** What is wrong with one line. The message completes "format, line 7: …". */
export class BadLine extends Error {}

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const NUMBERED_ESCAPE = /([0-3][0-7]{2}|[0-7]{1,2})|x([\da-fA-F]{1,2})|u([\da-fA-F]{1,7})/y;
const WHITESPACE = ' \t\v\f\r';
const SLICE_BYTES = 8192;
const MAX_QUOTED_CHARACTERS = 80;

/** One character for each byte, since escapes make bytes and each token has its own encoding. */
function byteString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += SLICE_BYTES)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + SLICE_BYTES)) as string;
  return text;
}

/** The text that a byte string holds. */
export function readable(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? decodeText(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))) : bytes;
}

/** A fragment's lines, as byte strings. CR is whitespace, unless the file has no other line ends. */
export function fragmentLines(bytes: Uint8Array): string[] {
  const wide = byteOrderMark(bytes)?.encoding.startsWith('utf-16');
  const whole = byteString(wide ? new TextEncoder().encode(decodeText(bytes)) : bytes);
  const text = withoutMarks(whole);
  const lines = text.split(text.trimEnd().includes('\n') ? /\r?\n/ : /\r\n?|\n/, MAX_LINES + 2);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Fewer blank bytes than this at the end of a text are a writer's terminator, or UTF-16. */
const MIN_BLANK_BYTES = 8;

/** Where zeros or erased bytes replace the rest of a text file, if they do. */
export function blankTextStart(bytes: Uint8Array): number | undefined {
  const start = blankStart(bytes);
  return bytes.length - start >= MIN_BLANK_BYTES ? start : undefined;
}

/** A token, short enough for a message. */
export function quoted(token: string): string {
  return `"${token.length > MAX_QUOTED_CHARACTERS ? `${token.slice(0, MAX_QUOTED_CHARACTERS)}…` : token}"`;
}

/** Before Version 6, quotes and backslashes are `plain` characters. */
export function tokenise(line: string, plain: boolean): string[] {
  const tokens =
    plain || !/["\\]/.test(line) ? (line.split('#', 1)[0]!.match(/[^ \t\v\f\r]+/g) ?? []) : splitQuoted(line);
  if (tokens.some((token) => token.includes('\0'))) throw new BadLine('it holds a NUL byte');
  return tokens.map(readable);
}

function splitQuoted(line: string): string[] {
  const tokens: string[] = [];
  let token: string | undefined;
  let inQuotes = false;
  for (let at = 0; at < line.length; ) {
    const character = line[at++]!;
    if (character === '\\') {
      const [bytes, length] = escapeAt(line, at);
      token = (token ?? '') + bytes;
      at += length;
    } else if (character === '"') {
      inQuotes = !inQuotes;
      token ??= '';
    } else if (!inQuotes && character === '#') break;
    else if (inQuotes || !WHITESPACE.includes(character)) token = (token ?? '') + character;
    else if (token !== undefined) {
      tokens.push(token);
      token = undefined;
    }
  }
  if (inQuotes) throw new BadLine('a quotation mark is never closed');
  return token === undefined ? tokens : [...tokens, token];
}

function escapeAt(line: string, at: number): [bytes: string, length: number] {
  const character = line[at];
  if (character === undefined) throw new BadLine('it ends with a backslash');
  NUMBERED_ESCAPE.lastIndex = at;
  const [whole, octal, hexadecimal, unicode] = NUMBERED_ESCAPE.exec(line) ?? [];
  if (whole === undefined) return [ESCAPES[character] ?? character, 1];
  if (unicode === undefined)
    return [String.fromCharCode(octal ? parseInt(octal, 8) : parseInt(hexadecimal!, 16)), whole.length];
  const point = parseInt(unicode, 16);
  if (point > 0x10ffff) throw new BadLine(`\\${whole} is no Unicode character`);
  return [byteString(new TextEncoder().encode(String.fromCodePoint(point))), whole.length];
}
