import { textCell } from '../../../export/campaignCsv';
import { type Column, type List, listOf } from '../../../io/typed/columns';
import { parseNumber } from '../../../io/typed/number';
import { isNumber, isTime, parseTable } from '../../../io/typed/table';
import { endOf, parseOffset, timeOf, type TimeParts } from '../../../io/typed/time';
import { joinTimeCells } from '../../../io/typed/timeCells';
import { findTime, isTimeHeading } from '../../../io/typed/timeColumns';
import { MAX_NOTE_LENGTH } from '../../../model/marker';
import { type Axis, isoTime, type Span } from '../../../model/time';
import { linesText, plainCount } from '../../../model/wording';
import { columnDoubts } from './doubts';
import { columnsOf, guessReading, isBareNumber, type Reading } from './reading';

/** The browser's storage has room for a few times this many, beside the campaign. */
export const MAX_MARKERS = 5000;
/** The limit on lines, counting titles, comments and lines that cannot be read. */
const MAX_ROWS = 4 * MAX_MARKERS;

/** A marker as a file has it: in UTC, or in frames. */
export interface MarkerRow extends Span {
  axis: Axis;
  note: string;
  recording?: string;
}

export interface MarkerRows {
  rows: MarkerRow[];
  /** The lines that hold no time that can be read. */
  badLines: number[];
  /** Those that have a date alone, and so lie at midnight. */
  midnightLines: number[];
}

export interface MarkerFile extends MarkerRows {
  list: List;
  reading: Reading;
  /** A sentence on each guess, which the user should confirm. */
  doubts: string[];
}

/** The byte order mark tells spreadsheets that it is UTF-8. They leave ISO times as text, so no digit is lost. */
export function markerCsv(rows: readonly MarkerRow[]): string {
  const lines = rows.map(({ start, end, axis, note, recording = '' }) => {
    const text = (time: number) => (axis === 'time' ? isoTime(time) : `frame ${time}`);
    return [text(start), end > start ? text(end) : '', textCell(note), textCell(recording)].join(',');
  });
  return `\ufeff${['start,end,note,recording', ...lines].join('\r\n')}\r\n`;
}

/** Takes back the apostrophes that keep a spreadsheet from reading text as a formula. */
function withoutFormulaGuards(text: string): string {
  return text.replace(/(^|[;\t\r\n]\s*)'(?=\s*[=+\-@])/g, '$1');
}

function frameOf(texts: readonly string[], axis: Axis): number | undefined {
  const [, word, digits = ''] = /^(frame\s+)?(.*)$/is.exec(texts[0] ?? '') ?? [];
  return texts.length === 1 && (word || axis === 'frames') ? parseNumber(digits, 'decimal').value : undefined;
}

function timesOf(from: TimeParts | undefined, to: TimeParts | undefined, zoneOffset: number | undefined): number[] {
  const offset = from?.offset ?? zoneOffset;
  const start = from && timeOf({ ...from, offset });
  return start === undefined || !to ? [] : [start, endOf({ ...to, offset: to.offset ?? offset }, start)];
}

export function readMarkers(list: List, reading: Reading): MarkerRows {
  const { order, axis, labelsNumbers } = reading;
  const having = (role: Reading['roles'][number]) => columnsOf(list, reading, role);
  const [starts, ends, notes, magnitudes, [recording]] = [
    having('start'),
    having('end'),
    having('note'),
    having('magnitude'),
    having('recording'),
  ];
  const fields = new Map([...findTime(starts), ...findTime(ends)]);
  const zoneOffset = parseOffset(reading.zone);
  const read: MarkerRows = { rows: [], badLines: [], midnightLines: [] };

  for (const { line, cells } of list.rows) {
    const textOf = (column: Column | undefined) => cells[column?.index ?? -1] ?? '';
    // Without headings, a row that has no end may have its note in that place.
    const strays = ends.filter(
      (end) => !end.heading && !isTime(textOf(end)) && !(axis === 'frames' && isNumber(textOf(end))),
    );
    const ownEnds = ends.some((end) => textOf(end) && !strays.includes(end)) ? ends : starts;
    const [startFrame, endFrame] = [starts, ownEnds].map((columns) => frameOf(columns.map(textOf), axis));
    const [from, to] = [starts, ownEnds].map((columns) =>
      joinTimeCells(
        columns.map((column) => ({ text: textOf(column), field: fields.get(column) })),
        order,
      ),
    );
    const isFrames = startFrame !== undefined;
    const [start, end] = isFrames ? [startFrame, endFrame] : timesOf(from, to, zoneOffset);
    if (start === undefined || end === undefined) {
      read.badLines.push(line);
      continue;
    }
    if (!isFrames && from?.ofDay === undefined) read.midnightLines.push(line);

    const noteOf = (column: Column) =>
      `${labelsNumbers && isBareNumber(column) ? `${column.heading} ` : ''}${withoutFormulaGuards(textOf(column))}`;
    const note = [
      ...magnitudes.filter(textOf).map((column) => `M ${textOf(column)}`),
      list.columns
        .filter((column) => (notes.includes(column) || strays.includes(column)) && textOf(column))
        .map(noteOf)
        .join(', '),
    ];
    read.rows.push({
      start: Math.min(start, end),
      end: Math.max(start, end),
      axis: isFrames ? 'frames' : 'time',
      note: note.filter(Boolean).join(' ').slice(0, MAX_NOTE_LENGTH),
      recording: withoutFormulaGuards(textOf(recording)) || undefined,
    });
  }
  return read;
}

/**
 * Reads our own files, also after a spreadsheet has saved them, and other people's lists. Bare numbers count in `axis`.
 * For dates that fit either way round, it proposes the way in which more of them are `expected`.
 */
export function parseMarkerCsv(text: string, axis: Axis, expected: (time: number) => boolean): MarkerFile {
  const table = parseTable(text, MAX_ROWS);
  if (table.length === MAX_ROWS)
    throw new Error(
      `it has ${plainCount(MAX_ROWS)} rows or more, and one file may have ${plainCount(MAX_MARKERS)} markers`,
    );
  const list = listOf(table, isTimeHeading);
  const guess = guessReading(list, axis);
  const readAs = (order: Reading['order']) => {
    const reading = { ...guess, order };
    return { reading, ...readMarkers(list, reading) };
  };
  const [byMonth, byDay] = [readAs('month'), readAs('day')];
  const hits = ({ rows }: MarkerRows) => rows.filter(({ start }) => expected(start)).length;
  const isHeadedByDay = list.columns.some(({ heading }) => /\bdd?[-/]mm?\b/i.test(heading));
  const dayIsBetter =
    (byDay.rows.length - byMonth.rows.length || Number(isHeadedByDay) || hits(byDay) - hits(byMonth)) > 0;
  const [best, other] = dayIsBetter ? [byDay, byMonth] : [byMonth, byDay];
  const otherBad = new Set(other.badLines);
  const isMixed = best.badLines.some((line) => !otherBad.has(line));
  const fitsBoth = best.rows.length === other.rows.length && JSON.stringify(best.rows) !== JSON.stringify(other.rows);
  const doubts = [
    ...columnDoubts(list, guess),
    isMixed && 'Some dates have the day first, and others the month.',
    fitsBoth && !isMixed && 'The dates fit with the day or with the month first.',
    best.midnightLines.length > 0 &&
      `No time of day was found in ${linesText(best.midnightLines)}, so midnight would be taken.`,
  ].filter((doubt) => typeof doubt === 'string');
  return { ...best, list, doubts };
}
