import type { ChannelRef, Channel } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import type { Recording } from '../../../model/recording';
import { rateText } from '../../core/view/values';
import type { Matches } from './useMatches';

interface RowBase {
  key: string;
  recording: Recording;
  level: number;
}

export type TreeRow = RowBase &
  (
    | { kind: 'recording'; expanded: boolean }
    | { kind: 'group'; title: string; channels: Channel[]; expanded: boolean }
    | { kind: 'channel'; channel: Channel }
  );

/** Larger groups start folded, unless they are all there is. */
const MAX_UNFOLDED = 12;
const HOUSEKEEPING = 'Housekeeping';
const HIDDEN = 'Hidden';

function groupTitle(channel: Channel, { axis }: Recording): string {
  if (channel.hidden) return HIDDEN;
  if (channel.role === 'housekeeping') return HOUSEKEEPING;
  return `${rateText(channel, axis) || 'Irregular'}${channel.sampling === 'bursts' ? ' bursts' : ''}`;
}

/** The rows that show. `folds` holds the user's choices; a search opens all that has a match. */
export function treeRows(
  recordings: Recording[],
  selected: string | undefined,
  folds: Record<string, boolean>,
  { test }: Matches,
): TreeRow[] {
  return recordings.flatMap((recording): TreeRow[] => {
    const channels = test ? recording.channels.filter((channel) => test(recording, channel)) : recording.channels;
    if (test && channels.length === 0) return [];
    const isOpen = (key: string, usually: boolean) => (test ? true : (folds[key] ?? usually));
    const expanded = isOpen(recording.id, recording.id === selected || recordings.length <= 2);
    const head: TreeRow = { kind: 'recording', key: recording.id, recording, level: 1, expanded };
    if (!expanded) return [head];

    const rank = (title: string) => [HOUSEKEEPING, HIDDEN].indexOf(title);
    const groups = [...groupBy(channels, (channel) => groupTitle(channel, recording))].sort(
      ([a, as], [b, bs]) => rank(a) - rank(b) || as[0]!.rate - bs[0]!.rate,
    );
    const members = groups.flatMap(([title, own]): TreeRow[] => {
      const key = `${recording.id}\n${title}\n`;
      const open = isOpen(
        key,
        title !== HIDDEN && (own.length <= MAX_UNFOLDED || own.some(({ main }) => main) || groups.length === 1),
      );
      const rows = own.map(
        (channel): TreeRow => ({ kind: 'channel', key: key + channel.id, recording, level: 3, channel }),
      );
      return [{ kind: 'group', key, recording, level: 2, title, channels: own, expanded: open }, ...(open ? rows : [])];
    });
    return [head, ...members];
  });
}

/** The channels that ticking a row plots. */
export function refsOf(row: TreeRow): ChannelRef[] {
  const channels = row.kind === 'channel' ? [row.channel] : row.kind === 'group' ? row.channels : [];
  return channels.map(({ id }) => ({ recording: row.recording.id, channel: id }));
}

/** A dirfile's fields differ in type and rate, so each gets a second line for those. */
export function rowHeight(row: TreeRow): number {
  return row.kind === 'recording' ? 42 : row.kind === 'channel' && row.recording.axis === 'frames' ? 35 : 23;
}
