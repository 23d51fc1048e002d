import { useMemo } from 'react';
import { correctSpan, NO_CORRECTION } from '../../../model/correction';
import { axisOn, type Recording } from '../../../model/recording';
import { type Axis, type Clock, rateUnit, type Span, unite } from '../../../model/time';
import { findRecording, useLibrary } from '../library/store';
import { type Lane, recordingsIn, useView, type ViewWindow } from './store';

/** The shared axis, as the lanes and the window make it. */
export interface Frame {
  /** The first lane's recording decides it. */
  axis: Axis;
  clock: Clock;
  /** The plotted recordings that count on this axis, the first lane's first. */
  recordings: Recording[];
  /** Absent while there are no samples. */
  extent?: Span;
  window?: Span;
}

function frameOf(lanes: readonly Lane[], open: Recording[], chosen: ViewWindow, clock: Clock): Frame {
  const plotted = [...recordingsIn(lanes)].flatMap((id) => findRecording(id, open) ?? []);
  const axis = plotted[0] ? axisOn(plotted[0], clock) : 'time';
  const recordings = plotted.filter((recording) => axisOn(recording, clock) === axis);
  let extent = recordings.map((recording) => recording.extent[clock]).reduce(unite, undefined);
  if (extent && !(extent.end > extent.start))
    extent = { start: extent.start - rateUnit(axis), end: extent.start + rateUnit(axis) };

  let window = extent;
  if (chosen.kind === 'fixed' && chosen.axis === axis) window = { start: chosen.start, end: chosen.end };
  if (chosen.kind === 'tail' && chosen.axis === axis && extent)
    window = { start: extent.end - chosen.length, end: extent.end };
  return { axis, clock, recordings, extent, window };
}

export function currentFrame(): Frame {
  const { lanes, window, clock } = useView.getState();
  return frameOf(lanes, useLibrary.getState().recordings, window, clock);
}

export function useFrame(): Frame {
  const lanes = useView((view) => view.lanes);
  const window = useView((view) => view.window);
  const clock = useView((view) => view.clock);
  const recordings = useLibrary((library) => library.recordings);
  return useMemo(() => frameOf(lanes, recordings, window, clock), [lanes, recordings, window, clock]);
}

/** A span on a recording's own clock, as it is shown. */
export function shownSpan(recording: Recording, clock: Clock, { start, end }: Span): Span {
  return correctSpan(clock === 'utc' ? recording.correction : NO_CORRECTION, start, end);
}

export function shownTime(recording: Recording, clock: Clock, time: number): number {
  return shownSpan(recording, clock, { start: time, end: time }).start;
}

export function clockName({ axis, clock }: Pick<Frame, 'axis' | 'clock'>): string {
  return axis === 'frames' ? 'frames' : clock === 'utc' ? 'UTC' : 'instrument';
}
