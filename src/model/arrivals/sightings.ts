import type { ComparedEvent, ComparedStation } from '../arrivals';
import { groupBy } from '../collections';
import type { Path } from '../section';

/** One event on one station. */
export interface Sighting {
  of: ComparedEvent;
  station: ComparedStation;
}

/** For each recording, in the order of time. */
export function sightingsOf(events: readonly ComparedEvent[]): Sighting[][] {
  const all = events
    .toSorted((a, b) => a.event.time - b.event.time)
    .flatMap((of) => of.stations.map((station) => ({ of, station })));
  return [...groupBy(all, ({ station }) => station.recording).values()];
}

/** From −180 to 180. */
export function turnBetween(from: number, to: number): number {
  return ((to - from + 540) % 360) - 180;
}

function isSameWay(a?: Path, b?: Path): boolean {
  if (!a || !b) return true;
  return Math.abs(turnBetween(a.backAzimuth, b.backAzimuth)) < 20 && Math.abs(a.km - b.km) < 5 + 0.25 * a.km;
}

/** Events from one place share their path and often their mechanism, so together they count as one. */
export function shareOf({ station }: Sighting, all: readonly Sighting[]): number {
  return 1 / all.filter((other) => isSameWay(station.path, other.station.path)).length;
}

export function findingOn(sightings: readonly Sighting[]) {
  const { recording, name } = sightings[0]!.station;
  return { recording, name, events: sightings.map(({ of }) => of.event.id) };
}
