import { flushSync } from 'react-dom';
import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';
import type { ViewState } from '../../../model/viewState';
import { notify } from '../base/notices';
import { findRecording, useLibrary } from '../library/store';
import { findView, TRACES, type View } from './views';
import { type Settings, settingsOf } from './viewState';

export const useChosenView = create<{ id: string }>(() => ({ id: TRACES }));

/** The view on screen. The chosen one comes back when it suits again, as after a followed file was rewritten. */
export function currentView(): View {
  const chosen = findView(useChosenView.getState().id);
  return chosen?.suits(useLibrary.getState().recordings) ? chosen : findView(TRACES)!;
}

export function useCurrentView(): View {
  useChosenView();
  return useLibrary(currentView);
}

/** An id that only a later release has gives the traces. */
export function showView(id: string): void {
  useChosenView.setState({ id });
}

export function toggleView(view: View): void {
  if (view.suits(useLibrary.getState().recordings)) showView(currentView() === view ? TRACES : view.id);
  else notify(`${view.title} has nothing to show for what is open.`);
}

/** For a key that acts on the lanes. It brings them back first, and does nothing in a view that fills the page. */
export function onTraces<Event>(action: (event: Event) => void): (event: Event) => void {
  return (event) => {
    if (currentView().fillsPage) return;
    flushSync(() => showView(TRACES));
    action(event);
  };
}

/** Channels of a recording that has been closed are left out. */
export function currentViewState(): ViewState {
  const { id, settings } = currentView();
  if (!settings) return { view: id };
  const all = (settings.inUse?.() ?? settings.store.getState()) as Settings;
  const groups = Object.entries(settings.channels ?? {}).flatMap(([name, roles]) => {
    const group = all[name] as Record<string, ChannelRef> | undefined;
    const refs = group && roles.map((role) => group[role]!);
    return refs?.every(({ recording }) => findRecording(recording)) ? [[name, refs] as const] : [];
  });
  return {
    view: id,
    viewSettings: Object.fromEntries(Object.keys(settings.schema.entries).map((name) => [name, all[name]])),
    viewChannels: groups.length > 0 ? Object.fromEntries(groups) : undefined,
  };
}

export function showViewState(state: ViewState): void {
  findView(state.view)?.settings?.store.setState(settingsOf(state) as never, true);
  showView(state.view);
}

// A card that has just been dropped is what the user wants to see.
useLibrary.subscribe(({ opening }, before) => {
  if (opening && !before.opening && currentView().fillsPage) showView(TRACES);
});
