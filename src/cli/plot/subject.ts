import type { Lane } from '../../export/plots/lanes/laneModel';
import type { Channel, ChannelRef } from '../../model/channel';
import { IMAGE_MODES, MAX_UNASKED_LANES } from '../../model/channelImage';
import type { FilterSpec } from '../../model/filter';
import { type LaneLook, MAX_COLUMNS, MAX_LANES, maxChannels, TILE_KINDS } from '../../model/lane';
import type { Layout, LayoutPage } from '../../model/layout';
import { fits, placeOf, recordingsFor } from '../../model/layoutStations';
import type { Limits } from '../../model/limits';
import type { Recording } from '../../model/recording';
import { awaitedId } from '../../model/stationNames';
import { counted, listed, plainCount } from '../../model/wording';
import { type Call, oneOf, UsageError } from '../arguments';
import { pickRecording } from '../selection';

export const KINDS = ['lanes', 'overlay', 'spectrogram', ...TILE_KINDS] as const;
type Kind = (typeof KINDS)[number];

/** Weights that give a plot by itself a fair size. */
const HEIGHTS = { lanes: 1, spectrogram: 2, other: 5 };

/** The lanes of one picture. */
export interface Subject {
  /** Of a layout's page. */
  name?: string;
  columns: number;
  lanes: Lane[];
  board: (ChannelRef & { limits: Limits })[];
}

function lookFor(kind: Kind, call: Call, filter: FilterSpec | undefined): LaneLook {
  if (kind === 'lanes' || kind === 'overlay')
    return { height: kind === 'lanes' ? HEIGHTS.lanes : HEIGHTS.other, filter };
  if (kind === 'spectrogram')
    return { height: HEIGHTS.spectrogram, spectrogram: { frequency: 'linear', taper: 'hann' } };
  return {
    height: HEIGHTS.other,
    tile: { kind, shows: kind === 'image' ? oneOf(call, 'shows', IMAGE_MODES) : undefined },
  };
}

/** Checks the flags at once. The function that it gives arranges the channels that they name. */
export function channelSubject(
  call: Call,
  filter: FilterSpec | undefined,
): (recording: Recording, channels: readonly Channel[]) => Subject {
  const { flags } = call;
  const asked = flags.has('as') ? oneOf(call, 'as', KINDS) : flags.has('shows') ? 'image' : undefined;
  const columns = Number(
    oneOf(
      call,
      'columns',
      Array.from({ length: MAX_COLUMNS }, (_, i) => String(i + 1)),
    ),
  );
  if (flags.has('page')) throw new UsageError('--page needs --layout.');
  if (flags.has('shows') && asked !== 'image') throw new UsageError('--shows is for --as image.');
  return (recording, channels) => {
    const kind = asked ?? (channels.length > MAX_UNASKED_LANES ? 'image' : 'lanes');
    const look = lookFor(kind, call, filter);
    const isOneEach = kind === 'lanes' || kind === 'spectrogram';
    const [most, count] = [isOneEach ? MAX_LANES : maxChannels(look), counted(channels.length, 'channel')];
    if (filter && !look.filter)
      throw new UsageError(
        asked
          ? `--as ${kind} takes no filter.`
          : `${count} make an image, which takes no filter. Name fewer, or add --as lanes.`,
      );
    if (kind === 'xy' && channels.length !== 2)
      throw new UsageError(`--as xy takes two channels, x first, but got ${count}.`);
    if (channels.length > most)
      throw new UsageError(
        `--as ${kind} takes at most ${plainCount(most)} channels, but got ${plainCount(channels.length)}.${kind === 'image' ? '' : ' --as image takes thousands.'}`,
      );
    const refs = channels.map(({ id }) => ({ recording: recording.id, channel: id }));
    const groups = isOneEach ? refs.map((ref) => [ref]) : [refs];
    const lanes = groups.map((group, key) => ({ ...look, key, channels: group }));
    return { columns: Math.min(columns, lanes.length), lanes, board: [] };
  };
}

/** By its name or number, or else the one that showed when the layout was saved. */
export function pickPage({ pages, page = 0 }: Layout, wanted: string | undefined): LayoutPage {
  const found =
    wanted === undefined
      ? pages[page]
      : (pages.find(({ name }) => name === wanted) ??
        pages.find(({ name }) => name.toLowerCase() === wanted.trim().toLowerCase()) ??
        pages[Number(wanted) - 1]);
  if (!found)
    throw new UsageError(
      `The layout has no page "${wanted}". It has ${listed(
        pages.map(({ name }) => `"${name}"`),
        Infinity,
      )}.`,
    );
  if (found.lanes.every(({ channels }) => channels.length === 0))
    throw new UsageError(`The page "${found.name}" is empty.`);
  return found;
}

/** `layout` has been through `withStations`. Stations that are not open keep their lanes, which say so. */
export function layoutSubject(
  layout: Layout,
  page: LayoutPage,
  open: readonly Recording[],
  wanted: string | undefined,
): Subject {
  const { stations } = layout;
  const fitting = open.filter((one) => (stations ?? [0]).some((_, place) => fits(layout, place, one)));
  const candidates = wanted === undefined && fitting.length > 0 ? fitting : open;
  const shown = stations && wanted === undefined ? candidates[0]! : pickRecording(candidates, wanted);
  const found = recordingsFor(layout, shown, open);
  const ids = (found.some(Boolean) ? found : found.with(0, shown)).map(
    (one, place) => one?.id ?? awaitedId(stations![place]!.name, place),
  );
  const lanes = page.lanes.map((lane, key) => {
    const channels = lane.channels.map((channel, i) => ({ recording: ids[placeOf(lane, i)]!, channel }));
    return { ...lane, key, channels: channels.slice(0, maxChannels(lane)) };
  });
  return {
    name: layout.pages.length > 1 ? page.name : layout.name,
    columns: page.columns,
    lanes: lanes.filter(({ channels }) => channels.length > 0).slice(0, MAX_LANES),
    board: layout.board.map(({ channel, station = 0, limits }) => ({ recording: ids[station]!, channel, limits })),
  };
}
