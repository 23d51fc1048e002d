import type { ChannelRef } from '../../../model/channel';
import type { Recording } from '../../../model/recording';
import { listed } from '../../../model/wording';
import { tell } from '../engine/client';
import { findChannel, findRecording, useLibrary } from '../library/store';
import { notify } from '../base/notices';
import { useSettings } from '../base/settings';
import { currentView, currentViewState } from '../routing/currentView';
import { TRACES } from '../routing/views';
import { channelsOfView, mapViewChannels, type ViewState } from '../routing/viewState';
import { currentFrame } from '../view/frame';
import { MAX_LANES, MAX_OVERLAID, newLane, replaceLanes, showMainChannels } from '../view/lanes';
import { restartWindow } from '../view/restart';
import { stationName } from '../view/Station';
import { awaitedId, awaitedStation, hasNamesake } from '../view/stationNames';
import {
  type BoardEntry,
  type Lane,
  recordingsIn,
  restoreDisplay,
  shownBoard,
  shownChannels,
  useView,
} from '../view/store';
import type { Layout } from './layout';
import { putAside } from './putAside';
import { savedLayout } from './saved';
import { layoutStationOf, placeOf, recordingsFor, withStations } from './stations';

let laidOut: { lanes: Lane[]; board: BoardEntry[] } | undefined;

/** Whether lanes or board are the user's own work, and not as a layout or the main channels made them. */
export function isArranged(): boolean {
  const { lanes, board, mainOf } = useView.getState();
  return mainOf === undefined && (lanes !== laidOut?.lanes || board !== laidOut.board);
}

export function currentLayout(name: string): Layout {
  const view = useView.getState();
  const { lanes, units, clock, scaling, filter, window } = view;
  const state = currentViewState();
  const linkOnly = currentView().settings?.linkOnly;
  if (linkOnly) delete state.viewSettings?.[linkOnly];
  const ids = [...new Set([...shownChannels(view), ...channelsOfView(state)].map(({ recording }) => recording))];
  const stationOf = (id: string) => {
    const recording = findRecording(id);
    return recording ? layoutStationOf(recording) : { name: stationName(id) ?? 'Unknown station' };
  };
  const stations = ids.length > 1 ? ids.map(stationOf) : undefined;
  const placed = ({ recording, channel }: ChannelRef) => ({ channel, station: stations && ids.indexOf(recording) });
  return {
    name,
    stations,
    lanes: lanes.map(({ channels, spectrogram, height, limits, filter: own }) => ({
      channels: channels.map(({ channel }) => channel),
      stations: stations && channels.map(({ recording }) => ids.indexOf(recording)),
      spectrogram,
      height,
      limits,
      filter: own,
    })),
    board: shownBoard(view).map((entry) => ({ ...placed(entry), limits: entry.limits })),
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
  const found = recordingsFor(layout, shown, useLibrary.getState().recordings);
  // The user chose this layout for this recording, whether it fits or not.
  const recordings = found.some(Boolean) ? found : found.with(0, shown);
  const ids = recordings.map((recording, place) => recording?.id ?? awaitedId(stations![place]!.name, place));
  const all = layout.lanes.map((lane) => {
    const { channels, stations: _, ...look } = lane;
    const refs = channels.map((channel, i) => ({ recording: ids[placeOf(lane, i)]!, channel }));
    return { ...newLane(refs.slice(0, look.spectrogram ? 1 : MAX_OVERLAID)), ...look };
  });
  const lanes = all.filter(({ channels }) => channels.length > 0).slice(0, MAX_LANES);
  replaceLanes(lanes);
  const plotted = recordingsIn(lanes);
  const board = [
    ...useView.getState().board.filter(({ recording }) => findRecording(recording) && !ids.includes(recording)),
    ...layout.board.map(({ channel, station = 0, limits }) => {
      return { recording: ids[station]!, channel, limits, pinned: !plotted.has(ids[station]!) };
    }),
  ];
  laidOut = { lanes, board };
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

/** Shows a recording afresh: in the layout in use if that fits, or else by its main channels. Gives the view for it. */
export function showWithActiveLayout(recording: Recording): ViewState {
  const layout = activeLayout();
  putAside(isArranged(), layout);
  const placed = layout && recordingsFor(withStations(layout), recording, useLibrary.getState().recordings);
  if (layout && placed?.includes(recording)) return applyLayout(layout, recording);
  showMainChannels(recording.id);
  return { view: TRACES };
}
