import { findRecording } from '../library/store';
import { selectRecording } from '../routing/panel';
import { showMainChannels } from '../view/lanes';
import { hasPages, showPage } from '../view/pages';
import { allLanes, pagesOf, recordingsIn, useView } from '../view/store';
import { activeLayout, isArranged, showWithActiveLayout } from './apply';
import { bringBack, putAside } from './putAside';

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
