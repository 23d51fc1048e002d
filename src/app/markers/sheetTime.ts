import { DAY_US, HOUR_US, MINUTE_US, SECOND_US } from '../../model/time';

/** What a date such as 5/10/2024 starts with. */
export type DateOrder = 'day' | 'month';

const DATE = String.raw`(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})`;
const TIME = String.raw`(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([AP]M)?`;
const ZONE = String.raw`(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?`;
const MOMENT = new RegExp(`^${DATE}(?:(?:T|,?\\s+)${TIME}\\s*${ZONE})?$`, 'i');
/** Spreadsheets count days from 30 December 1899. These are the years 1954 to 2119. */
const SERIAL = { unixEpoch: 25_569, least: 20_000, most: 80_000 };
/** Two digits are a year from 1970 to 2069. */
const CENTURY_TURN = 70;

export function hasTimeOfDay(text: string): boolean {
  return /\d:\d\d/.test(text);
}

export function plainNumberIn(text: string): number | undefined {
  return /^-?\d+([.,]\d+)?(e[+-]?\d+)?$/i.test(text) ? Number(text.replace(',', '.')) : undefined;
}

/** A spreadsheet's count of days, which holds a time to about a millisecond. */
export function serialTime(text: string): number | undefined {
  const days = plainNumberIn(text) ?? NaN;
  return days >= SERIAL.least && days <= SERIAL.most
    ? Math.round(((days - SERIAL.unixEpoch) * DAY_US) / 1000) * 1000
    : undefined;
}

/** ISO 8601, or a date and time as a spreadsheet writes them. It is UTC unless it states an offset. */
export function sheetTime(text: string, order: DateOrder): number | undefined {
  const match = MOMENT.exec(text);
  if (!match) return undefined;
  const [, a = '', mark, b, c = '', hours = '0', minutes = '0', seconds = '0', fraction = '0', half, sign, ...zone] =
    match;
  const dayFirst = mark === '.' || order === 'day';
  const [yearText, monthText, dayText] = a.length > 2 ? [a, b, c] : dayFirst ? [c, b, a] : [c, a, b];
  const [written, month, day] = [Number(yearText), Number(monthText), Number(dayText)];
  const year = yearText.length > 2 ? written : written + (written < CENTURY_TURN ? 2000 : 1900);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (midnight.getUTCMonth() !== month - 1 || midnight.getUTCDate() !== day) return undefined;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return undefined;

  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(zone[0] ?? 0) * HOUR_US + Number(zone[1] ?? 0) * MINUTE_US);
  const ofDay = hour * HOUR_US + Number(minutes) * MINUTE_US + Math.round(Number(`${seconds}.${fraction}`) * SECOND_US);
  return midnight.getTime() * 1000 + ofDay - offset;
}
