import { type Marker, markerSpan, ownSpan } from '../../../model/marker';
import { axisOn } from '../../../model/recording';
import { findVisit } from '../../core/library/visits';
import { currentFrame } from '../../core/view/frame';
import type { MarkerRow } from './markerCsv';
import { recordingOf } from './store';

/** In UTC, or in frames where its recording knows no time. Undefined if that recording is not open. */
export function rowOf(marker: Marker): MarkerRow | undefined {
  if (marker.recording === undefined) return { ...marker, axis: 'time' };
  const recording = recordingOf(marker);
  return recording && { ...marker, ...markerSpan(marker, recording, 'utc'), axis: axisOn(recording, 'utc') };
}

/** A row goes to the recording that it names if that is open. Otherwise times go to all, and frames to the one plotted. */
export function markerOf({ start, end, axis, note, recording: id }: MarkerRow): Marker | undefined {
  const named = id ? findVisit({ id, span: axis === 'time' ? { start, end: start } : undefined }) : undefined;
  if (axis === 'time')
    return named && axisOn(named, 'utc') === 'time'
      ? { recording: named.id, ...ownSpan({ start, end }, named, 'utc'), note }
      : { start, end, note };
  const counting = [named, ...currentFrame().recordings].find((recording) => recording?.axis === 'frames');
  return counting && { recording: counting.id, start, end, note };
}
