import { DAY_US, HOUR_US, MINUTE_US, SECOND_US } from '../../model/time';

/** What a date such as 5/10/2024 starts with. */
export type DateOrder = 'day' | 'month';

/** What a text says of a moment, in microseconds. It has a date, a time of day, or both. */
export interface TimeParts {
  midnight?: number;
  ofDay?: number;
  /** How far its zone is ahead of UTC, where it states one. */
  offset?: number;
}

const MAX_LENGTH = 80;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
/** Two digits are a year from 1970 to 2069. */
const CENTURY_TURN = 70;
const MAX_NIGHT_US = 18 * HOUR_US;

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const NAMED = '(?<month>[a-z]{3,9})';
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;
const GAP = String.raw`[-/.,\s]`;
/** `first` and `second` are day and month, in an order that the text does not tell. */
const DATES = [
  String.raw`(?<year>\d{4})(?<mark>[-/. ])(?<month>\d\d?)\k<mark>${DAY}`,
  String.raw`${DAY}\. ?(?<month>\d\d?)\. ?${YEAR}`,
  String.raw`(?<first>\d\d?)(?<mark>[-/])(?<second>\d\d?)\k<mark>${YEAR}`,
  `${DAY}${GAP}*${NAMED}${GAP}*${YEAR}`,
  `${NAMED}${GAP}*${DAY}${GAP}+${YEAR}`,
  String.raw`(?<year>\d{4})${GAP}*${NAMED}${GAP}*${DAY}`,
  String.raw`(?<year>(?:19|20)\d\d)(?<month>\d\d)(?<day>\d\d)`,
  // Without a time after it, 2010.058 is more likely a number.
  String.raw`(?<year>(?:19|20)\d\d)(?:[-/]|[.,: ](?=\d{3}.))(?<dayOfYear>\d{3})`,
].map((date) => new RegExp(String.raw`^${date}(?:$|T|,?\s+(?:at\s+)?|[,_:](?=\d\d:))`, 'i'));

const ZONE = String.raw`(?<utc>Z|UTC?|GMT)?\s*(?:(?<sign>[+-])(?<zoneHours>\d\d?)(?::?(?<zoneMinutes>[0-5]\d))?)?`;
const ZONE_ALONE = new RegExp(`^${ZONE}$`, 'i');
const clock = (digits: string) =>
  new RegExp(String.raw`^${digits}(?:[.,](?<fraction>\d+))?)?\s*(?:(?<half>[AP])\.?M\.?)?\s*(?<zone>.*)$`, 'i');
const CLOCK = clock(String.raw`(?<hours>\d\d?):(?<minutes>\d\d)(?::(?<seconds>\d\d?)`);
/** Only a date before it tells that `0634` or `06.34.11` is a time. */
const CLOCK_AFTER_DATE = clock(String.raw`(?<hours>\d\d)(?<mark>[-. ]?)(?<minutes>\d\d)(?:\k<mark>(?<seconds>\d\d)`);

type Groups = Partial<Record<string, string>>;

function midnightOf({ year = '', first, second, dayOfYear, ...named }: Groups, order: DateOrder): number | undefined {
  const [dayText, monthText = ''] =
    first === undefined ? [named.day, named.month] : order === 'day' ? [first, second] : [second, first];
  const fullYear = Number(year) + (year.length > 2 ? 0 : Number(year) < CENTURY_TURN ? 2000 : 1900);
  const month = /\d/.test(monthText)
    ? Number(monthText) - 1
    : MONTHS.findIndex((name) => name.startsWith(monthText.toLowerCase()));
  const date = new Date(Date.UTC(fullYear, month, Number(dayOfYear ?? dayText)));
  const exists = date.getUTCFullYear() === fullYear && (dayOfYear !== undefined || date.getUTCMonth() === month);
  return exists ? date.getTime() * 1000 : undefined;
}

/** How far `Z`, `+02:00`, `-0530` or `UTC+2` is ahead of UTC. No zone is over 14 hours off, or between quarter hours. */
export function parseOffset(text: string): number | undefined {
  const { utc, sign, zoneHours = '0', zoneMinutes = '0' }: Groups = ZONE_ALONE.exec(text.trim())?.groups ?? {};
  if (!(utc ?? sign) || Number(zoneHours) > 14 || Number(zoneMinutes) % 15 !== 0) return undefined;
  const size = Number(zoneHours) * HOUR_US + Number(zoneMinutes) * MINUTE_US;
  return sign === '-' ? 0 - size : size;
}

function clockOf(match: RegExpExecArray | null): TimeParts | undefined {
  const { hours, minutes, seconds = '0', fraction = '0', half, zone }: Groups = match?.groups ?? {};
  if (!hours || Number(minutes) > 59 || Number(seconds) > 60 || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const ofHour = Number(minutes) * MINUTE_US + Math.round(Number(`${seconds}.${fraction}`) * SECOND_US);
  const offset = zone ? parseOffset(zone) : undefined;
  const exists = hour < 24 || (hour === 24 && ofHour === 0);
  return exists && (!zone || offset !== undefined) ? { ofDay: hour * HOUR_US + ofHour, offset } : undefined;
}

/** ISO 8601, or a date or a time of day as people and spreadsheets write them: `27-Feb-2010`, `5/10/24 1:05 PM`. */
export function parseTimeParts(written: string, order: DateOrder): TimeParts | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const text = written.trim().replace(WEEKDAY, '').replaceAll('−', '-');
  for (const pattern of DATES) {
    const date = pattern.exec(text);
    const midnight = date ? midnightOf(date.groups!, order) : undefined;
    if (midnight === undefined) continue;
    const rest = text.slice(date![0].length);
    const time = rest ? clockOf(CLOCK.exec(rest) ?? CLOCK_AFTER_DATE.exec(rest)) : {};
    if (time) return { midnight, ...time };
  }
  return clockOf(CLOCK.exec(text));
}

/** In UTC. Undefined without a date. */
export function timeOf({ midnight, ofDay = 0, offset = 0 }: TimeParts): number | undefined {
  return midnight === undefined ? undefined : midnight + ofDay - offset;
}

/** The first moment from `time` on at which the clock reads so. */
export function nextAfter({ ofDay = 0, offset = 0 }: TimeParts, time: number): number {
  return Math.ceil((time - ofDay + offset) / DAY_US) * DAY_US + ofDay - offset;
}

/**
 * The end of a span. Without a date it is on the day of `start`, or on the next if the span then lasts no more than a
 * night. So `23:50 to 00:10` runs over midnight, and `10:05 to 10:01` ends before it starts.
 */
export function endOf(end: TimeParts, start: number): number {
  const next = nextAfter(end, start);
  const dayOf = (time: number) => Math.floor((time + (end.offset ?? 0)) / DAY_US);
  const isSlip = end.ofDay !== DAY_US && dayOf(next) > dayOf(start) && next - start > MAX_NIGHT_US;
  return timeOf(end) ?? (isSlip ? next - DAY_US : next);
}
