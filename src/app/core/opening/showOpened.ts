import type { Recording } from '../../../model/recording';
import { showWithActiveLayout } from '../layout/switching';
import { findRecording } from '../library/store';
import { currentView, showViewState } from '../routing/currentView';
import { selectRecording } from '../routing/panel';
import { currentFrame } from '../view/frame';

/** Whether a drop only added to what is plotted, as calibration files do, so that the view should stay as it is. */
function addsToView(ids: readonly string[], before: Recording[]): boolean {
  const mainOf = (recording?: Recording) => recording?.channels.flatMap(({ id, main }) => (main ? id : [])).join();
  return (
    ids.every((id) => mainOf(findRecording(id, before)) === mainOf(findRecording(id))) &&
    currentFrame().recordings.some(({ id }) => ids.includes(id))
  );
}

/** Shows the `first` of the recordings that a drop gave. `before` is what was open before it. */
export function showOpened(first: Recording, ids: readonly string[], before: Recording[]): void {
  if (addsToView(ids, before)) return;
  const added = ids.flatMap((id) => (findRecording(id, before) ? [] : (findRecording(id) ?? [])));
  if (before.length > 0 && currentView().takes?.(added)) return;
  selectRecording(first.id);
  const state = showWithActiveLayout(first);
  // The user may have gone to the overview while the card was being opened.
  if (!currentView().fillsPage) showViewState(state);
}
