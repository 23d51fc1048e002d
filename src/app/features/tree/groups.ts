import type { Channel } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import type { Axis } from '../../../model/time';
import { compareNames } from '../../../model/wording';
import { rateText } from '../../core/view/values';

/** A channel is its place in the recording's list, so that the groups outlast each new description of a growing file. */
export type Member = number | Group;

export interface Group {
  title: string;
  members: Member[];
  /** Those of its inner groups too. */
  places: number[];
  isFile?: boolean;
  startsOpen?: boolean;
}

interface Named {
  place: number;
  channel: Channel;
  /** The runs of letters and of digits in its name, in lower case. */
  words: string[];
}

/** Up to this many channels are grouped by rate. */
export const MAX_BY_RATE = 48;
/** Larger groups start folded, unless they are all there is. */
const MAX_UNFOLDED = 12;
/** A list as short as this is not divided further. */
const MAX_UNDIVIDED = 16;
const MIN_GROUP = 3;
/** Names that differ only by a number come in lots of this size. */
const LOT = 100;
const MAX_DEPTH = 4;
const HOUSEKEEPING = 'Housekeeping';
const HIDDEN = 'Hidden';
const WORD = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\d+/gu;

function group(title: string, members: Member[], more?: Partial<Group>): Group {
  return { title, members, places: members.flatMap((one) => (typeof one === 'number' ? one : one.places)), ...more };
}

const placesOf = (all: readonly Named[]) => all.map(({ place }) => place);

/** Letter case is passed over, since teams write a field's counts in one and its calibrated value in the other. */
function sharedStart(all: readonly Named[]): string {
  const first = all[0]!.channel.label;
  const [lower, ...others] = all.map(({ channel }) => channel.label.toLowerCase());
  let length = first.length;
  for (const other of others) while (!other.startsWith(lower!.slice(0, length))) length--;
  return first.slice(0, length);
}

function inLots(all: readonly Named[]): Member[] {
  return Array.from({ length: Math.ceil(all.length / LOT) }, (_, i) => {
    const lot = all.slice(i * LOT, (i + 1) * LOT);
    return group(`${lot[0]!.channel.label} to ${lot.at(-1)!.channel.label}`, placesOf(lot));
  });
}

/** Divides sorted names, which share their words before `from`, by the first word in which they differ. */
function byPrefix(all: readonly Named[], from = 0, depth = 0): Member[] {
  if (all.length <= MAX_UNDIVIDED || depth === MAX_DEPTH) return placesOf(all);
  let at = from;
  while (at < all[0]!.words.length && all.every(({ words }) => words[at] === all[0]!.words[at])) at++;
  const parts = [...groupBy(all, ({ words, place }) => words[at] ?? place).values()];
  if (all.length > 2 * LOT && parts.every(({ length }) => length < MIN_GROUP)) return inLots(all);
  return parts.flatMap<Member>((part) =>
    part.length < MIN_GROUP ? placesOf(part) : group(`${sharedStart(part)}*`, byPrefix(part, at + 1, depth + 1)),
  );
}

function byFileAndPrefix(all: readonly Named[]): Member[] {
  const files = groupBy(all, ({ channel }) => channel.definedIn ?? '');
  const included = [...files].filter(([path, { length }]) => path !== '' && length >= MIN_GROUP);
  const taken = new Set(included.map(([path]) => path));
  const members = [
    ...included
      .sort(([a], [b]) => compareNames(a, b))
      .map(([path, own]) => group(path, byPrefix(own), { isFile: true })),
    ...byPrefix(all.filter(({ channel }) => !taken.has(channel.definedIn ?? ''))),
  ];
  const [only] = members;
  return members.length === 1 && typeof only === 'object' ? [{ ...only, startsOpen: true }] : members;
}

function byRate(all: readonly Named[], axis: Axis): Group[] {
  const titleOf = ({ channel }: Named) =>
    `${rateText(channel, axis) || 'Irregular'}${channel.sampling === 'bursts' ? ' bursts' : ''}`;
  return [...groupBy(all, titleOf)]
    .sort(([, a], [, b]) => a[0]!.channel.rate - b[0]!.channel.rate)
    .map(([title, own], _, { length }) =>
      group(title, placesOf(own), {
        startsOpen: length === 1 || own.length <= MAX_UNFOLDED || own.some(({ channel }) => channel.main),
      }),
    );
}

function apartAs({ hidden, role }: Channel): string | undefined {
  return hidden ? HIDDEN : role === 'housekeeping' ? HOUSEKEEPING : undefined;
}

/** A few channels are grouped by rate, and many by the file that defines them and by how their names begin. */
export function groupsOf(channels: readonly Channel[], axis: Axis): Member[] {
  const areMany = channels.length > MAX_BY_RATE;
  const all = channels.map((channel, place) => ({
    place,
    channel,
    words: Array.from(channel.label.match(WORD) ?? [], (word) => word.toLowerCase()),
  }));
  if (areMany) all.sort((a, b) => compareNames(a.channel.label, b.channel.label));
  const parts = groupBy(all, ({ channel }) => apartAs(channel));
  const usual = parts.get(undefined) ?? [];
  const apart = [HOUSEKEEPING, HIDDEN].flatMap((title) => {
    const own = parts.get(title);
    if (!own) return [];
    const startsOpen = title !== HIDDEN && (parts.size === 1 || own.length <= MAX_UNFOLDED);
    return group(title, areMany ? byPrefix(own) : placesOf(own), { startsOpen });
  });
  return [...(areMany ? byFileAndPrefix(usual) : byRate(usual, axis)), ...apart];
}

/** All that the groups depend on, as a text that is cheap to compare. */
export function groupingKey(channels: readonly Channel[]): string {
  return channels.map((one) => [one.label, one.definedIn, one.rate, one.main, apartAs(one)].join('\n')).join('\n');
}
