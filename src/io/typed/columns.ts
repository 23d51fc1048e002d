import { isNumber, isTime, type TableRow } from './table';
import { parseOffset, parseTimeParts } from './time';

/** What most cells of a column hold. A `moment` is a date with a time of day, or a frame, and a `clock` a time of day alone. */
export type ColumnKind = 'moment' | 'date' | 'clock' | 'zone' | 'half' | 'number' | 'text' | 'blank';

export interface Column {
  index: number;
  /** As it is written. Empty without one. */
  heading: string;
  /** Those of the heading, in small letters: `originTime_UTC` has origin, time and utc. */
  words: string[];
  kind: ColumnKind;
  /** Its first cells that are not blank. */
  sample: string[];
}

export interface List {
  /** The title and whatever else stands above the headings. */
  above: TableRow[];
  columns: Column[];
  rows: TableRow[];
}

const MAX_TITLE_ROWS = 50;
const MAX_HEADING_WORDS = 6;
const MAX_COLUMNS = 100;
const SAMPLE_CELLS = 200;

function wordsOf(heading: string): string[] {
  const spaced = heading.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

function kindOfCell(cell: string): ColumnKind {
  if (isNumber(cell)) return 'number';
  const parts = parseTimeParts(cell, 'day') ?? parseTimeParts(cell, 'month');
  // Databases write a date alone as its midnight.
  if (parts) return parts.midnight === undefined ? 'clock' : parts.ofDay ? 'moment' : 'date';
  if (isTime(cell)) return 'moment';
  // A lone Z is more likely the vertical component than the time zone.
  if (cell.length > 1 && parseOffset(cell) !== undefined) return 'zone';
  return /^[AP]M$/i.test(cell) ? 'half' : 'text';
}

function kindOf(sample: readonly string[]): ColumnKind {
  const kinds = sample.map(kindOfCell);
  const isMostly = (...wanted: ColumnKind[]) =>
    2 * kinds.filter((kind) => wanted.includes(kind)).length >= kinds.length;
  if (kinds.length === 0) return 'blank';
  if (isMostly('moment', 'date', 'clock'))
    return (['clock', 'moment'] as const).find((kind) => kinds.includes(kind)) ?? 'date';
  return (['text', 'number', 'zone', 'half'] as const).find((kind) => isMostly(kind)) ?? 'text';
}

/** The fullest row that has a known heading, or else the row above the first that has a time or a number. */
function headingRow(rows: readonly TableRow[], isKnown: (words: string[]) => boolean): TableRow | undefined {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const fullness = ({ cells }: TableRow) => cells.filter(Boolean).length;
  const isHeading = (words: string[]) => words.length <= MAX_HEADING_WORDS && isKnown(words);
  const hasValue = ({ cells }: TableRow) => cells.some((cell) => isTime(cell) || isNumber(cell));
  const known = top.filter(({ cells }) => !cells.some(isTime) && cells.map(wordsOf).some(isHeading));
  const first = top.findIndex(hasValue);
  // Further down, a word such as "time" may stand in a note, in a row whose time is mistyped.
  const early = known.filter((row) => first < 0 || top.indexOf(row) <= first).reverse();
  const fullest = (early.length > 0 ? early : known).sort((a, b) => fullness(b) - fullness(a))[0];
  const above = top[first - 1];
  return fullest ?? (above?.cells[0]!.startsWith('#') && fullness(above) === 1 ? undefined : above);
}

/** Without headings, one row may have date and time of day in one cell, and the next in two. */
function withWholeTimes({ line, cells }: TableRow): TableRow {
  const isSplit = (at: number) =>
    isTime(cells[at] ?? '') && !cells[at]!.includes(':') && /^\d\d?:\d/.test(cells[at + 1] ?? '');
  return {
    line,
    cells: cells.flatMap((cell, i) => (isSplit(i) ? `${cell} ${cells[i + 1]}` : isSplit(i - 1) ? [] : cell)),
  };
}

/** Tells title, headings and comments from the rows of a table. `isKnown` says which headings the caller looks for. */
export function listOf(table: readonly TableRow[], isKnown: (words: string[]) => boolean): List {
  const headings = headingRow(table, isKnown);
  const at = headings ? table.indexOf(headings) : -1;
  const body = table.slice(at + 1).filter(({ cells }) => !cells[0]!.startsWith('#') || cells.some(isTime));
  const rows = headings ? body : body.map(withWholeTimes);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  if (width > MAX_COLUMNS) throw new Error(`it has over ${MAX_COLUMNS} columns`);
  const columns = Array.from({ length: width }, (_, index) => {
    const heading = headings?.cells[index]?.replace(/^#\s*/, '') ?? '';
    const sample = rows.flatMap(({ cells }) => cells[index] || []).slice(0, SAMPLE_CELLS);
    return { index, heading, words: wordsOf(heading), kind: kindOf(sample), sample };
  });
  return { above: table.slice(0, Math.max(0, at)), columns, rows };
}
