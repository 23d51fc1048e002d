import { parseNumber } from '../../../io/typed/number';
import type { Parsed } from '../../../io/typed/parsed';
import { endOf, nextAfter, parseTimeParts, timeOf, type TimeParts } from '../../../io/typed/time';
import { type Axis, DAY_US, plainTime, type Span } from '../../../model/time';

const RANGE = /\s+(?:to|-)\s+|\s*(?:\.\.+|–)\s*/i;
/** A slash also stands in dates, and a hyphen before an offset: `10:00-11:00` may be an hour or a moment. */
const TIGHT_RANGES = [
  /^([^/]+)\/([^/]+)$/,
  /^((?:.*\s)?\d\d?:\d\d)-(\d\d?:\d\d)$/,
  /^(.*:\d\d:[\d.,]+)-(\d\d?:\d\d:[\d.,]+)$/,
];

/**
 * A typed moment or range: `2024-05-10 12:03:11.2`, `14:03+02:00`, `12:03 to 12:05`, or frame numbers. A time without a
 * date is on the day that puts it inside `extent` and nearest `near`.
 */
export function parseTypedSpan(typed: string, axis: Axis, near: number, extent: Span): Parsed<Span> {
  const text = typed.trim();
  const parse = (ends: string[]) => (axis === 'time' ? timeSpan(ends, near, extent) : frameSpan(ends));
  const plain = parse(text.split(RANGE));
  const ends = TIGHT_RANGES.map((pattern) => pattern.exec(text)?.slice(1)).find(Boolean);
  const tight = ends && parse(ends);
  if (!tight) return plain;
  if (plain.value && tight.value)
    return { problem: `That could be a range or a time zone. Type ${ends.join(' to ')}, or ${ends.join(' UTC-')}.` };
  return plain.value ? plain : tight;
}

function frameSpan(ends: string[]): Parsed<Span> {
  // Frames are counted, and the page itself writes counts as 1,200.
  const frames = ends.map((end) => parseNumber(end.replace(/^frames?\s*/i, ''), 'thousands').value);
  const [start, end] = [frames[0], frames.at(-1)];
  if (start === undefined || end === undefined || ends.length > 2)
    return { problem: 'Type a frame number, or two with "to" between.' };
  return end < start ? { problem: `The end, ${ends[1]}, is before the start.` } : { value: { start, end } };
}

function timeSpan(ends: string[], near: number, extent: Span): Parsed<Span> {
  const readings = ends.map((end) => ({ byDay: parseTimeParts(end, 'day'), byMonth: parseTimeParts(end, 'month') }));
  const unsure = readings.find(({ byDay, byMonth }) => byDay && byMonth && byDay.midnight !== byMonth.midnight);
  if (unsure) {
    const dates = [unsure.byDay, unsure.byMonth].map((parts) => plainTime(parts!.midnight!).slice(0, 10));
    return { problem: `That date could be ${dates.join(' or ')}. Type the year first.` };
  }
  const parts = readings.map(({ byDay, byMonth }) => byDay ?? byMonth);
  const [first, last] = [parts[0], parts.at(-1)];
  if (!first || !last || ends.length > 2) {
    const example = plainTime(extent.start);
    return { problem: `Type a time such as ${example} or ${example.slice(11, 16)}, or two with "to" between.` };
  }
  // A zone that is stated once holds for both ends.
  const [from, to] = [
    { ...first, offset: first.offset ?? last.offset },
    { ...last, offset: last.offset ?? first.offset },
  ];
  const start = timeOf(from) ?? nearest(from, near, extent);
  const end = endOf(to, start);
  if (end >= start) return { value: { start, end } };
  const advice = to.midnight === undefined ? ' If it is on the next day, type its date.' : '';
  return { problem: `The end, ${ends[1]}, is before the start.${advice}` };
}

function nearest(parts: TimeParts, near: number, within: Span): number {
  const next = nextAfter(parts, near);
  const candidates = [next, next - DAY_US].sort((a, b) => Math.abs(a - near) - Math.abs(b - near));
  return candidates.find((time) => time >= within.start && time <= within.end) ?? candidates[0]!;
}
