import type { Recording } from '../../../model/recording';
import { showView } from '../routing/currentView';
import { selectRecording } from '../routing/panel';
import { plot } from './places';

/** The Sounding view shows the plotted station that the panel is about. */
export function showSounding(recording: Recording): void {
  plot(recording);
  selectRecording(recording.id);
  showView('sounding');
}
