import * as v from 'valibot';
import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';
import { numberWhere, positiveNumber } from '../../../model/schema';
import { isSegmentLength, TAPERS } from '../../../model/spectrum';
import type { ViewSettings } from '../../core/routing/views';
import { useView } from '../../core/view/store';

export interface Pair {
  channel: ChannelRef;
  reference: ChannelRef;
}

const band = v.pipe(
  v.object({ low: positiveNumber, high: positiveNumber }),
  // A narrower one would have no ticks that a double tells apart.
  v.forward(
    v.check(({ low, high }) => high / low >= 1 + 1e-12, 'above band.low'),
    ['high'],
  ),
);

const schema = v.object({
  shows: v.optional(v.picklist(['power', 'coherence']), 'power'),
  taper: v.optional(v.picklist(TAPERS), 'hann'),
  joinRates: v.optional(v.boolean(), true),
  calibrate: v.optional(v.boolean(), true),
  schumann: v.optional(v.boolean(), false),
  microseism: v.optional(v.boolean(), false),
  /** Whether coherence is averaged over bands of a third of an octave. */
  averaged: v.optional(v.boolean()),
  /** Whether the pair, unless one is chosen, suits the kind of station. Older links lack it, and keep their pair. */
  telling: v.optional(v.boolean()),
  /** In samples. Without it, each channel gets a length that suits its data. */
  segment: v.optional(numberWhere(isSegmentLength, 'a power of two')),
  /** The frequency whose harmonics are marked. */
  mains: v.optional(v.picklist([50, 60], '50 or 60')),
  /** The frequencies that are zoomed to. */
  band: v.optional(band),
});

/** All that is chosen in the spectra view, as plain data. The channels and the window are those of the lanes. */
export interface SpectraSettings extends v.InferOutput<typeof schema> {
  /** Without it, coherence is that of the pair that `pairInUse` finds. */
  pair?: Pair;
}

export const useSpectra = create<SpectraSettings>(() => v.parse(schema, {}));

export const spectraSettings: ViewSettings = {
  schema,
  channels: { pair: ['channel', 'reference'] },
  store: useSpectra,
  inUse() {
    const settings = useSpectra.getState();
    return settings.shows === 'coherence' ? settings : { ...settings, pair: undefined };
  },
  zoom: 'band',
};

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
