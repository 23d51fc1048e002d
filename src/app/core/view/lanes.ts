import type { ChannelRef } from '../../../model/channel';
import { MAX_LANES, MAX_OVERLAID } from '../../../model/lane';
import { FIRST_PAGE } from '../../../model/layout';
import { findRecording, refKey, sameRef, useLibrary } from '../library/store';
import { notify } from '../base/notices';
import { type Lane, type Page, showing, useView, WHOLE } from './store';

export { MAX_LANES, MAX_OVERLAID };

const HEIGHTS = { least: 0.25, most: 12 };

let lastKey = 0;

export function newLane(channels: ChannelRef[]): Lane {
  return { key: ++lastKey, channels, height: 1 };
}

export function newPage(page: Omit<Page, 'key'>): Page {
  return { ...page, key: ++lastKey };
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

/** Starts afresh, across the whole recording. */
export function replacePages(pages: readonly Page[], shown: number, mainOf?: string): void {
  const fresh = { window: WHOLE, past: [], future: [], highlight: undefined, cursors: undefined };
  useView.setState({ ...showing(pages, shown), mainOf, ...fresh });
}

/** As `replacePages`, with one plain page. */
export function replaceLanes(lanes: Lane[], mainOf?: string): void {
  replacePages([{ key: 0, ...FIRST_PAGE, lanes }], 0, mainOf);
}

function mainChannels(id: string): ChannelRef[] {
  return (findRecording(id)?.channels ?? [])
    .filter(({ main }) => main)
    .map((channel) => ({ recording: id, channel: channel.id }));
}

export function showMainChannels(id: string): void {
  replaceLanes(
    mainChannels(id).map((ref) => newLane([ref])),
    id,
  );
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

export function plottedKeys(lanes: readonly Lane[]): Set<string> {
  return new Set(lanes.flatMap(({ channels }) => channels.map(refKey)));
}

export function addLanes(refs: readonly ChannelRef[]): void {
  const plotted = plottedKeys(useView.getState().lanes);
  const fresh = refs.filter((ref) => !plotted.has(refKey(ref)));
  if (fresh.length === 0) return;
  const room = Math.max(0, MAX_LANES - useView.getState().lanes.length);
  if (fresh.length > room)
    notify(`At most ${MAX_LANES} lanes can be open, so ${fresh.length - room} channels were left out.`);
  arrange((lanes) => [...lanes, ...fresh.slice(0, room).map((ref) => newLane([ref]))]);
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
    lanes.map((lane) => (lane.channels.every(keeps) ? lane : { ...lane, channels: lane.channels.filter(keeps) })),
  );
}

export function removeRecordingLanes(id: string): void {
  const own = useView.getState().lanes.flatMap(({ channels }) => channels.filter(({ recording }) => recording === id));
  if (own.length > 0) removeChannels(own);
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
  changeLane(key, () => ({ channels: [] }));
}

export function laneIndex(key: number): number {
  return useView.getState().lanes.findIndex((lane) => lane.key === key);
}

export function moveLane(key: number, to: number): void {
  const from = laneIndex(key);
  if (to >= 0 && from >= 0) arrange((lanes) => lanes.toSpliced(from, 1).toSpliced(to, 0, lanes[from]!));
}

export function resizeLane(key: number, height: number): void {
  changeLane(key, () => ({ height: Math.max(HEIGHTS.least, Math.min(HEIGHTS.most, height)) }));
}

/** Puts a lane's channels into the lane at index `onto`. */
export function overlayLane(key: number, onto: number): void {
  const { lanes } = useView.getState();
  const [source, target] = [lanes[laneIndex(key)], lanes[onto]];
  if (!source || !target || source === target) return;
  if (source.spectrogram || target.spectrogram) return notify('A spectrogram cannot be overlaid.');
  if (source.channels.length + target.channels.length > MAX_OVERLAID)
    return notify(`A lane holds at most ${MAX_OVERLAID} channels.`);
  changeLane(target.key, () => ({ channels: [...target.channels, ...source.channels] }));
  removeLane(key);
}

export function splitLane(key: number): void {
  arrange((lanes) =>
    lanes.flatMap((lane) =>
      lane.key === key
        ? lane.channels.map((ref, i) =>
            i === 0 ? { ...lane, channels: [ref] } : { ...newLane([ref]), filter: lane.filter },
          )
        : lane,
    ),
  );
}
