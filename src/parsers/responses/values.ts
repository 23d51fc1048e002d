import { parseNumber } from '../../io/typed/number';
import { parseTimeParts, timeOf } from '../../io/typed/time';
import type { Codes } from '../../model/seed';
import { DAY_US, type Span } from '../../model/time';
import type { Position } from '../../model/vitals';

/** What both kinds of response file share: their numbers, dates and codes. */

const MAX_QUOTED = 40;
const MAX_NAME = 200;
/** Careless files have `Smith & Sons`. The parser would take all up to the next semicolon for an entity. */
export const BARE_AMPERSAND = /&(?!#?\w{1,32};)/g;

/** What makes one channel of a file unusable. Its message goes on from "cannot be used: ". */
export class Flaw extends Error {}

/** Gives the flaw that `read` met in place of its result. */
export function orFlaw<Result>(read: () => Result): Result | Flaw {
  try {
    return read();
  } catch (error) {
    if (error instanceof Flaw) return error;
    throw error;
  }
}

function quoted(text: string): string {
  return `"${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}"`;
}

/** Text that ends up in labels and messages. */
export function nameIn(text: string | undefined): string | undefined {
  return text?.trim().slice(0, MAX_NAME).replace(/\s+/g, ' ') || undefined;
}

/** Also with Fortran's `1.5D+03`, and the decimal comma of a program that ran in another language. */
export function numberIn(text: string | undefined): number | undefined {
  if (!text?.trim()) return undefined;
  const plain = Number(text);
  if (Number.isFinite(plain)) return plain;
  const parsed = text.length < MAX_NAME ? parseNumber(text.replace(/d/i, 'e'), 'decimal') : undefined;
  return parsed && 'value' in parsed ? parsed.value : undefined;
}

export function requiredNumber(text: string | undefined, what: string): number {
  const value = numberIn(text);
  if (value !== undefined) return value;
  throw new Flaw(text?.trim() ? `${what} is ${quoted(text.trim())}, which is no number` : `${what} is missing`);
}

function timeIn(text: string | undefined, openEnd: number): number {
  if (!text?.trim() || /^\s*(no\sending\stime|\(?null\)?|none)/i.test(text)) return openEnd;
  // SEED cuts a time short after any of its parts: 2008,155 or 2008,155,20.
  const [, year, day = '', hours = '00', rest = ':00'] =
    /^(\d{4}),(\d{1,3})(?:,(\d\d?)(:.*)?)?$/.exec(text.trim()) ?? [];
  const parts = parseTimeParts(year ? `${year}-01-01T${hours}${rest}` : text, 'day');
  const time = parts && timeOf(parts);
  if (time === undefined) throw new Flaw(`its date ${quoted(text.trim())} is not understood`);
  return year ? time + (Number(day) - 1) * DAY_US : time;
}

export function spanIn(start: string | undefined, end: string | undefined): Span {
  return { start: timeIn(start, -Infinity), end: timeIn(end, Infinity) };
}

export const ALL_TIME: Span = { start: -Infinity, end: Infinity };

/** A blank location is also written `--`, and by rdseed `??`. */
export function codesOf(network = '', station = '', location = '', channel = ''): Codes {
  const code = (text: string) => (/^\s*(--|\?\?)\s*$/.test(text) ? '' : (nameIn(text) ?? ''));
  return { network: code(network), station: code(station), location: code(location), channel: code(channel) };
}

/** Programs write 0, 0 where they know no position. */
export function positionIn(north: string | undefined, east: string | undefined): Position | undefined {
  const [latitude = NaN, longitude = NaN] = [numberIn(north), numberIn(east)];
  if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360) || (latitude === 0 && longitude === 0))
    return undefined;
  return { latitude, longitude: Math.abs(longitude) > 180 ? longitude - 360 * Math.sign(longitude) : longitude };
}
