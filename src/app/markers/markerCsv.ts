import { textCell } from '../../export/campaignCsv';
import { LONGEST_NOTE } from '../../model/marker';
import { type Axis, isoTime, type Span } from '../../model/time';
import { type CsvRow, csvRows } from './csvCells';
import { type DateOrder, hasTimeOfDay, plainNumberIn, serialTime, sheetTime } from './sheetTime';

/** A marker as a file has it: in UTC, or in frames. */
export interface MarkerRow extends Span {
  axis: Axis;
  note: string;
  recording?: string;
}

export interface MarkerFile {
  rows: MarkerRow[];
  /** The lines that hold no time that can be read. */
  badLines: number[];
  /** Set if the dates could be read either way round, to the way they were. */
  guessed?: DateOrder;
}

/** Headings by their letters and digits, the likeliest first. They take in the lists of the USGS and of FDSN services. */
const HEADINGS = {
  start: [
    'start',
    'starttime',
    'time',
    'origintime',
    'datetime',
    'timestamp',
    'origin',
    'begin',
    'from',
    'frame',
    'date',
  ],
  date: ['date'],
  end: ['end', 'endtime', 'stop', 'to'],
  note: [
    'note',
    'notes',
    'comment',
    'description',
    'label',
    'place',
    'eventlocationname',
    'region',
    'location',
    'name',
    'event',
  ],
  magnitude: ['mag', 'magnitude'],
  recording: ['recording'],
};

type Columns = Partial<Record<keyof typeof HEADINGS, number>>;

/** The mark at its start tells spreadsheets that it is UTF-8. They leave ISO times as text, so no digit is lost. */
export function markerCsv(rows: readonly MarkerRow[]): string {
  const lines = rows.map(({ start, end, axis, note, recording = '' }) => {
    const text = (time: number) => (axis === 'time' ? isoTime(time) : `frame ${time}`);
    return [text(start), end > start ? text(end) : '', textCell(note), textCell(recording)].join(',');
  });
  return `\ufeff${['start,end,note,recording', ...lines].join('\r\n')}\r\n`;
}

function isMoment(text: string): boolean {
  return /^frame\s+-?\d/i.test(text) || (sheetTime(text, 'day') ?? sheetTime(text, 'month')) !== undefined;
}

function namedColumns({ cells }: CsvRow): Columns {
  const names = cells.map((cell) => cell.toLowerCase().replace(/utc|gmt|[^a-z\d]/g, ''));
  const find = (known: string[]) => known.map((name) => names.indexOf(name)).find((index) => index >= 0);
  return Object.fromEntries(Object.entries(HEADINGS).map(([column, known]) => [column, find(known)]));
}

/** Without known headings, the first time in a row is the start, a time right after it the end, and the rest the note. */
function unnamedFields({ cells }: CsvRow, axis: Axis) {
  const isPlace = (text = '') => isMoment(text) || (axis === 'frames' && plainNumberIn(text) !== undefined);
  const rest = [...cells];
  const at = rest.findIndex(isPlace);
  const take = () => {
    const split = !hasTimeOfDay(rest[at]!) && /^\d\d?:\d\d/.test(rest[at + 1] ?? '');
    return rest.splice(at, split ? 2 : 1).join(' ');
  };
  const start = at < 0 ? '' : take();
  const end = at >= 0 && isPlace(rest[at]) ? take() : '';
  return { start, end, note: rest.filter(Boolean).join(', '), recording: '' };
}

function namedFields({ cells }: CsvRow, columns: Columns) {
  const cell = (column: keyof Columns) => cells[columns[column] ?? -1] ?? '';
  const dated = (time: string) => (/^\d\d?:\d\d/.test(time) ? `${cell('date')} ${time}` : time);
  const note = [cell('magnitude') && `M ${cell('magnitude')}`, cell('note')].filter(Boolean).join(' ');
  return { start: dated(cell('start')), end: dated(cell('end')), note, recording: cell('recording') };
}

/** Takes back the apostrophes that keep a spreadsheet from reading text as a formula. */
function unguarded(text: string): string {
  return text.replace(/(^|[;\t\r\n]\s*)'(?=\s*[=+\-@])/g, '$1');
}

/**
 * Reads our own files, also after a spreadsheet has saved them, and lists of earthquakes. Bare numbers count in `axis`.
 * Dates that fit either way round are read so that more of them are `expected`.
 */
export function parseMarkerCsv(text: string, axis: Axis, expected: (time: number) => boolean): MarkerFile {
  // FDSN services put a hash before their headings.
  const all = csvRows(text).filter(
    (row) => !row.cells[0]!.startsWith('#') || namedColumns(row).start !== undefined || row.cells.some(isMoment),
  );
  const columns = all[0] && !all[0].cells.some(isMoment) ? namedColumns(all[0]) : undefined;
  const named = columns?.start !== undefined;
  const records = all
    .slice(named || (columns && all[0]!.cells.every((cell) => !/^-?\d/.test(cell))) ? 1 : 0)
    .map((row) => ({ line: row.line, ...(named ? namedFields(row, columns) : unnamedFields(row, axis)) }));

  const read = (order: DateOrder): MarkerFile => {
    const moment = (cell: string): { time?: number; axis: Axis } => {
      const frame =
        axis === 'frames' || /^frame/i.test(cell) ? plainNumberIn(cell.replace(/^frame\s+/i, '')) : undefined;
      return frame === undefined
        ? { time: sheetTime(cell, order) ?? serialTime(cell), axis: 'time' }
        : { time: frame, axis: 'frames' };
    };
    const file: MarkerFile = { rows: [], badLines: [] };
    for (const { line, start, end, note, recording } of records) {
      const [from, to] = [moment(start), moment(end || start)];
      if (from.time === undefined || to.time === undefined || from.axis !== to.axis) file.badLines.push(line);
      else
        file.rows.push({
          start: Math.min(from.time, to.time),
          end: Math.max(from.time, to.time),
          axis: from.axis,
          note: unguarded(note).slice(0, LONGEST_NOTE),
          recording: unguarded(recording) || undefined,
        });
    }
    return file;
  };
  const [byDay, byMonth] = [read('day'), read('month')];
  if (byDay.rows.length !== byMonth.rows.length) return byDay.rows.length > byMonth.rows.length ? byDay : byMonth;
  if (JSON.stringify(byDay) === JSON.stringify(byMonth)) return byDay;
  const hits = ({ rows }: MarkerFile) => rows.filter(({ start }) => expected(start)).length;
  return hits(byDay) > hits(byMonth) ? { ...byDay, guessed: 'day' } : { ...byMonth, guessed: 'month' };
}
