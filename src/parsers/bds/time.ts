import { DAY_US, MINUTE_US, SECOND_US } from '../../model/time';
import { AT, FIRST_YEAR, LAST_YEAR } from './header';
import type { DayBase } from './layout';

const NEW_YEARS_US = Float64Array.from(
  { length: LAST_YEAR - FIRST_YEAR + 2 },
  (_, i) => Date.UTC(FIRST_YEAR + i, 0, 1) * 1000,
);

/** The time of a valid stamp, or NaN where it is undefined. */
export function stampUs(view: DataView, at: number, dayBase: DayBase): number {
  const year = view.getUint16(at, true);
  if (year === 0) return NaN;
  const seconds = view.getUint8(at + 4) * 3600 + view.getUint8(at + 5) * 60 + view.getUint8(at + 6);
  const days = view.getUint16(at + 2, true) - dayBase;
  return NEW_YEARS_US[year - FIRST_YEAR]! + days * DAY_US + seconds * SECOND_US + view.getUint32(at + 8, true);
}

export function parseTimeText(text = ''): number | undefined {
  const match = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)(\.\d*)?Z?$/.exec(text.trim());
  if (!match) return undefined;
  const [year = 0, month = 0, day, hour, minute, second] = match.slice(1, 7).map(Number);
  if (year < FIRST_YEAR || year > LAST_YEAR) return undefined;
  const fractionUs = Math.round(Number(`0${match[7] ?? ''}`) * SECOND_US);
  return Date.UTC(year, month - 1, day, hour, minute, second) * 1000 + fractionUs;
}

/** The base that puts a stamp, read with base 0, within the day after a time in words. That may be a midnight. */
export function dayBaseByText(stampAtBase0Us: number, textUs: number): DayBase | undefined {
  return ([0, 1] as const).find((base) => {
    const afterUs = stampAtBase0Us - base * DAY_US - textUs;
    return afterUs >= -MINUTE_US && afterUs < DAY_US - MINUTE_US;
  });
}

/** Bits for days that only one base can write. */
const DAY_ZERO = 1;
const DAY_PAST_YEAR = 2;

function stampClues(view: DataView, at: number): number {
  const year = view.getUint16(at, true) - FIRST_YEAR;
  if (year < 0) return 0;
  const day = view.getUint16(at + 2, true);
  if (day === 0) return DAY_ZERO;
  return NEW_YEARS_US[year]! + day * DAY_US >= NEW_YEARS_US[year + 1]! ? DAY_PAST_YEAR : 0;
}

/** What a packet's stamps give away about the base. Clues are combined with `|`. */
export function dayClues(view: DataView, packetAt: number): number {
  return stampClues(view, packetAt + AT.startTime) | stampClues(view, packetAt + AT.endTime);
}

export function dayBaseByClues(clues: number): DayBase | undefined {
  if (clues & DAY_ZERO) return 0;
  return clues & DAY_PAST_YEAR ? 1 : undefined;
}
