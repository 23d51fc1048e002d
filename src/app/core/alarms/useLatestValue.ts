import { type ChannelRef, scaledValue, scaleOf } from '../../../model/channel';
import { type Breach, breach, type Limits } from '../../../model/limits';
import type { Trouble } from '../follow/trouble';
import { useTrouble } from '../follow/TroubleTag';
import { findChannel, sameRef, useRecording } from '../library/store';
import { useView } from '../view/store';
import { digitsFor, valueText } from '../view/values';

const NO_LIMITS: Limits = {};

export interface LatestValue {
  label: string;
  /** The value in physical units, or why there is none. */
  text: string;
  hasValue: boolean;
  unit?: string;
  limits: Limits;
  fault?: Breach;
  /** Why the value is no longer live. */
  old?: Trouble;
}

export function useLatestValue(ref: ChannelRef): LatestValue {
  const channel = findChannel(useRecording(ref.recording), ref.channel);
  const watched = useView(({ board }) => board.find((entry) => sameRef(entry, ref))?.limits);
  const old = useTrouble(ref.recording, ref.channel);
  const limits = watched ?? NO_LIMITS;
  if (!channel) return { label: ref.channel, text: 'absent', hasValue: false, limits };
  const { latest } = channel.stats;
  const scale = scaleOf(channel, 'physical');
  const known = { label: channel.label, unit: channel.states ? undefined : scale.unit, limits, old };
  if (latest === undefined) return { ...known, text: 'no value', hasValue: false };
  const value = latest === channel.stats.fill ? NaN : Number(scaledValue(scale, latest));
  const text = valueText(channel, 'physical', latest, digitsFor(channel) - 1);
  return { ...known, text, hasValue: true, fault: watched && breach(value, watched) };
}
