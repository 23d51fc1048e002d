import { create } from 'zustand';
import type { ChannelRef } from '../../engine/engine';
import type { Taper } from '../../model/spectrum';

export interface Band {
  low: number;
  high: number;
}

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

export function changeSpectra(change: Partial<SpectraSettings>): void {
  useSpectra.setState(change);
}
