import { parseNumber } from '../io/typed/number';
import { correct, uncorrect } from '../model/correction';
import { axisOn, type Recording } from '../model/recording';
import { type Clock, MINUTE_US, SECOND_US, type Span } from '../model/time';
import { type Call, type Flag, UsageError } from './arguments';

export const TIME_FLAGS: Record<string, Flag> = {
  'start-time': { value: 'TIME', help: 'the first moment to take, as 2024-03-01T12:00:00Z or a frame number' },
  'end-time': { value: 'TIME', help: 'the first moment to leave out' },
};

const ISO_DATE = /^(\d{4})-?(?:(\d\d)-?(\d\d)|(\d{3}))(?!\d)/;
const ISO_CLOCK = /^(?:[T ](\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?)? ?(?:Z|UTC|([+-])(\d\d)(?::?(\d\d))?)?$/i;

/** By month and day, or by the day of the year. */
function midnightOf([, year, month, day, dayOfYear]: RegExpExecArray): number | undefined {
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month ?? 1) - 1, Number(day ?? dayOfYear));
  const exists = month ? date.getUTCMonth() === Number(month) - 1 : date.getUTCFullYear() === Number(year);
  return exists ? date.getTime() * 1000 : undefined;
}

/** Microseconds since 1970. Without a zone it is UTC, and second 60 is the next minute's 0. */
function parseIsoTime(text: string): number | undefined {
  const date = ISO_DATE.exec(text);
  const clock = date && ISO_CLOCK.exec(text.slice(date[0].length));
  if (!clock) return undefined;
  const field = (at: number) => Number(clock[at] ?? 0);
  const midnightUs = midnightOf(date);
  const secondOfDay = field(1) * 3600 + field(2) * 60 + field(3);
  if (midnightUs === undefined || field(2) > 59 || field(3) > 60 || secondOfDay > 86_400) return undefined;
  if (field(6) > 23 || field(7) > 59) return undefined;
  const zoneUs = (clock[5] === '-' ? -1 : 1) * (field(6) * 60 + field(7)) * MINUTE_US;
  const fractionUs = Math.round(Number(`0.${clock[4] ?? 0}`) * SECOND_US);
  return midnightUs + secondOfDay * SECOND_US + fractionUs - zoneUs;
}

interface Moment {
  flag: string;
  text: string;
  isFrame: boolean;
  value: number;
}

function momentOf({ flags }: Call, flag: string): Moment | undefined {
  const text = flags.get(flag);
  if (text === undefined) return undefined;
  const frame = parseNumber(text).value;
  const value = frame ?? parseIsoTime(text.trim());
  if (value === undefined) throw notATime(flag, text);
  if (frame !== undefined && frame < 0)
    throw new UsageError(`--${flag} ${text} is negative, but frames count from 0 and never back from the end.`);
  return { flag, text, isFrame: frame !== undefined, value };
}

function notATime(flag: string, text: string): UsageError {
  return new UsageError(
    `--${flag} "${text}" is not a time. Write it as 2024-03-01T12:00:00Z, or for a dirfile as a frame number such as 1000.`,
  );
}

/**
 * Checks both flags at once, so that a slip costs no scan. The function that it gives puts them on a recording's axis;
 * an end that was left open is infinite.
 */
export function windowFlags(
  call: Call,
  [from, to] = ['start-time', 'end-time'],
): (recording: Recording, clock: Clock) => Span | undefined {
  const [first, last] = [momentOf(call, from), momentOf(call, to)];
  const backwards = `--${to} must be later than --${from}.`;
  if (first && last && first.isFrame === last.isFrame && last.value <= first.value) throw new UsageError(backwards);
  return (recording, clock) => {
    if (!first && !last) return undefined;
    const start = first ? place(first, recording, clock) : -Infinity;
    const end = last ? place(last, recording, clock) : Infinity;
    if (end <= start) throw new UsageError(backwards);
    return { start, end };
  };
}

function place({ flag, text, isFrame, value }: Moment, recording: Recording, clock: Clock): number {
  const { axis, correction, name } = recording;
  if (axis === 'time') {
    if (isFrame) throw notATime(flag, text);
    return value;
  }
  if (axisOn(recording, clock) === 'time') return isFrame ? Math.round(correct(correction, value)) : value;
  if (isFrame) return value;
  if (correction.length === 0)
    throw new UsageError(`${name} has no channel that tells the time, so --${flag} takes a frame number.`);
  // Times are shown rounded to microseconds, and a sample at the very time must count.
  return uncorrect(correction, value - 0.5);
}
