import { type Marker, markerSpan, ownSpan } from '../../model/marker';
import { axisOn } from '../../model/recording';
import { intersects, type Span } from '../../model/time';
import { counted, listed, plainCount } from '../../model/wording';
import { pickText, saveText } from '../health/files';
import { findRecording, useLibrary } from '../library/store';
import { notify } from '../shell/notices';
import { currentFrame } from '../view/frame';
import { markerCsv, type MarkerRow, parseMarkerCsv } from './markerCsv';
import { newKey, putMarkers, type ShownMarker, useMarkers } from './store';

/** The browser's storage has room for a few times this many, beside the campaign. */
const MOST_IMPORTED = 5000;

/** In UTC, or in frames where its recording knows no time. Undefined if that recording is not open. */
function rowOf(marker: Marker): MarkerRow | undefined {
  if (marker.recording === undefined) return { ...marker, axis: 'time' };
  const recording = findRecording(marker.recording);
  return recording && { ...marker, ...markerSpan(marker, recording, 'utc'), axis: axisOn(recording, 'utc') };
}

export function exportMarkers(shown: readonly ShownMarker[]): void {
  const [first, ...others] = currentFrame().recordings;
  const name = first && others.length === 0 ? `${first.site.station ?? first.name} markers` : 'markers';
  saveText(name, 'csv', 'text/csv', markerCsv(shown.flatMap(({ marker }) => rowOf(marker) ?? [])));
}

/** A row goes to the recording that it names if that is open. Otherwise times go to all, and frames to the one plotted. */
function markerOf({ start, end, axis, note, recording: id }: MarkerRow): Marker | undefined {
  const named = findRecording(id);
  if (axis === 'time')
    return named && axisOn(named, 'utc') === 'time'
      ? { recording: named.id, ...ownSpan({ start, end }, named, 'utc'), note }
      : { start, end, note };
  const counting = [named, ...currentFrame().recordings].find((recording) => recording?.axis === 'frames');
  return counting && { recording: counting.id, start, end, note };
}

function identityOf(marker: Marker, recording = marker.recording): string {
  const { start, end, note } = rowOf(marker) ?? marker;
  return JSON.stringify([start, end, note, recording]);
}

function isRecorded(span: Span): boolean {
  return useLibrary
    .getState()
    .recordings.some((one) => axisOn(one, 'utc') === 'time' && one.extent.utc && intersects(span, one.extent.utc));
}

function takeMarkers(text: string, name: string): string {
  const expected = (time: number) => isRecorded({ start: time, end: time });
  const { rows, badLines, guessed } = parseMarkerCsv(text, currentFrame().axis, expected);
  if (rows.length === 0) throw new Error('no line of it has a date and time, such as 2024-05-10 12:03:11');
  if (rows.length > MOST_IMPORTED)
    throw new Error(`it has ${counted(rows.length, 'marker')}, and one file may have ${plainCount(MOST_IMPORTED)}`);
  const markers = rows.flatMap((row) => markerOf(row) ?? []);
  const known = new Set(
    [...useMarkers.getState().all.values()].flatMap((marker) => (marker ? identityOf(marker) : [])),
  );
  const fresh = markers.filter((marker) => !known.has(identityOf(marker)) && known.add(identityOf(marker)));
  const problem = putMarkers(fresh.map((marker) => [newKey(), marker]));
  const outside = fresh.filter((marker) => marker.recording === undefined && !isRecorded(marker)).length;
  const sentences = [
    `${name}: ${counted(fresh.length, 'marker')} added.`,
    outside > 0 && `Outside the time of what is open: ${plainCount(outside)}.`,
    markers.length > fresh.length && `Already there: ${plainCount(markers.length - fresh.length)}.`,
    rows.length > markers.length &&
      `In frames, which nothing plotted counts: ${plainCount(rows.length - markers.length)}.`,
    badLines.length > 0 &&
      `No time could be read in line${badLines.length > 1 ? 's' : ''} ${listed(badLines.map(String), 5)}.`,
    guessed && `Dates were read with the ${guessed} first.`,
    problem,
  ];
  return sentences.filter(Boolean).join(' ');
}

export function importMarkers(): void {
  pickText(takeMarkers, notify, true, '.csv,.tsv,.txt');
}
