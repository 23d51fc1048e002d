import type { Channel } from './channel';
import { groupBy } from './collections';
import type { Recording } from './recording';
import { componentName } from './sounding';
import type { Component, FieldSensor } from './vitals';
import { listed } from './wording';

export interface FieldChannel extends Omit<FieldSensor, 'channel'> {
  channel: Channel;
}

/** The electric and magnetic channels that a recording has at one rate. */
export interface FieldSet extends Partial<Record<Component, FieldChannel>> {
  rate: number;
  bursts: boolean;
}

export type RemoteSet = FieldSet & Record<'hx' | 'hy', FieldChannel>;
export type SoundingSet = RemoteSet & Record<'ex' | 'ey', FieldChannel>;

type Described = Pick<Recording, 'name' | 'channels' | 'vitals'>;

const HORIZONTAL = ['ex', 'ey', 'hx', 'hy'] as const;

/** Slowest first. Of two channels for one component, the one with more samples serves. */
function fieldSets({ channels, vitals }: Described): FieldSet[] {
  const fields = (vitals?.fields ?? []).flatMap((field) => {
    const channel = channels.find(({ id }) => id === field.channel);
    return channel && channel.rate > 0 ? { ...field, channel } : [];
  });
  const byRate = groupBy(fields, ({ channel }) => `${channel.rate.toPrecision(4)} ${channel.sampling}`);
  return Array.from(byRate.values(), (some) => {
    const { rate, sampling } = some[0]!.channel;
    const set: FieldSet = { rate, bursts: sampling === 'bursts' };
    for (const one of some.toSorted((a, b) => b.channel.stats.samples - a.channel.stats.samples))
      set[one.component] ??= one;
    return set;
  }).sort((a, b) => a.rate - b.rate);
}

/** The rates at which a recording can serve as a remote reference. */
export function remoteSets(recording: Described): RemoteSet[] {
  return fieldSets(recording).filter((set): set is RemoteSet => Boolean(set.hx && set.hy));
}

/** The rates at which a recording gives a sounding. It has none if it is no magnetotelluric station. */
export function soundingSets(recording: Described): SoundingSet[] {
  return remoteSets(recording).filter((set): set is SoundingSet => Boolean(set.ex && set.ey));
}

/** A sentence, unless the recording gives a sounding. */
export function whyNoSounding(recording: Described): string | undefined {
  if (soundingSets(recording).length > 0) return undefined;
  const sets = fieldSets(recording);
  const lacking = HORIZONTAL.filter((component) => !sets.some((set) => set[component]));
  const problem =
    sets.length === 0
      ? 'has no electric or magnetic channels'
      : lacking.length > 0
        ? `lacks ${listed(lacking.map(componentName))}`
        : 'has its electric and magnetic channels at different rates';
  return `${recording.name} ${problem}. A sounding needs Ex, Ey, Hx and Hy at one rate.`;
}
