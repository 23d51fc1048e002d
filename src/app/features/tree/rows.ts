import type { ChannelRef, Channel } from '../../../model/channel';
import { everyChannel, type Recording } from '../../../model/recording';
import { compareNames } from '../../../model/wording';
import { type Group, groupingKey, groupsOf, MAX_BY_RATE, type Member } from './groups';
import type { Matches } from './useMatches';

interface RowBase {
  key: string;
  recording: Recording;
  level: number;
}

export type TreeRow = RowBase &
  (
    | { kind: 'recording'; expanded: boolean }
    | { kind: 'group'; group: Group; channels: Channel[]; expanded: boolean }
    | { kind: 'channel'; channel: Channel }
  );

/** Which rows the user has opened or closed, by their keys. */
export type Folds = Record<string, boolean>;

/** A followed recording is described anew every second, and sorting thousands of names as often would show. */
let lastLarge: { key: string; members: Member[] } | undefined;

function recordedMembersOf({ channels, axis }: Recording): Member[] {
  if (channels.length <= MAX_BY_RATE) return groupsOf(channels, axis);
  const key = groupingKey(channels);
  if (lastLarge?.key !== key) lastLarge = { key, members: groupsOf(channels, axis) };
  return lastLarge.members;
}

/** Places count in `everyChannel`. */
function membersOf(recording: Recording): Member[] {
  const places = (recording.computed ?? []).map((_, i) => recording.channels.length + i);
  const equations = places.length > 0 ? [{ title: 'Equations', members: places, places, startsOpen: true }] : [];
  return [...equations, ...recordedMembersOf(recording)];
}

const groupKey = (parentKey: string, { title, places }: Group) => `${parentKey}\n${title} ${places[0]}`;

export const channelKey = ({ recording, channel }: ChannelRef) => `${recording}\n\n${channel}`;

function channelRow(recording: Recording, channel: Channel, level: number): TreeRow {
  const key = channelKey({ recording: recording.id, channel: channel.id });
  return { kind: 'channel', key, recording, level, channel };
}

function rowsBelow(parent: RowBase, members: readonly Member[], folds: Folds, { test }: Matches): TreeRow[] {
  const { recording } = parent;
  const level = parent.level + 1;
  const all = everyChannel(recording);
  const matching = (places: readonly number[]) =>
    places.map((place) => all[place]!).filter((channel) => test?.(recording, channel) ?? true);
  return members.flatMap((member): TreeRow[] => {
    if (typeof member === 'number') return matching([member]).map((one) => channelRow(recording, one, level));
    const channels = matching(member.places);
    if (channels.length === 0) return [];
    const key = groupKey(parent.key, member);
    const expanded = test ? true : (folds[key] ?? member.startsOpen ?? false);
    const row: TreeRow = { kind: 'group', key, recording, level, group: member, channels, expanded };
    return expanded ? [row, ...rowsBelow(row, member.members, folds, { test })] : [row];
  });
}

/** The rows that show. A search opens all that has a match, and lists the matches among many channels without their groups. */
export function treeRows(
  recordings: Recording[],
  selected: string | undefined,
  folds: Folds,
  { test }: Matches,
): TreeRow[] {
  return recordings.flatMap((recording): TreeRow[] => {
    const { id, channels } = recording;
    const found = test && everyChannel(recording).filter((channel) => test(recording, channel));
    if (found?.length === 0) return [];
    const expanded = found ? true : (folds[id] ?? (id === selected || recordings.length <= 2));
    const head: TreeRow = { kind: 'recording', key: id, recording, level: 1, expanded };
    if (!expanded) return [head];
    if (!found || channels.length <= MAX_BY_RATE)
      return [head, ...rowsBelow(head, membersOf(recording), folds, { test })];
    found.sort((a, b) => compareNames(a.label, b.label));
    return [head, ...found.map((channel) => channelRow(recording, channel, 2))];
  });
}

/** The folds that bring a channel's row to light. */
export function foldsShowing(recording: Recording, channel: string): Folds {
  const place = everyChannel(recording).findIndex(({ id }) => id === channel);
  const within = (parentKey: string, members: readonly Member[]): Folds => {
    const group = members.find((one): one is Group => typeof one !== 'number' && one.places.includes(place));
    return { [parentKey]: true, ...(group && within(groupKey(parentKey, group), group.members)) };
  };
  return within(recording.id, membersOf(recording));
}

/** The channels that ticking a row plots. */
export function refsOf(row: TreeRow): ChannelRef[] {
  const channels = row.kind === 'channel' ? [row.channel] : row.kind === 'group' ? row.channels : [];
  return channels.map(({ id }) => ({ recording: row.recording.id, channel: id }));
}

export function rowHeight(row: TreeRow): number {
  return row.kind === 'recording' ? 42 : 23;
}

/** In pixels. The ticks of one level stand in line, so a channel leaves room for the arrow of a group beside it. */
export function indentOf({ kind, level, recording }: TreeRow): number {
  if (kind === 'recording') return 3;
  // Groups by rate hold nothing but channels, which need no further step.
  const steps = recording.channels.length <= MAX_BY_RATE ? 0 : level - 2;
  return (kind === 'group' ? 9 : 30) + 10 * steps;
}
