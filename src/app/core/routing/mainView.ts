import { flushSync } from 'react-dom';
import { create } from 'zustand';
import type { Recording } from '../../../model/recording';
import { findRecording, useLibrary } from '../library/store';
import { currentFrame } from '../view/frame';

export type MainView = 'traces' | 'spectra' | 'overview';

export const useMainView = create<{ view: MainView }>(() => ({ view: 'traces' }));

export function showView(view: MainView): void {
  useMainView.setState({ view });
}

function toggleView(view: MainView): void {
  showView(useMainView.getState().view === view ? 'traces' : view);
}

export const toggleOverview = () => toggleView('overview');
export const toggleSpectra = () => toggleView('spectra');

export function leaveSpectra(): void {
  if (useMainView.getState().view === 'spectra') showView('traces');
}

/** For a key that acts on the lanes. It brings them back from the spectra, and does nothing in the overview. */
export function onTraces<Event>(action: (event: Event) => void): (event: Event) => void {
  return (event) => {
    flushSync(leaveSpectra);
    if (useMainView.getState().view === 'traces') action(event);
  };
}

/** Whether a drop only added to what is plotted, as calibration files do, so that the view should stay as it is. */
export function addsToView(ids: readonly string[], before: Recording[]): boolean {
  const mainOf = (recording?: Recording) => recording?.channels.flatMap(({ id, main }) => (main ? id : [])).join();
  return (
    ids.every((id) => mainOf(findRecording(id, before)) === mainOf(findRecording(id))) &&
    currentFrame().recordings.some(({ id }) => ids.includes(id))
  );
}

// A card that has just been dropped is what the user wants to see.
useLibrary.subscribe(({ opening }, before) => {
  if (opening && !before.opening && useMainView.getState().view === 'overview') showView('traces');
});
