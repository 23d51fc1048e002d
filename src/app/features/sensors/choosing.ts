import { choiceText } from '../../../health/campaignSensors';
import { type Channel, type ChannelRef, scaleOf } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import { MAX_RESPONSE_FILE_BYTES } from '../../../model/inventory';
import type { Recording } from '../../../model/recording';
import type { SensorChoice } from '../../../model/sensorChoice';
import { BUILT_IN_SENSORS, type BuiltInSensor } from '../../../model/sensors';
import type { SensorSource } from '../../../workers/protocol';
import { takesSensor } from '../../core/campaign/sensors';
import { type Entry, remark, useCampaign } from '../../core/campaign/store';
import { ask } from '../../core/engine/client';
import { useSamples } from '../../core/library/samples';

/** What one choice is made for: all of a recording's sensors of a kind, or without `kind` a single channel. */
export interface Target {
  kind?: string;
  channels: Channel[];
}

const UNITS_BY_QUANTITY: [quantity: RegExp, unit: string][] = [
  [/hydrophone|pressure/, 'Pa'],
  [/magnetic/, 'nT'],
  [/electric/, 'mV/km'],
  [/ground|seismometer|geophone/, 'm/s'],
];

export function kindOf({ vitals }: Recording, { id }: Channel): string | undefined {
  return vitals?.sensors.find(({ channel }) => channel === id)?.kind;
}

/** Its sensors, and of its other channels those that were asked for. */
export function targetsOf(recording: Recording, asked: readonly ChannelRef[], eachAlone: boolean): Target[] {
  const isAsked = ({ id }: Channel) => asked.some((ref) => ref.recording === recording.id && ref.channel === id);
  const channels = recording.channels.filter(
    (one) => takesSensor(recording, one) && (kindOf(recording, one) ?? isAsked(one)),
  );
  return Array.from(
    groupBy(channels, (one) => (eachAlone ? undefined : kindOf(recording, one)) ?? one),
    ([key, alike]) => ({ kind: typeof key === 'string' ? key : undefined, channels: alike }),
  );
}

export function sensorsSuiting(channel: Channel): BuiltInSensor[] {
  const unit = UNITS_BY_QUANTITY.find(([quantity]) => quantity.test(channel.quantity ?? ''))?.[1];
  const output = scaleOf(channel, 'physical').unit === 'V' ? 'volts' : 'counts';
  return BUILT_IN_SENSORS.filter(({ response }) => response.output === output && (!unit || response.input === unit));
}

export async function sourceOf(file: File): Promise<SensorSource> {
  const { name, size } = file;
  return { name, size, bytes: new Uint8Array(size > MAX_RESPONSE_FILE_BYTES ? [] : await file.arrayBuffer()) };
}

/** One choice for the kind if the source gives its channels the same response, and else one for each. */
export async function choicesFrom(source: SensorSource, recording: string, { kind, channels }: Target) {
  const refs = channels.map(({ id }) => ({ recording, channel: id }));
  const each = await ask(({ sensors }) => sensors.choicesFrom(source, refs));
  const forKind = each.map(({ channel: _, ...choice }) => ({ ...choice, kind }));
  return kind && new Set(forKind.map(choiceText)).size === 1 ? forKind.slice(0, 1) : each;
}

export function isFor({ kind, channels }: Target, choice: SensorChoice): boolean {
  return choice.channel === undefined ? choice.kind === kind : channels.some(({ id }) => id === choice.channel);
}

function replace(entry: Entry, goes: (choice: SensorChoice) => boolean, added: readonly SensorChoice[]): void {
  const before = entry.row.sensors ?? [];
  const sensors = [...before.filter((choice) => !goes(choice)), ...added];
  if (before.length + added.length > sensors.length || added.length > 0)
    remark(entry, { sensors: sensors.length > 0 ? sensors : undefined });
}

/** For this card only. Without any choice, the files or the choice for every card count again. */
export function chooseForCard(id: string, target: Target, choices: readonly SensorChoice[]): void {
  const entry = useCampaign.getState().open.get(id);
  if (entry) replace(entry, (choice) => choice.forAllAt === undefined && isFor(target, choice), choices);
}

/** Every row of the format gets a copy, so that it outlives any one row. Another card's own choice still goes first. */
export function chooseForAll(id: string, kind: string, choice: SensorChoice | undefined): void {
  const { open, entries } = useCampaign.getState();
  const added = choice ? [{ ...choice, forAllAt: Date.now() }] : [];
  // A built-in sample that got a copy would be kept as a row. It follows the choice without one.
  const isOtherSample = ({ openId = id }: Entry) => openId !== id && useSamples.getState().ids.has(openId);
  for (const entry of entries)
    if (entry.row.formatTitle === open.get(id)?.row.formatTitle)
      replace(entry, (one) => one.forAllAt !== undefined && one.kind === kind, isOtherSample(entry) ? [] : added);
}
