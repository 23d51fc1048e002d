import type { Alarm } from '../../core/alarms/alarm';
import { notify } from '../../core/base/notices';
import { findRecording } from '../../core/library/store';
import { showPlace } from '../../core/places/places';
import { showView } from '../../core/routing/currentView';
import { TRACES } from '../../core/routing/views';
import { showPage } from '../../core/view/pages';
import { type Page, pagesOf, useView } from '../../core/view/store';
import { showsTraces } from '../../../model/lane';

/** Shows an alarm's time, on a page that plots its channel if there is one. */
export function goToAlarm({ recording: id, channels, span }: Alarm): void {
  const recording = findRecording(id);
  if (!recording) return notify('The recording of that alarm is no longer open.');
  const plotsIt = ({ lanes }: Pick<Page, 'lanes'>) =>
    lanes.some(
      (lane) =>
        showsTraces(lane) && lane.channels.some((ref) => ref.recording === id && channels.includes(ref.channel)),
    );
  const page = plotsIt(useView.getState()) ? -1 : pagesOf().findIndex(plotsIt);
  showView(TRACES);
  if (page >= 0) showPage(page);
  showPlace(recording, { span }, 'either', channels);
}
