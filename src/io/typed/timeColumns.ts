import type { Column, ColumnKind } from './columns';
import { parseOffset } from './time';
import type { TimeField } from './timeCells';

/** The columns that together give a time, each with the part that it has to itself, if any. */
export type TimeColumns = Map<Column, TimeField | undefined>;

/** Whole headings of the time that a row is about, the likeliest first. */
const MAIN_HEADINGS = 'start starttime time origintime datetime timestamp origin begin from frame date'.split(' ');
const TIME_WORD =
  /^(start|begin|from|origin|onset|arrival|frame|epoch|utc?|gmt|hhmm(ss)?|hora|heure|fecha|dat(e|um).*|.*(time|zeit)|timestamp)$/;
const END_WORD = /^(end(e|time|date)?|stop(time)?|finish|until|to|bis)$/;
const DURATION_WORD = /^(dur|duration|length|elapsed|travel|dauer|residual|error|offset|zone)$/;
const LOCAL_WORD = /^(local(time)?|lt|ship|ortszeit|mes?z|[cew]es?t|(a[ecw]?|ak|nz|[bchijkmnep])[sd]t)$/;
const DATE_WORD = /^(date|datum|fecha)$/;
const IDLE_WORD = /^(start|begin|origin|utc|gmt|of)$/;
/** By the rest of a heading. A column `mm` may be either month or minute. */
const FIELD_HEADINGS: Record<Exclude<TimeField, 'half' | 'zone'>, RegExp> = {
  year: /^(year|yr|y+|jahr)$/,
  month: /^(month|mon?|mm?|monat)$/,
  day: /^(day|dy|dd?|tag)$/,
  dayOfYear: /^(doy|dayyear|j(ul(ian)?)?day|jd|day)$/,
  hour: /^(hours?|hr|hh?|stunde)$/,
  minute: /^(minutes?|min?|mn|mm?)$/,
  second: /^(seconds?|secs?|ss?|sekunde)$/,
};
/** By their cells, where they stand in this order. */
const FIELD_RANGES = [
  ['year', 1900, 2100],
  ['month', 1, 12],
  ['day', 1, 31],
  ['hour', 0, 24],
  ['minute', 0, 59],
  ['second', 0, 61],
] as const;

const has = ({ words }: Pick<Column, 'words'>, pattern: RegExp) => words.some((word) => pattern.test(word));

export const isEndHeading = (column: Column) => has(column, END_WORD);
export const isLocalHeading = (column: Column) => has(column, LOCAL_WORD);
export const isUtcHeading = (column: Column) => has(column, /^(utc?|gmt)$/);

/** As in `Time (UTC+2)` or `Time (+02:00)`. */
export function statedZone(text: string): string | undefined {
  const zone = /((UTC|GMT) ?|(?<=\())[+-] ?\d\d?(:?\d\d)?/i.exec(text.replaceAll('−', '-'))?.[0].replaceAll(' ', '');
  return zone && parseOffset(zone) ? zone : undefined;
}

export function isTimeHeading(words: string[]): boolean {
  return (has({ words }, TIME_WORD) && !has({ words }, DURATION_WORD)) || FIELD_HEADINGS.year.test(words.join(''));
}

export function holdsTimes(column: Column): boolean {
  return ['moment', 'date', 'clock'].includes(column.kind) && !has(column, DURATION_WORD);
}

export function isMainHeading(column: Column): boolean {
  return mainRank(column) >= 0;
}

function mainRank({ words }: Column): number {
  return MAIN_HEADINGS.indexOf(words.join('').replace(/utc|gmt/g, ''));
}

/** Lower is likelier to be the time that is wanted. */
function rankOf(column: Column): number {
  const last = MAIN_HEADINGS.length;
  if (isLocalHeading(column)) return last + 2;
  if (isMainHeading(column)) return mainRank(column) - Number(isUtcHeading(column)) / 2;
  return isTimeHeading(column.words) ? last - Number(isUtcHeading(column)) / 2 : last + 1;
}

/** Those of `fields` that have a heading, as far as the first that has none. */
function namedFields(columns: readonly Column[], fields: readonly (keyof typeof FIELD_HEADINGS)[]): TimeColumns {
  const found: TimeColumns = new Map();
  const nameOf = ({ words }: Column) => words.filter((word) => !IDLE_WORD.test(word) && !END_WORD.test(word)).join('');
  for (const field of fields) {
    const column = columns.find((one) => !found.has(one) && FIELD_HEADINGS[field].test(nameOf(one)));
    if (!column) break;
    found.set(column, field);
  }
  return found;
}

function unnamedFields(columns: readonly Column[]): TimeColumns | undefined {
  for (const first of columns.keys()) {
    const found: TimeColumns = new Map();
    for (const [i, [field, min, max]] of FIELD_RANGES.entries()) {
      const column = columns[first + i];
      const digits = field === 'second' ? /^\d+([.,]\d+)?$/ : /^\d+([.,]0+)?$/;
      const fits = (cell: string) => digits.test(cell) && parseInt(cell) >= min && parseInt(cell) <= max;
      if (column?.kind !== 'number' || !column.sample.every(fits)) break;
      found.set(column, field);
    }
    // One number after a date is more likely a count than an hour.
    if (found.size >= 3) return found.size === 4 ? new Map([...found].slice(0, 3)) : found;
  }
  return undefined;
}

const alone = (column: Column | undefined): TimeColumns | undefined => column && new Map([[column, undefined]]);

function holding(kinds: readonly ColumnKind[], columns: readonly Column[]): Column | undefined {
  return columns.find((column) => holdsTimes(column) && kinds.includes(column.kind));
}

/** Columns whose headings say that they hold times, but whose cells are plain numbers or in an unknown spelling. */
function calledTimes(columns: readonly Column[]): Column[] {
  const isCalled = (column: Column) => isTimeHeading(column.words) || isEndHeading(column);
  return columns.filter((one) => isCalled(one) && !holdsTimes(one) && one.sample.some((cell) => /\d/.test(cell)));
}

function findDate(columns: readonly Column[], ranked: readonly Column[]): TimeColumns | undefined {
  const fields = (...wanted: (keyof typeof FIELD_HEADINGS)[]) => {
    const found = namedFields(columns, wanted);
    return found.size === wanted.length ? found : undefined;
  };
  const called = calledTimes(ranked);
  const dated = holding(['moment', 'date'], ranked);
  // A date with no time of day beside it gives way to a column that has both.
  const best = dated?.kind === 'date' && !holding(['clock'], ranked) ? (holding(['moment'], ranked) ?? dated) : dated;
  // A catalogue's time of last change must not stand in for a `time` that is a plain number.
  const isOutranked = best && called.some(isMainHeading) && !isTimeHeading(best.words);
  return (
    alone(isOutranked ? undefined : best) ??
    fields('year', 'month', 'day') ??
    fields('year', 'dayOfYear') ??
    (called.some(isMainHeading) ? undefined : unnamedFields(columns)) ??
    alone(called.find((column) => has(column, DATE_WORD)) ?? called[0])
  );
}

function findClock(columns: readonly Column[], ranked: readonly Column[]): TimeColumns | undefined {
  const clock = holding(['clock'], ranked);
  if (clock) {
    const lacksSeconds = clock.sample.every((cell) => /^\d\d?:\d\d$/.test(cell));
    const seconds = columns.filter(({ kind, heading }) => lacksSeconds && kind === 'number' && heading.length > 1);
    return new Map([[clock, undefined], ...namedFields(seconds, ['second'])]);
  }
  const fields = namedFields(columns, ['hour', 'minute', 'second']);
  // In a catalogue, a lone `h` is the depth.
  const isClock = fields.size > 1 || [...fields.keys()].some(({ heading }) => heading.length > 1);
  return isClock ? fields : alone(calledTimes(ranked)[0]);
}

/** Goes by the cells first, and by the headings where those leave a choice. Empty if there is no time. */
export function findTime(columns: readonly Column[]): TimeColumns {
  const ranked = columns.toSorted((a, b) => rankOf(a) - rankOf(b));
  const found: TimeColumns = findDate(columns, ranked) ?? new Map();
  const rest = (all: readonly Column[]) => all.filter((column) => !found.has(column));
  const needsClock = [...found].every(([column, field]) =>
    field ? field !== 'hour' : column.kind === 'date' || (column.kind !== 'moment' && has(column, DATE_WORD)),
  );
  const clock = needsClock ? findClock(rest(columns), rest(ranked)) : undefined;
  for (const [column, field] of clock ?? []) found.set(column, field);
  for (const field of found.size > 0 ? (['half', 'zone'] as const) : []) {
    const column = rest(columns).find(({ kind }) => kind === field);
    if (column) found.set(column, field);
  }
  return found;
}
