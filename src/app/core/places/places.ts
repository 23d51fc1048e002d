import type { Place } from '../../../model/finding';
import type { Recording } from '../../../model/recording';
import { plainLength, plainMoment } from '../../../model/time';
import { showRecording, showRecordingsMainChannels } from '../layout/switching';
import { findChannel, refKey } from '../library/store';
import { notify } from '../base/notices';
import { showView } from '../routing/currentView';
import { TRACES } from '../routing/views';
import { timedPlaces } from '../view/timedPlaces';
import { currentFrame, shownSpan } from '../view/frame';
import { addLanes, plottedKeys, showMainChannels } from '../view/lanes';
import { reveal } from '../view/navigation';
import { stationLabel } from '../view/Station';
import { setHighlight, useView } from '../view/store';
import { selectRecording, showBytes, showDocument, showTab } from '../routing/panel';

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
  if (document) showDocument(document, place.line);
  else showBytes(place.file, place.offset, place.length);
}

/** Plots the recording if it is not on screen. */
export function plot(recording: Recording): void {
  if (!currentFrame().recordings.some(({ id }) => id === recording.id)) showRecording(recording.id);
  // Its lanes may lie beside those of a recording that counts on another axis.
  if (!currentFrame().recordings.some(({ id }) => id === recording.id)) showMainChannels(recording.id);
}

/** Plots the recording, and one of `channels`, if they are not on screen. */
function showTime(recording: Recording, span: NonNullable<Place['span']>, channels: readonly string[]): void {
  plot(recording);
  const refs = channels
    .filter((id) => findChannel(recording, id))
    .map((channel) => ({ recording: recording.id, channel }));
  const plotted = plottedKeys(useView.getState().lanes);
  if (!refs.some((ref) => plotted.has(refKey(ref)))) addLanes(refs.slice(0, 1));
  const { axis, clock } = currentFrame();
  const shown = shownSpan(recording, clock, span);
  const extent = recording.extent[clock];
  if (!extent) return notify('This recording holds no samples.');
  const [before, after] = [extent.start - shown.end, shown.start - extent.end];
  const [distance, length] = [Math.max(before, after), shown.end - shown.start];
  if (distance > 0 || (distance === 0 && length > 0)) {
    const side = before >= 0 ? 'before the first' : 'after the last';
    notify(
      distance > 0
        ? `That is at ${plainMoment(shown.start, axis)}, ${plainLength(distance, axis)} ${side} sample.`
        : `That lies ${side} sample.`,
    );
  }
  // The window cannot go far from the samples, and would show another time.
  if (distance <= length / 4) reveal(shown);
  else setHighlight(shown);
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
  if (!next) return notify(`There is no ${direction > 0 ? 'later' : 'earlier'} finding with a time.`);
  const { recording, place, finding } = next;
  showPlace(recording, place, 'either', finding.channels);
  notify([stationLabel(recording.id), place.note ?? finding.message].filter(Boolean).join(': '));
}

export function showTracesOf(id: string): void {
  showRecordingsMainChannels(id);
  showTab('summary');
  showView(TRACES);
}
