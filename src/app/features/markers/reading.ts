import type { Column, List } from '../../../io/typed/columns';
import { isTime } from '../../../io/typed/table';
import { type DateOrder, parseOffset } from '../../../io/typed/time';
import {
  findTime,
  holdsTimes,
  isEndHeading,
  isLocalHeading,
  isMainHeading,
  statedZone,
  type TimeColumns,
} from '../../../io/typed/timeColumns';
import type { Axis } from '../../../model/time';
import { listed } from '../../../model/wording';

export type Role = 'start' | 'end' | 'note' | 'magnitude' | 'recording' | 'unused';

/** How a list is understood. The user can change it. */
export interface Reading {
  /** By column. */
  roles: Role[];
  order: DateOrder;
  /** The zone of the times that state none, such as `UTC` or `+02:00`. */
  zone: string;
  /** What plain numbers count in. */
  axis: Axis;
  /** Whether a number in a note comes with its column's heading. */
  labelsNumbers: boolean;
}

/** The likeliest headings first. They cover the lists of the USGS and of FDSN services. */
const NOTE_HEADINGS = 'note notes comment description label place eventlocationname region location name event'.split(
  ' ',
);

export function titleOf({ heading, index }: Column): string {
  return heading || `column ${index + 1}`;
}

export function titleText({ above }: List): string {
  return above.flatMap(({ cells }) => cells).join(' ');
}

export function columnsOf({ columns }: List, { roles }: Reading, role: Role): Column[] {
  return columns.filter(({ index }) => roles[index] === role);
}

const nameOf = ({ words }: Column) => words.join('');
export const named = (columns: readonly Column[], pattern: RegExp) =>
  columns.find((column) => pattern.test(nameOf(column)));
const isNoteHeading = (column: Column) => NOTE_HEADINGS.includes(nameOf(column));
const magnitudeOf = (columns: readonly Column[]) => named(columns, /^mag(nitude)?$/);

/** An earthquake catalogue has many columns for its own bookkeeping. */
export function isCatalogue(columns: readonly Column[]): boolean {
  return magnitudeOf(columns) !== undefined && named(columns, /^lat(itude)?$/) !== undefined;
}

export function isOurOwn({ columns }: List): boolean {
  return columns.map(nameOf).join() === 'start,end,note,recording';
}

/** A number in a note keeps its heading, as in `Depth 10`, unless the column is headed as a note. */
export function isBareNumber(column: Column): boolean {
  return column.kind === 'number' && column.heading !== '' && !isNoteHeading(column);
}

function findStart(columns: readonly Column[], axis: Axis): TimeColumns {
  const frames = columns.find(({ kind }) => axis === 'frames' && kind === 'number');
  // A note may be a time too.
  const choices = [findTime(columns.filter((column) => !isNoteHeading(column))), findTime(columns)];
  return choices.find(({ size }) => size > 0) ?? new Map(frames ? [[frames, undefined]] : []);
}

/** Where no heading says what they are, times right after the start are the end. */
function findUnnamedEnd(start: readonly Column[], columns: readonly Column[], axis: Axis): TimeColumns {
  const after = Math.max(...start.map(({ index }) => index)) + 1;
  const [next, second] = columns.slice(after);
  if (!next || start.some(isMainHeading) || isLocalHeading(next)) return new Map();
  if (holdsTimes(next)) return findTime(next.kind === 'date' && second?.kind === 'clock' ? [next, second] : [next]);
  const fits = (!next.heading && next.sample.some(isTime)) || (axis === 'frames' && next.kind === 'number');
  return new Map(fits ? [[next, undefined]] : []);
}

function findNotes(rest: readonly Column[], columns: readonly Column[]): Column[] {
  const known = NOTE_HEADINGS.flatMap((name) => rest.filter((column) => nameOf(column) === name));
  if (isCatalogue(columns) && known[0]) return [known[0]];
  const filled = rest.filter(({ kind, heading }) =>
    heading ? kind === 'text' || kind === 'number' : kind !== 'blank',
  );
  const texts = filled.filter((column) => !isBareNumber(column));
  if (texts.length + known.length > 0 || magnitudeOf(columns)) return [...texts, ...known];
  return filled.filter((column) => !/^(lat|lon|depth|elev)/.test(nameOf(column)));
}

/** Guesses what each column holds. The order of day and month is decided later. */
export function guessReading(list: List, axis: Axis): Reading {
  const { columns } = list;
  const [magnitude, recording] = [magnitudeOf(columns), named(columns, /^recording$/)];
  const free = columns.filter((column) => column !== magnitude && column !== recording);
  const start = findStart(
    free.filter((column) => !isEndHeading(column)),
    axis,
  );
  const starts = [...start.keys()];
  const namedEnd = findTime(free.filter(isEndHeading));
  const end = namedEnd.size > 0 ? namedEnd : findUnnamedEnd(starts, columns, axis);
  const rest = free.filter((column) => !start.has(column) && !end.has(column));
  // Where not even the time has a usual heading, no heading is trusted, and the rest of the row is the note.
  const isPlain = !columns.some(isMainHeading) && [...start.values()].every((field) => !field);
  const notes = isPlain
    ? columns.filter((column) => !(column.heading && holdsTimes(column)))
    : findNotes(rest, columns);
  const roleOf = (column: Column): Role => {
    if (start.has(column)) return 'start';
    if (end.has(column) || (column.kind === 'blank' && isEndHeading(column))) return 'end';
    if (notes.includes(column)) return 'note';
    return column === magnitude ? 'magnitude' : column === recording ? 'recording' : 'unused';
  };
  const zone = statedZone([...starts.map(titleOf), titleText(list)].join(' ')) ?? 'UTC';
  return { roles: columns.map(roleOf), order: 'month', zone, axis, labelsNumbers: !isPlain };
}

/** `Time from Date and Arrival time; note from Phase; Depth left out.` */
export function readingText(list: List, reading: Reading): string {
  const titles = (...roles: Role[]) =>
    roles.flatMap((role) =>
      columnsOf(list, reading, role)
        .filter(({ kind }) => kind !== 'blank')
        .map(titleOf),
    );
  const [end, note, unused] = [titles('end'), titles('magnitude', 'note'), titles('unused')];
  const parts = [
    `Time from ${listed(titles('start'))}${parseOffset(reading.zone) ? `, in ${reading.zone}` : ''}`,
    end.length > 0 && `end from ${listed(end)}`,
    note.length > 0 && `note from ${listed(note)}`,
    unused.length > 0 && `${listed(unused, 4)} left out`,
  ];
  return `${parts.filter(Boolean).join('; ')}.`;
}
