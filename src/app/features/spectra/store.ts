import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';
import type { Taper } from '../../../model/spectrum';
import { useView } from '../../core/view/store';
import type { Band } from '../../plot/charts/frequencyAxis';

export interface Pair {
  channel: ChannelRef;
  reference: ChannelRef;
}

/** All that is chosen in the spectra view, as plain data. The channels and the window are those of the lanes. */
export interface SpectraSettings {
  shows: 'power' | 'coherence';
  /** In samples. Without it, each channel gets a length that suits its data. */
  segment?: number;
  taper: Taper;
  joinRates: boolean;
  calibrate: boolean;
  /** The frequency whose harmonics are marked. */
  mains?: 50 | 60;
  schumann: boolean;
  microseism: boolean;
  /** Without it, coherence is that of the first two plotted channels that go together. */
  pair?: Pair;
  /** The frequencies that are zoomed to. */
  band?: Band;
}

export const useSpectra = create<SpectraSettings>(() => ({
  shows: 'power',
  taper: 'hann',
  joinRates: true,
  calibrate: true,
  schumann: false,
  microseism: false,
}));

// Going on to the next station takes the pair along. A pair across recordings lasts while either is plotted.
useView.subscribe(({ lanes }, before) => {
  const { pair } = useSpectra.getState();
  const recording = lanes[0]?.channels[0]?.recording;
  if (!pair || recording === undefined || recording === before.lanes[0]?.channels[0]?.recording) return;
  const { channel, reference } = pair;
  const own = [channel.recording, reference.recording];
  if (lanes.some(({ channels }) => channels.some((ref) => own.includes(ref.recording)))) return;
  const moved = { channel: { ...channel, recording }, reference: { ...reference, recording } };
  changeSpectra({ pair: channel.recording === reference.recording ? moved : undefined });
});

export function changeSpectra(change: Partial<SpectraSettings>): void {
  useSpectra.setState(change);
}
