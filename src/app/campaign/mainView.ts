import { create } from 'zustand';
import { useLibrary } from '../library/store';
import { selectRecording, usePanel } from '../panel/store';
import { showMainChannels } from '../view/lanes';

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

export function showTracesOf(id: string): void {
  selectRecording(id);
  usePanel.setState({ tab: 'summary' });
  showMainChannels(id);
  showView('traces');
}

// A card that has just been dropped is what the user wants to see.
useLibrary.subscribe(({ opening }, before) => opening && !before.opening && showView('traces'));
