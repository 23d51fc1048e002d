import type { ChannelRef } from '../../../model/channel';
import { isRecorded } from '../../../model/eventRanking';
import { ownSpan } from '../../../model/marker';
import { axisOn, type Recording } from '../../../model/recording';
import { HOUR_US, intersects, MINUTE_US, plainMoment } from '../../../model/time';
import { recordedEvents, SECTION, showEvent } from '../../core/events/shown';
import { typeEvent } from '../../core/events/typing';
import { showView } from '../../core/routing/currentView';
import { findRecording, useLibrary } from '../../core/library/store';
import { cursorSpan, pointedTime } from '../../core/view/cursors';
import { switchClock } from '../../core/view/filters';
import { showTab } from '../../core/routing/panel';
import { notify } from '../../core/base/notices';
import { currentFrame } from '../../core/view/frame';
import { MAX_LANES, newLane, setLanes } from '../../core/view/lanes';
import { fillPage, hasPages } from '../../core/view/pages';
import { showSpan } from '../../core/view/navigation';
import { useCursor, useView } from '../../core/view/store';
import { newKey, putMarker, type ShownMarker, shownMarkers, useMarkers } from './store';

/** A moment is shown this far into the window, since what follows it is what matters. */
const LEAD_SHARE = 0.2;
/** A longer window than `max` would not show an earthquake, and gives way to one of `usual`. */
const WINDOW_US = { max: HOUR_US, usual: 10 * MINUTE_US };

/** Marks the span between the cursors, or the time pointed at, in the recording of the lane last pointed at. */
export function addMarker(what: 'moment' | 'span'): void {
  const { recordings, clock, axis } = currentFrame();
  const lane = useView.getState().lanes.find(({ key }) => key === useCursor.getState().lane);
  const recording = findRecording(lane?.channels[0]?.recording, recordings) ?? recordings[0];
  const { cursors } = useView.getState();
  const atCursor = useCursor.getState().time === undefined && cursors?.axis === axis ? cursors.a : undefined;
  const time = atCursor ?? pointedTime();
  if (!recording || time === undefined) return;
  const span = what === 'span' ? cursorSpan() : { start: time, end: time };
  if (!span) return notify('Set both cursors first, with A and B.');
  const key = newKey();
  putMarker(key, { recording: recording.id, ...ownSpan(span, recording, clock), note: '' });
  useMarkers.setState({ current: key, fresh: key });
  showTab('markers');
}

export function goToMarker({ key, span }: ShownMarker): void {
  const { window, extent, axis } = currentFrame();
  if (!window || !extent) return;
  const [shown, whole, marked] = [window.end - window.start, extent.end - extent.start, span.end - span.start];
  const kept = axis === 'time' && shown > WINDOW_US.max ? WINDOW_US.usual : shown;
  const length = marked > 0 ? marked / (1 - 2 * LEAD_SHARE) : kept < whole ? kept : whole / 4;
  showSpan({ start: span.start - LEAD_SHARE * length, end: span.start + (1 - LEAD_SHARE) * length });
  useMarkers.setState({ current: key });
}

/** From the marker last gone to while that is in view, and otherwise from the window's edge. */
export function stepThroughMarkers(direction: 1 | -1): void {
  const frame = currentFrame();
  const { window } = frame;
  if (!window) return;
  const markers = shownMarkers(frame);
  const at = markers.findIndex(({ key, span }) => key === useMarkers.getState().current && intersects(span, window));
  const fromEdge =
    direction > 0
      ? markers.find(({ span }) => span.start >= window.start)
      : markers.findLast(({ span }) => span.start <= window.end);
  const next = at >= 0 ? markers[at + direction] : fromEdge;
  if (!next) return notify(`There is no ${direction > 0 ? 'later' : 'earlier'} marker.`);
  goToMarker(next);
  const what = next.marker.note || plainMoment(next.span.start, frame.axis);
  notify(`Marker ${markers.indexOf(next) + 1} of ${markers.length}: ${what}`);
}

/** Goes to the listed event that the marker last gone to may be of, or else asks for that event's place. */
export function compareInSection(): void {
  const { span } =
    shownMarkers({ ...currentFrame(), clock: 'utc' }).find(({ key }) => key === useMarkers.getState().current) ?? {};
  if (!span) return showView(SECTION);
  const { event } = recordedEvents().find((one) => isRecorded(one, [{ ...span, end: span.end + MINUTE_US }])) ?? {};
  if (event) showEvent(event);
  else typeEvent(span.start);
}

/**
 * The vertical or else the first main channel of each recording that knows UTC. An array holds many stations, whose ids
 * end alike, as `XX.A.00.BHZ` and `XX.B.00.BHZ` do.
 */
export function stationChannels(recordings: readonly Recording[]): ChannelRef[] {
  const codeOf = (id: string) => id.split('.').slice(3).join() || id;
  return recordings.flatMap((recording) => {
    const main = axisOn(recording, 'utc') === 'time' ? recording.channels.filter((channel) => channel.main) : [];
    const lead = main.find(({ id, quantity }) => quantity?.includes('vertical') ?? id.endsWith('Z')) ?? main[0];
    return main
      .filter(({ id }) => codeOf(id) === codeOf(lead!.id))
      .map(({ id }) => ({ recording: recording.id, channel: id }));
  });
}

/** Stations are compared in UTC, on which their times and the imported ones agree. */
export function plotEveryStation(): void {
  const refs = stationChannels(useLibrary.getState().recordings);
  if (refs.length === 0) return;
  switchClock('utc');
  const lanes = refs.slice(0, MAX_LANES).map((ref) => newLane([ref]));
  if (hasPages()) fillPage('Every station', lanes);
  else setLanes(lanes);
}
