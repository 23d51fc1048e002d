import type { ChannelRef } from '../../../model/channel';
import { lookOf, MAX_LANES, maxChannels } from '../../../model/lane';
import { lanesOf, type Layout, type LayoutLane } from '../../../model/layout';
import { layoutStationOf, placeOf, recordingsFor, withStations } from '../../../model/layoutStations';
import type { Recording } from '../../../model/recording';
import { channelsOfView, mapViewChannels, type ViewState } from '../../../model/viewState';
import { listed } from '../../../model/wording';
import { tell } from '../engine/client';
import { findChannel, findRecording, useLibrary } from '../library/store';
import { notify } from '../base/notices';
import { useSettings } from '../base/settings';
import { currentView, currentViewState } from '../routing/currentView';
import { TRACES } from '../routing/views';
import { equationsFor, lendEquations } from '../view/equations';
import { currentFrame } from '../view/frame';
import { newLane } from '../view/lanes';
import { newPage, replacePages } from '../view/pages';
import { restartWindow } from '../view/restart';
import { stationName } from '../view/Station';
import { awaitedId, awaitedStation, hasNamesake } from '../../../model/stationNames';
import { allLanes, type BoardEntry, pagesOf, recordingsIn, restoreDisplay, shownBoard, useView } from '../view/store';
import { savedLayout } from './saved';

const pagesText = () => JSON.stringify(pagesOf());

let laidOut: { pages: string; board: BoardEntry[] } | undefined;

/** Whether lanes or board are the user's own work, and not as a layout or the main channels made them. */
export function isArranged(): boolean {
  const { board, mainOf } = useView.getState();
  return mainOf === undefined && (pagesText() !== laidOut?.pages || board !== laidOut.board);
}

export function currentLayout(name: string): Layout {
  const view = useView.getState();
  const { units, clock, scaling, filter, window } = view;
  const state = currentViewState();
  for (const linkOnly of [currentView().settings?.linkOnly ?? []].flat()) delete state.viewSettings?.[linkOnly];
  const refs = [...allLanes().flatMap(({ channels }) => channels), ...shownBoard(view), ...channelsOfView(state)];
  const ids = [...new Set(refs.map(({ recording }) => recording))];
  const stationOf = (id: string) => {
    const recording = findRecording(id);
    return recording ? layoutStationOf(recording) : { name: stationName(id) ?? 'Unknown station' };
  };
  const stations = ids.length > 1 ? ids.map(stationOf) : undefined;
  const placed = ({ recording, channel }: ChannelRef) => ({ channel, station: stations && ids.indexOf(recording) });
  return {
    name,
    stations,
    pages: pagesOf().map((page) => ({
      name: page.name,
      columns: page.columns,
      lanes: page.lanes.map((lane) => ({
        channels: lane.channels.map(({ channel }) => channel),
        stations: stations && lane.channels.map(({ recording }) => ids.indexOf(recording)),
        ...lookOf(lane),
      })),
    })),
    page: view.hidden.before.length || undefined,
    board: shownBoard(view).map((entry) => ({ ...placed(entry), limits: entry.limits })),
    equations: equationsFor(refs),
    units,
    clock,
    scaling,
    filter,
    timeChannel: currentFrame().recordings[0]?.timeChannels?.chosen,
    tail: window.kind === 'tail' ? { axis: window.axis, length: window.length } : undefined,
    ...((state.view !== TRACES || state.viewSettings) && mapViewChannels(state, placed)),
  };
}

/**
 * Channels that a recording lacks, and stations that are not open, keep their lanes, which say so. The layout's view is
 * returned and not shown, since going on to the next station must leave the user in the view that they are in.
 */
export function applyLayout(saved: Layout, shown: Recording): ViewState {
  const layout = withStations(saved);
  const { stations, units, clock, scaling, filter, timeChannel, tail } = layout;
  lendEquations(layout.equations);
  const found = recordingsFor(layout, shown, useLibrary.getState().recordings);
  // The user chose this layout for this recording, whether it fits or not.
  const recordings = found.some(Boolean) ? found : found.with(0, shown);
  const ids = recordings.map((recording, place) => recording?.id ?? awaitedId(stations![place]!.name, place));
  const laneOf = (lane: LayoutLane) => {
    const refs = lane.channels.map((channel, i) => ({ recording: ids[placeOf(lane, i)]!, channel }));
    return refs.length > 0 ? { ...newLane(refs.slice(0, maxChannels(lane))), ...lookOf(lane) } : [];
  };
  const pages = layout.pages.map((page) => newPage({ ...page, lanes: page.lanes.flatMap(laneOf).slice(0, MAX_LANES) }));
  replacePages(pages, layout.page ?? 0);
  const plotted = recordingsIn(lanesOf({ pages }));
  const board = [
    ...useView.getState().board.filter(({ recording }) => findRecording(recording) && !ids.includes(recording)),
    ...layout.board.map(({ channel, station = 0, limits }) => {
      return { recording: ids[station]!, channel, limits, pinned: !plotted.has(ids[station]!) };
    }),
  ];
  laidOut = { pages: pagesText(), board };
  restoreDisplay({ units, clock, scaling, filter, board });
  if (tail) restartWindow({ kind: 'tail', ...tail });
  for (const recording of recordings)
    if (
      recording &&
      timeChannel &&
      findChannel(recording, timeChannel) &&
      recording.timeChannels?.chosen !== timeChannel
    )
      tell(({ library }) => library.chooseTimeChannel(recording.id, timeChannel));
  const awaited = ids
    .flatMap((id) => awaitedStation(id) ?? [])
    .map((name) => (hasNamesake(name, useLibrary.getState().recordings) ? `another visit of ${name}` : name));
  if (awaited.length > 0)
    notify(
      `Layout "${layout.name}" also shows ${listed(awaited)}. Open ${awaited.length > 1 ? 'them' : 'it'} to fill the empty lanes.`,
    );
  return mapViewChannels({ ...layout, view: layout.view ?? TRACES }, ({ channel, station = 0 }) => ({
    recording: ids[station]!,
    channel,
  }));
}

export function activeLayout(): Layout | undefined {
  const { layout: name } = useSettings.getState();
  return name === undefined ? undefined : savedLayout(name);
}
