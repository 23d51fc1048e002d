import type { Place } from '../../model/finding';
import { axisOn, type Recording } from '../../model/recording';
import { findChannel, refKey } from '../library/store';
import { notify } from '../shell/notices';
import { timedPlaces } from '../traces/flags';
import { currentFrame, shownSpan } from '../view/frame';
import { addLanes, plottedKeys, showMainChannels } from '../view/lanes';
import { reveal } from '../view/navigation';
import { useView } from '../view/store';
import { selectRecording, usePanel } from './store';

/** Leads to a place: its time if it has one, else its bytes or line; or to what `what` says. */
export function showPlace(
  recording: Recording,
  place: Place,
  what: 'either' | 'source' | 'both' = 'either',
  channels: readonly string[] = [],
): void {
  if (place.span && what !== 'source') showTime(recording, place.span, channels);
  if (!place.file || (place.span && what === 'either')) return;
  selectRecording(recording.id);
  const document =
    place.offset === undefined || place.line ? recording.documents.find(({ file }) => file === place.file) : undefined;
  if (document)
    usePanel.setState({
      tab: document.kind === 'log' ? 'logs' : 'metadata',
      document: { id: document.id, line: place.line },
    });
  else
    usePanel.setState({ tab: 'header', bytes: { path: place.file, offset: place.offset ?? 0, length: place.length } });
}

/** Plots the recording, and one of `channels`, if they are not on screen. */
function showTime(recording: Recording, span: NonNullable<Place['span']>, channels: readonly string[]): void {
  const frame = currentFrame();
  if (!frame.recordings.some(({ id }) => id === recording.id) || axisOn(recording, frame.clock) !== frame.axis)
    showMainChannels(recording.id);
  const refs = channels
    .filter((id) => findChannel(recording, id))
    .map((channel) => ({ recording: recording.id, channel }));
  const plotted = plottedKeys(useView.getState().lanes);
  if (!refs.some((ref) => plotted.has(refKey(ref)))) addLanes(refs.slice(0, 1));
  const shown = shownSpan(recording, frame.clock, span);
  const { extent } = currentFrame();
  if (extent && (shown.end <= extent.start || shown.start >= extent.end) && shown.end > shown.start)
    notify(`That lies ${shown.end <= extent.start ? 'before the first' : 'after the last'} sample.`);
  reveal(shown);
}

/** Goes to the next or previous place in time that a finding of the plotted recordings is about. */
export function stepThroughFindings(direction: 1 | -1): void {
  const { recordings, clock, extent } = currentFrame();
  if (!extent) return;
  const from = useView.getState().highlight?.start ?? -direction * Infinity;
  const [next] = recordings
    .flatMap((recording) => timedPlaces(recording, clock, extent))
    .filter(({ span }) => direction * (span.start - from) > 0)
    .sort((a, b) => direction * (a.span.start - b.span.start));
  if (next) showPlace(next.recording, next.place, 'either', next.finding.channels);
  notify(
    next
      ? (next.place.note ?? next.finding.message)
      : `There is no ${direction > 0 ? 'later' : 'earlier'} finding with a time.`,
  );
}
