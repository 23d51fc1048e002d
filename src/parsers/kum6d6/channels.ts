import { scale } from '../../model/channel';
import type { Rails } from '../../model/samples';
import { factList } from '../facts';
import type { ChannelDraft } from '../format';
import type { Header } from './header';
import { READINGS } from './readings';

export const RAILS: Rails = { low: -0.99 * 2 ** 31, high: 0.99 * 2 ** 31 };

const QUANTITIES = new Map([
  ['H', 'hydrophone'],
  ['X', 'ground motion, horizontal'],
  ['Y', 'ground motion, horizontal'],
  ['Z', 'ground motion, vertical'],
]);

export function signalTrack(channel: number): string {
  return `signal${channel}`;
}

/** The header's names. One that is blank, or already taken, gets the channel's number. */
export function signalChannels({ names, gains, rateHz, bitDepth }: Header): ChannelDraft[] {
  const taken = new Set(READINGS.map(({ id }) => id));
  return names.map((name, channel) => {
    let id = name.trim() ? name : `ch${channel + 1}`;
    while (taken.has(id)) id = `${id}-${channel + 1}`;
    taken.add(id);
    return {
      id,
      label: id,
      track: signalTrack(channel),
      quantity: QUANTITIES.get(name),
      role: 'signal',
      rate: rateHz,
      sampling: 'continuous',
      scales: { stored: scale('counts') },
      rails: RAILS,
      main: true,
      type: 'Int32',
      details: factList({ Gain: `${gains[channel]} (not applied)`, 'Bit depth': String(bitDepth) }),
    };
  });
}

export function housekeepingChannels(tracks: readonly string[]): ChannelDraft[] {
  return READINGS.filter(({ id, standard }) => standard || tracks.includes(id)).map(
    ({ id, quantity, scales, hidden }) => ({
      id,
      label: id,
      track: id,
      quantity,
      role: 'housekeeping',
      rate: 0,
      sampling: 'irregular',
      scales,
      hidden,
    }),
  );
}
