import { namesBehind } from './equation/parse';
import { lanesOf, type Layout, type LayoutLane, type LayoutStation, versionFor } from './layout';
import { findChannel, type Recording, stationOf } from './recording';

/** A layout without stations is of one recording, which has the place 0. */
export function placeOf(lane: LayoutLane, index: number): number {
  return lane.stations?.[index] ?? 0;
}

/**
 * Versions 1 and 2 do not say whose a channel is. A recording's channel has one trace at most, so a second trace of that
 * name was another station's. A spectrogram was added below its trace.
 */
export function withStations(layout: Layout): Layout {
  if (layout.stations || versionFor(layout) > 3) return layout;
  const counter = () => {
    const counts = new Map<string, number>();
    return {
      next: (id: string) => counts.set(id, (counts.get(id) ?? -1) + 1).get(id)!,
      last: (id: string) => counts.get(id) ?? 0,
    };
  };
  const [traces, tiles] = [counter(), counter()];
  const lanes = lanesOf(layout).map((lane) => ({
    ...lane,
    stations: lane.channels.map(lane.spectrogram ? traces.last : traces.next),
  }));
  const board = layout.board.map((entry) => ({ ...entry, station: tiles.next(entry.channel) }));
  const places = new Set([...lanes.flatMap(({ stations }) => stations), ...board.map(({ station }) => station)]);
  if (places.size < 2) return layout;
  return {
    ...layout,
    pages: [{ ...layout.pages[0]!, lanes }],
    board,
    stations: Array.from(places, (_, i) => ({ name: `Station ${i + 1}` })),
  };
}

/** Whether a recording has any of the signal channels that a layout shows of one station. */
export function fits(layout: Layout, place: number, recording: Recording): boolean {
  const ids = lanesOf(layout).flatMap((lane) => lane.channels.filter((_, i) => placeOf(lane, i) === place));
  const own = ids.flatMap((id) => findChannel(recording, id) ?? []);
  // Until the layout is in use, a recording may not know its equations.
  const { equations = [] } = layout;
  const computed = ids.filter((id) => equations.some(({ name }) => name === id));
  const inputs = namesBehind(computed, equations);
  if (
    inputs.size > 0 &&
    recording.channels.some((one) => one.role === 'signal' && (inputs.has(one.id) || inputs.has(one.label)))
  )
    return true;
  // Formats share the names of housekeeping, which alone does not make a layout fit.
  return own.some(({ role }) => role === 'signal') || (own.length > 0 && own.length === ids.length);
}

export function layoutStationOf(recording: Recording): LayoutStation {
  return { name: stationOf(recording), start: recording.extent.utc?.start };
}

/**
 * The recording for each of a layout's stations, where there is one. Each station takes its own visit, or else another
 * of its name. `shown` comes first, and takes a stranger's place if it has none and fits. Other strangers fill the
 * places that are left only if there is no choice among them.
 */
export function recordingsFor(layout: Layout, shown: Recording, open: readonly Recording[]): (Recording | undefined)[] {
  const { stations } = layout;
  if (!stations) return [fits(layout, 0, shown) ? shown : undefined];
  const taken: (Recording | undefined)[] = stations.map(() => undefined);
  const places = [...stations.keys()];
  const isNamed = (place: number, recording: Recording) => stations[place]!.name === stationOf(recording);
  const isVisit = (place: number, recording: Recording) =>
    isNamed(place, recording) && stations[place]!.start === recording.extent.utc?.start;
  const suits = (place: number, recording: Recording) => fits(layout, place, recording);
  const seat = (recordings: readonly Recording[], belongs: typeof isNamed) => {
    for (const recording of recordings) {
      const place = places.find((one) => !taken[one] && belongs(one, recording));
      if (place !== undefined && !taken.includes(recording)) taken[place] = recording;
    }
  };
  seat(open, isVisit);
  seat([shown, ...open], isNamed);
  const strangers = open.filter((one) => !taken.includes(one) && places.some((at) => !taken[at] && suits(at, one)));
  seat(strangers.length <= taken.filter((one) => !one).length ? strangers : [shown], suits);
  if (taken.includes(shown)) return taken;
  const place = places.find((one) => isNamed(one, shown)) ?? places.find((one) => suits(one, shown));
  return place === undefined ? taken : taken.with(place, shown);
}
