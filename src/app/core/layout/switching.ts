import { recordingsFor, withStations } from '../../../model/layoutStations';
import type { Recording } from '../../../model/recording';
import type { ViewState } from '../../../model/viewState';
import { findRecording, useLibrary } from '../library/store';
import { selectRecording } from '../routing/panel';
import { TRACES } from '../routing/views';
import { showMainChannels, startWithMainChannels } from '../view/lanes';
import { hasPages, showPage } from '../view/pages';
import { allLanes, pagesOf, recordingsIn, useView } from '../view/store';
import { activeLayout, applyLayout, isArranged } from './apply';
import { showCurrentDraft } from './keepDrafts';
import { bringBack, putAside } from './putAside';

/**
 * Shows a recording afresh: as its station was left, in the layout in use if that fits, or by its main channels.
 * Gives the view for it.
 */
export function showWithActiveLayout(recording: Recording): ViewState {
  const layout = activeLayout();
  putAside(isArranged(), layout);
  if (showCurrentDraft(recording)) return { view: TRACES };
  const placed = layout && recordingsFor(withStations(layout), recording, useLibrary.getState().recordings);
  if (layout && placed?.includes(recording)) return applyLayout(layout, recording);
  startWithMainChannels(recording.id);
  return { view: TRACES };
}

/** Has the panel and the lanes show one recording. Its lanes are as the user left them, if they were arranged. */
export function showRecording(id: string): void {
  const recording = findRecording(id);
  selectRecording(id);
  if (!recording || recordingsIn(useView.getState().lanes).has(id)) return;
  const page = pagesOf().findIndex(({ lanes }) => recordingsIn(lanes).has(id));
  if (page >= 0) return showPage(page);
  const layout = activeLayout();
  putAside(isArranged(), layout);
  if (!bringBack(id, layout)) showWithActiveLayout(recording);
}

/** As `showRecording`, but a comparison or page that is being put together stays: its next station is chosen this way. */
export function pickRecording(id: string): void {
  const awaitsChannels = hasPages() && useView.getState().lanes.length === 0;
  if (awaitsChannels || (recordingsIn(allLanes()).size > 1 && isArranged())) selectRecording(id);
  else showRecording(id);
}

export function showRecordingsMainChannels(id: string): void {
  selectRecording(id);
  putAside(isArranged(), activeLayout());
  showMainChannels(id);
}
