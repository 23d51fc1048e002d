import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';
import { isGrid, MAX_LANES, MAX_OVERLAID, maxChannels, showsTraces } from '../../../model/lane';
import { FIRST_PAGE } from '../../../model/layout';
import { counted } from '../../../model/wording';
import { findRecording, refKey, sameRef, useLibrary } from '../library/store';
import { notify, offerUndo } from '../base/notices';
import {
  changeAllLanes,
  fillPage,
  gridHeight,
  hasPages,
  newKey,
  noteReplaced,
  replacePages,
  setPages,
  showPage,
} from './pages';
import { allLanes, type Lane, pagesOf, recordingsIn, useView } from './store';

export { MAX_LANES, MAX_OVERLAID };

const HEIGHTS = { least: 0.25, most: 12 };

/** The lane of a channel that the user asked for, and that was plotted already. */
export const useWanted = create<{ key?: number }>(() => ({}));

export function newLane(channels: ChannelRef[]): Lane {
  return { key: newKey(), channels, height: 1 };
}

function arrange(change: (lanes: Lane[]) => Lane[]): void {
  useView.setState(({ lanes }) => ({
    lanes: change(lanes).filter(({ channels }) => channels.length > 0),
    mainOf: undefined,
  }));
}

/** Puts other lanes under the same window. */
export function setLanes(lanes: Lane[]): void {
  arrange(() => lanes);
}

export function changeLane(key: number, change: (lane: Lane) => Partial<Lane>): void {
  arrange((lanes) => lanes.map((lane) => (lane.key === key ? { ...lane, ...change(lane) } : lane)));
}

/** Starts afresh with one plain page, across the whole recording. */
export function replaceLanes(lanes: Lane[], mainOf?: string): void {
  replacePages([{ key: 0, ...FIRST_PAGE, lanes }], 0, mainOf);
}

function mainChannels(id: string): ChannelRef[] {
  return (findRecording(id)?.channels ?? [])
    .filter(({ main }) => main)
    .map((channel) => ({ recording: id, channel: channel.id }));
}

const mainLanes = (id: string) => mainChannels(id).map((ref) => newLane([ref]));

/** In place of all pages. */
export function startWithMainChannels(id: string): void {
  replaceLanes(mainLanes(id), id);
}

/** In place of plain lanes, or beside the user's pages if they show the recording or have an empty one waiting. */
export function showMainChannels(id: string): void {
  const isEmpty = useView.getState().lanes.length === 0;
  if (!hasPages() || !(isEmpty || recordingsIn(allLanes()).has(id))) return startWithMainChannels(id);
  const textOf = (lanes: Lane[]) => JSON.stringify(lanes.map(({ channels }) => channels));
  const lanes = mainLanes(id);
  const known = pagesOf().findIndex((page) => textOf(page.lanes) === textOf(lanes));
  if (known >= 0 && !isEmpty) showPage(known);
  else fillPage('Main channels', lanes);
}

/**
 * Keeps unarranged lanes on the main channels while the scan finds them. Once it is over they stay, so that a channel
 * lost to a broken line of metadata keeps its place.
 */
export function followMainChannels(): void {
  // A followed recording turns provisional again whenever its metadata changes.
  let scanned: string | undefined;
  useLibrary.subscribe(({ recordings }, before) => {
    if (recordings === before.recordings) return;
    const { mainOf, lanes } = useView.getState();
    if (findRecording(mainOf, before.recordings)?.state === 'exact') scanned = mainOf;
    if (!mainOf || (lanes.length > 0 && scanned === mainOf)) return;
    const main = mainChannels(mainOf);
    const laneOf = (ref: ChannelRef) => lanes.find(({ channels }) => sameRef(channels[0]!, ref));
    if (main.length > 0 && !(main.length === lanes.length && main.every(laneOf)))
      useView.setState({ lanes: main.map((ref) => laneOf(ref) ?? newLane([ref])) });
  });
}

/** A channel that is only in a tile has no trace, and counts as not plotted. */
export function plottedKeys(lanes: readonly Lane[]): Set<string> {
  return new Set(lanes.flatMap(({ channels, tile }) => (tile ? [] : channels.map(refKey))));
}

/** Plots those that are not plotted yet, at the end unless a place is given. */
export function addLanes(refs: readonly ChannelRef[], at = Infinity): void {
  const plotted = plottedKeys(useView.getState().lanes);
  const fresh = refs.filter((ref) => !plotted.has(refKey(ref)));
  const hasFirst = ({ tile, channels }: Lane) => !tile && channels.some((ref) => refs[0] && sameRef(ref, refs[0]));
  if (fresh.length === 0) return useWanted.setState({ key: useView.getState().lanes.find(hasFirst)?.key });
  const room = Math.max(0, MAX_LANES - useView.getState().lanes.length);
  if (fresh.length > room)
    notify(`At most ${MAX_LANES} lanes can be open, so ${fresh.length - room} channels were left out.`);
  arrange((lanes) => lanes.toSpliced(at, 0, ...fresh.slice(0, room).map((ref) => newLane([ref]))));
}

export function addOverlay(refs: readonly ChannelRef[]): void {
  if (refs.length > MAX_OVERLAID)
    notify(`A lane holds ${MAX_OVERLAID} channels, so ${refs.length - MAX_OVERLAID} were left out.`);
  removeChannels(refs.slice(0, MAX_OVERLAID));
  arrange((lanes) => [...lanes, newLane(refs.slice(0, MAX_OVERLAID))]);
}

function removeChannels(refs: readonly ChannelRef[]): void {
  const keys = new Set(refs.map(refKey));
  const keeps = (ref: ChannelRef) => !keys.has(refKey(ref));
  arrange((lanes) =>
    lanes.map((lane) =>
      lane.tile || lane.channels.every(keeps) ? lane : { ...lane, channels: lane.channels.filter(keeps) },
    ),
  );
}

/** Adds channels to a lane or tile. A channel has one trace on a page, so it leaves the lane that it was in. */
export function addToLane(key: number, refs: readonly ChannelRef[]): void {
  const lane = useView.getState().lanes[laneIndex(key)];
  if (!lane) return;
  if (lane.spectrogram) return notify('A spectrogram cannot be overlaid.');
  const known = new Set(lane.channels.map(refKey));
  const fresh = refs.filter((ref) => !known.has(refKey(ref)));
  if (known.size + fresh.length > maxChannels(lane))
    return notify(`${lane.tile ? 'This plot' : 'A lane'} holds at most ${counted(maxChannels(lane), 'channel')}.`);
  const moved = new Set(lane.tile ? [] : refs.map(refKey));
  const stays = (ref: ChannelRef) => !moved.has(refKey(ref));
  arrange((lanes) =>
    lanes.map((one) => {
      if (one === lane) return { ...one, channels: [...one.channels, ...fresh] };
      return showsTraces(one) && !one.channels.every(stays) ? { ...one, channels: one.channels.filter(stays) } : one;
    }),
  );
}

/** From all pages. */
export function removeRecordingLanes(id: string): void {
  if (recordingsIn(allLanes()).has(id)) {
    changeAllLanes((lane) => ({ ...lane, channels: lane.channels.filter(({ recording }) => recording !== id) }));
    if (allLanes().length === 0) setPages([{ key: 0, ...FIRST_PAGE, lanes: [] }], 0);
    noteReplaced();
  }
  useView.setState(({ board, mainOf }) => ({
    board: board.filter(({ recording }) => recording !== id),
    mainOf: mainOf === id ? undefined : mainOf,
  }));
}

/** Plots them all, or removes them if all are plotted. */
export function toggleChannels(refs: readonly ChannelRef[]): void {
  const plotted = plottedKeys(useView.getState().lanes);
  if (refs.every((ref) => plotted.has(refKey(ref)))) removeChannels(refs);
  else addLanes(refs);
}

export function removeLane(key: number): void {
  const { lanes, page } = useView.getState();
  const index = laneIndex(key);
  changeLane(key, () => ({ channels: [] }));
  // A trace is back with one tick, and a tile is not.
  if (lanes[index]?.tile)
    offerUndo('The plot was removed.', () => {
      showPage(pagesOf().findIndex((one) => one.key === page.key));
      if (laneIndex(key) < 0) arrange((now) => now.toSpliced(index, 0, lanes[index]!));
      return 'The plot is back.';
    });
}

/** Moves a lane of the page that shows to the end of another. */
export function moveLaneToPage(key: number, to: number): void {
  const pages = pagesOf();
  const [lane, target] = [useView.getState().lanes[laneIndex(key)], pages[to]];
  if (!lane || !target || target.lanes.includes(lane)) return;
  const plotted = plottedKeys(target.lanes.filter(showsTraces));
  const twice = showsTraces(lane) && lane.channels.find((ref) => plotted.has(refKey(ref)));
  if (twice) return notify(`Page "${target.name}" already has a trace of ${twice.channel}.`);
  if (target.lanes.length >= MAX_LANES) return notify(`Page "${target.name}" is full.`);
  const moved = target.columns > 1 ? { ...lane, height: gridHeight(lane.height) } : lane;
  setPages(
    pages.map((page) => ({
      ...page,
      lanes: page === target ? [...page.lanes, moved] : page.lanes.filter((one) => one !== lane),
    })),
  );
}

export function laneIndex(key: number): number {
  return useView.getState().lanes.findIndex((lane) => lane.key === key);
}

export function moveLane(key: number, to: number): void {
  const from = laneIndex(key);
  if (to >= 0 && from >= 0) arrange((lanes) => lanes.toSpliced(from, 1).toSpliced(to, 0, lanes[from]!));
}

export function swapLanes(key: number, to: number): void {
  const from = laneIndex(key);
  if (useView.getState().lanes[to]) arrange((lanes) => lanes.with(from, lanes[to]!).with(to, lanes[from]!));
}

export function resizeLane(key: number, height: number): void {
  const { page, lanes } = useView.getState();
  const wanted = isGrid(lanes, page.columns) ? gridHeight(height) : height;
  const fitted = Math.max(HEIGHTS.least, Math.min(HEIGHTS.most, wanted));
  if (fitted !== lanes[laneIndex(key)]?.height) changeLane(key, () => ({ height: fitted }));
}

/** Makes a lane taller or lower by a `factor`, or in a grid by half a row. */
export function stepLaneHeight({ key, height }: Lane, factor: number): void {
  const { page, lanes } = useView.getState();
  resizeLane(key, isGrid(lanes, page.columns) ? height + Math.sign(factor - 1) / 2 : height * factor);
}

/** In columns. */
export function setLaneWidth(key: number, width: number): void {
  const fitted = Math.min(useView.getState().page.columns, Math.round(width));
  changeLane(key, () => ({ width: fitted > 1 ? fitted : undefined }));
}

/** Puts a lane's channels into the lane at index `onto`. A tile takes them and leaves the lane. */
export function overlayLane(key: number, onto: number): void {
  const { lanes } = useView.getState();
  const [source, target] = [lanes[laneIndex(key)], lanes[onto]];
  if (!source || !target || source === target) return;
  if (source.spectrogram) return notify('A spectrogram cannot be overlaid.');
  if (source.tile) return notify('Only traces can be overlaid.');
  addToLane(target.key, source.channels);
}

export function splitLane(key: number): void {
  arrange((lanes) =>
    lanes.flatMap((lane) =>
      lane.key === key && !lane.tile
        ? lane.channels.map((ref, i) =>
            i === 0 ? { ...lane, channels: [ref] } : { ...newLane([ref]), filter: lane.filter },
          )
        : lane,
    ),
  );
}
