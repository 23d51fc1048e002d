import { DAY_US, SECOND_US } from '../../model/time';
import { parseNumber } from './number';
import { type DateOrder, parseOffset, parseTimeParts, type TimeParts } from './time';

/** A part of a time that has a column to itself. `half` is AM or PM. */
export type TimeField = 'year' | 'month' | 'day' | 'dayOfYear' | 'hour' | 'minute' | 'second' | 'half' | 'zone';

/** Without a field it holds a date, a time of day, or both. */
export interface TimeCell {
  text: string;
  field?: TimeField;
}

/** Dates as plain numbers. Their ranges, about 1970 to 2100, tell them apart. */
const COUNTS = [
  // Spreadsheets count days from 30 December 1899, to about a millisecond.
  { min: 20_000, max: 80_000, at1970: 25_569, unitUs: DAY_US, stepUs: 1000 },
  { min: 1e8, max: 4e9, at1970: 0, unitUs: SECOND_US, stepUs: 1 },
  { min: 1e11, max: 4e12, at1970: 0, unitUs: 1000, stepUs: 1 },
];

function countedDate(text: string): TimeParts | undefined {
  const { value = NaN } = parseNumber(text, 'decimal');
  const count = COUNTS.find(({ min, max }) => value >= min && value <= max);
  // A zero in front makes 063411 a time of day.
  if (!count || text.startsWith('0')) return undefined;
  const time = Math.round(((value - count.at1970) * count.unitUs) / count.stepUs) * count.stepUs;
  const midnight = Math.floor(time / DAY_US) * DAY_US;
  return { midnight, ofDay: time - midnight };
}

/** Also as a spreadsheet leaves it: as a share of the day, or as 634 for 0634. */
function timeOfDay(text: string): TimeParts | undefined {
  if (/^0[.,]\d{3,}$/.test(text)) return { ofDay: Math.round((Number(text.replace(',', '.')) * DAY_US) / 1000) * 1000 };
  const padded = /^(\d{3}|\d{5})([.,]\d+)?$/.test(text) ? `0${text}` : text;
  const { ofDay, offset } = parseTimeParts(`1970-01-01 ${padded}`, 'day') ?? {};
  return ofDay === undefined ? undefined : { ofDay, offset };
}

/** Programs write a whole number as 2010.0 or 2.01E+03. A year such as 09 keeps its zero. */
function plainField(text: string): string {
  return /^\d+$/.test(text) ? text : String(parseNumber(text, 'decimal').value ?? text);
}

/** What the cells of one row say together. Undefined if any that is needed is blank or cannot be read. */
export function joinTimeCells(cells: readonly TimeCell[], order: DateOrder): TimeParts | undefined {
  const fields: Partial<Record<TimeField, string>> = Object.fromEntries(
    cells.flatMap(({ field, text }) => (field ? [[field, field === 'zone' ? text : plainField(text)] as const] : [])),
  );
  const { year, month, day, dayOfYear, hour, minute = '00', second = '00', half = '', zone } = fields;
  const texts = [
    year && (dayOfYear ? `${year}-${dayOfYear.padStart(3, '0')}` : `${day}.${month}.${year}`),
    ...cells.map(({ field, text }) =>
      field ? undefined : text.replace(/^\d\d?:\d\d$/, (clock) => `${clock}:${second}`),
    ),
    hour && `${hour}:${minute && minute.padStart(2, '0')}:${second}`,
  ].flatMap((text) => (text?.includes(':') ? `${text} ${half}` : (text ?? [])));

  const written = texts
    .map((text) => parseTimeParts(text, order))
    .map((one) => (one?.midnight === undefined ? undefined : one));
  const dates = written.some(Boolean) ? written : texts.map(countedDate);
  const date = written.find((one) => one?.ofDay) ?? dates.find(Boolean);
  const clocks = texts.filter((_, i) => !date || (i !== dates.indexOf(date) && !written[i])).map(timeOfDay);
  const zoneOffset = zone ? parseOffset(zone) : undefined;
  if (
    clocks.length > 1 ||
    written.some((one) => one && one.midnight !== date?.midnight) ||
    clocks.includes(undefined) ||
    (zone && zoneOffset === undefined)
  )
    return undefined;
  const { ofDay, offset = zoneOffset } = clocks[0] ?? date ?? {};
  return texts.length > 0 ? { midnight: date?.midnight, ofDay, offset } : undefined;
}
