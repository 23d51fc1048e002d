import { findRecording } from '../library/store';
import { selectRecording } from '../routing/panel';
import { showMainChannels } from '../view/lanes';
import { recordingsIn, useView } from '../view/store';
import { activeLayout, isArranged, showWithActiveLayout } from './apply';
import { bringBack, putAside } from './putAside';

/** Has the panel and the lanes show one recording. Its lanes are as the user left them, if they were arranged. */
export function showRecording(id: string): void {
  const recording = findRecording(id);
  selectRecording(id);
  if (!recording || recordingsIn(useView.getState().lanes).has(id)) return;
  const layout = activeLayout();
  putAside(isArranged(), layout);
  if (!bringBack(id, layout)) showWithActiveLayout(recording);
}

/** As `showRecording`, but a comparison that the user is putting together stays: its next station is chosen this way. */
export function pickRecording(id: string): void {
  if (recordingsIn(useView.getState().lanes).size > 1 && isArranged()) selectRecording(id);
  else showRecording(id);
}

export function showRecordingsMainChannels(id: string): void {
  selectRecording(id);
  putAside(isArranged(), activeLayout());
  showMainChannels(id);
}
