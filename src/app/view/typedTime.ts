import { type Axis, DAY_US, SECOND_US, type Span } from '../../model/time';

const DATE = /^(\d{4})-(\d\d?)-(\d\d?)(?:[T\s]+|$)/i;
const TIME_OF_DAY = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:Z|UTC)?$/i;
const RANGE = /\s+(?:to|-|–)\s+|\s*\.\.\s*|\//;

/**
 * A typed moment or range: `2024-05-10 12:03:11.2`, `12:03`, `12:03 to 12:05`, or frame numbers. A time without a date
 * is on the day that puts it inside `extent` and nearest `near`.
 */
export function parseTypedTime(text: string, axis: Axis, near: number, extent: Span): Span | undefined {
  const [first = '', second, ...more] = text.trim().split(RANGE);
  const parse = (part: string, around: number, within: Span) =>
    axis === 'time' ? parseMoment(part, around, within) : parseFrame(part);
  const start = parse(first, near, extent);
  if (start === undefined || more.length > 0) return undefined;
  const end = second === undefined ? start : parse(second, start, { start, end: Infinity });
  return end !== undefined && end >= start ? { start, end } : undefined;
}

function parseFrame(text: string): number | undefined {
  const digits = text.replace(/^frames?\s*/i, '').replace(/,(?=\d{3}\b)/g, '');
  return /\d/.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : undefined;
}

function parseMoment(text: string, near: number, within: Span): number | undefined {
  const date = DATE.exec(text);
  const rest = text.slice(date?.[0].length ?? 0);
  const ofDay = date && rest === '' ? 0 : parseTimeOfDay(rest);
  if (ofDay === undefined) return undefined;
  if (date) {
    const [year, month, day] = date.slice(1).map(Number) as [number, number, number];
    const midnight = new Date(Date.UTC(year, month - 1, day));
    return midnight.getUTCMonth() === month - 1 && midnight.getUTCDate() === day
      ? midnight.getTime() * 1000 + ofDay
      : undefined;
  }
  const today = Math.floor(near / DAY_US) * DAY_US + ofDay;
  const candidates = [today, today - DAY_US, today + DAY_US].sort((a, b) => Math.abs(a - near) - Math.abs(b - near));
  return candidates.find((time) => time >= within.start && time <= within.end) ?? candidates[0];
}

function parseTimeOfDay(text: string): number | undefined {
  const [, hours, minutes = '', seconds = '0', fraction = '0'] = TIME_OF_DAY.exec(text) ?? [];
  if (hours === undefined || Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  return (
    (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * SECOND_US +
    Math.round(Number(`0.${fraction}`) * SECOND_US)
  );
}
