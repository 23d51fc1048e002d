import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';
import { tell } from '../engine/client';
import { useLibrary } from '../library/store';
import { currentFrame } from './frame';
import { shownChannels, useView } from './store';

/** Channels that are in use outside the lanes, by who uses them. */
const useAlsoInUse = create<Record<string, ChannelRef[]>>(() => ({}));

export function setInUse(user: string, channels: ChannelRef[]): void {
  useAlsoInUse.setState({ [user]: channels });
}

export function channelsInUse(): ChannelRef[] {
  const all = [...shownChannels(useView.getState()), ...Object.values(useAlsoInUse.getState()).flat()];
  return all.map(({ recording, channel }) => ({ recording, channel }));
}

/** Tells the engine what is on screen, so that it is read first and, when following, at all. */
export function reportFocus(): void {
  let told = '';
  const report = () => {
    const chosen = useView.getState().window;
    const { window, clock, recordings } = currentFrame();
    const channels = channelsInUse();
    const span = chosen.kind === 'fixed' && recordings.some(({ state }) => state !== 'exact') ? window : undefined;
    const message = JSON.stringify([channels, span, recordings.map(({ state }) => state)]);
    if (message === told) return;
    told = message;
    tell(({ scan }) => scan.focus(channels, span, clock));
  };
  for (const store of [useView, useLibrary, useAlsoInUse]) store.subscribe(report);
}
