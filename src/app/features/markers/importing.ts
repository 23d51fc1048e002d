import { create } from 'zustand';
import { holdsTimes } from '../../../io/typed/timeColumns';
import type { Marker } from '../../../model/marker';
import { axisOn } from '../../../model/recording';
import { intersects, type Span } from '../../../model/time';
import { contentIdOf } from '../../../model/visit';
import { counted, linesText, plainCount } from '../../../model/wording';
import { useLibrary } from '../../core/library/store';
import type { Outcome } from '../../core/base/outcomes';
import { currentFrame } from '../../core/view/frame';
import { MAX_MARKERS, type MarkerFile, type MarkerRows, parseMarkerCsv } from './markerCsv';
import { isOurOwn, readingText } from './reading';
import { markerOf, rowOf } from './rows';
import { newKey, putMarkers, removeMarkers, useMarkers } from './store';

export interface Import {
  name: string;
  file: MarkerFile;
  /** The markers that it gave when it was last read, by key. */
  added: (readonly [key: string, marker: Marker])[];
}

/** `waiting` are for the user to confirm or correct, one after the other. `last` can be read again in another way. */
export const useImports = create<{ waiting: (Import & { key: number })[]; last?: Import }>(() => ({ waiting: [] }));

let reviews = 0;

export function review(one: Import): void {
  useImports.setState(({ waiting }) => ({ waiting: [...waiting, { ...one, key: ++reviews }] }));
}

export function endReview(one: Import): void {
  useImports.setState(({ waiting }) => ({ waiting: waiting.filter((other) => other !== one) }));
}

function identityOf(marker: Marker): string {
  const { start, end, note } = rowOf(marker) ?? marker;
  return JSON.stringify([start, end, note.trim(), marker.recording && contentIdOf(marker.recording)]);
}

function isRecorded(span: Span): boolean {
  return useLibrary
    .getState()
    .recordings.some((one) => axisOn(one, 'utc') === 'time' && one.extent.utc && intersects(span, one.extent.utc));
}

/** A marker whose note the user has changed since is theirs, and stays. Gives how many went. */
function takeBack({ added }: Import): number {
  const { all } = useMarkers.getState();
  const keys = added.filter(([key, { note }]) => all.get(key)?.note === note).map(([key]) => key);
  removeMarkers(keys);
  return keys.length;
}

export function badLinesText({ badLines }: MarkerRows): string {
  return badLines.length > 0 ? `No time could be read in ${linesText(badLines)}.` : '';
}

/** Adds the markers of `file`, in place of those that an earlier reading of it gave. */
export function addMarkers(earlier: Import, file = earlier.file): Outcome {
  takeBack(earlier);
  const markers = file.rows.flatMap((row) => markerOf(row) ?? []);
  const known = new Set(
    [...useMarkers.getState().all.values()].flatMap((marker) => (marker ? identityOf(marker) : [])),
  );
  const fresh = markers.filter((marker) => !known.has(identityOf(marker)) && known.add(identityOf(marker)));
  const last: Import = { name: earlier.name, file, added: fresh.map((marker) => [newKey(), marker]) };
  const problem = putMarkers(last.added);
  const isOwn = isOurOwn(file.list);
  if (fresh.length > 0 && !isOwn) useImports.setState({ last });

  const outside = fresh.filter((marker) => marker.recording === undefined && !isRecorded(marker)).length;
  const sentences = [
    `${last.name}: ${counted(fresh.length, 'marker')} added.`,
    outside > 0 &&
      (useLibrary.getState().recordings.length > 0
        ? `Outside the time of what is open: ${plainCount(outside)}.`
        : 'Open a recording of that time to see them.'),
    markers.length > fresh.length && `Already there: ${plainCount(markers.length - fresh.length)}.`,
    file.rows.length > markers.length &&
      `In frames, which nothing plotted counts: ${plainCount(file.rows.length - markers.length)}.`,
    badLinesText(file),
    !isOwn && readingText(file.list, file.reading),
    problem,
  ];
  const undo = () => {
    if (useImports.getState().last === last) useImports.setState({ last: undefined });
    return `${counted(takeBack(last), 'marker')} of ${last.name} removed.`;
  };
  return { text: sentences.filter(Boolean).join(' '), undo: fresh.length > 0 ? undo : undefined };
}

function parseMarkerText(text: string): MarkerFile {
  return parseMarkerCsv(text, currentFrame().axis, (time) => isRecorded({ start: time, end: time }));
}

/** Whether most lines of a text have a date that is written as one. */
export function isMarkerList(text: string): boolean {
  const { rows, badLines, list, reading } = parseMarkerText(text);
  const isDated = list.columns.some((column) => holdsTimes(column) && reading.roles[column.index] === 'start');
  return rows.length > badLines.length && (isDated || reading.roles.filter((role) => role === 'start').length > 2);
}

/** Adds a list's markers at once if it can be read in only one way, and otherwise asks first. */
export function loadMarkerText(text: string, name: string): Outcome {
  const file = parseMarkerText(text);
  const { rows, list, doubts } = file;
  if (rows.length > MAX_MARKERS)
    throw new Error(`it has ${counted(rows.length, 'marker')}, and one file may have ${plainCount(MAX_MARKERS)}`);
  const one = { name, file, added: [] };
  if (rows.length > 0 && doubts.length === 0) return addMarkers(one);
  // Another choice of columns may yet give times.
  if (rows.length === 0 && !list.columns.some((column) => holdsTimes(column) && column.kind !== 'clock'))
    throw new Error('no line of it has a date and time, such as 2024-05-10 12:03:11');
  review(one);
  return { text: '' };
}
