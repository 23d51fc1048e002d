import { type FilterSpec, isFilter } from '../../../model/filter';
import type { Clock } from '../../../model/time';
import { filterOnClock } from './filterOnClock';
import { currentFrame } from './frame';
import { changeLane } from './lanes';
import { setClock } from './navigation';
import { useView } from './store';

/** What was last switched off, for the key that brings it back. */
let setAside: { all?: FilterSpec; own: Map<number, FilterSpec | undefined> } | undefined;

/** For a lane, no filter at all means that of all lanes, and an empty one none. */
export function setFilter(lane: number | undefined, filter: FilterSpec | undefined): void {
  if (lane === undefined) useView.setState({ filter: isFilter(filter) ? filter : undefined });
  else changeLane(lane, () => ({ filter: isFilter(filter) || useView.getState().filter ? filter : undefined }));
}

export function anyFilter({ filter, lanes } = useView.getState()): boolean {
  return isFilter(filter) || lanes.some((lane) => isFilter(lane.filter));
}

function putFilters(filters: typeof setAside): void {
  useView.setState(({ lanes }) => ({
    filter: filters?.all,
    lanes: lanes.map((lane) => ({ ...lane, filter: filters?.own.get(lane.key) })),
  }));
}

/** Takes away that of all lanes, and each lane's own. */
export function switchFiltersOff(): void {
  const { filter, lanes } = useView.getState();
  if (anyFilter()) setAside = { all: filter, own: new Map(lanes.map((lane) => [lane.key, lane.filter])) };
  putFilters(undefined);
}

/** Switches every filter off, or those that were last switched off on again. */
export function toggleFilters(): void {
  if (anyFilter()) switchFiltersOff();
  else putFilters(setAside);
}

/** Changes the clock, and the filters with it, so that the curves stay as they are. */
export function switchClock(clock: Clock): void {
  const { clock: from, recordings } = currentFrame();
  const converted = (filter: FilterSpec | undefined) => filterOnClock(filter, recordings[0], from, clock);
  setClock(clock);
  if (anyFilter())
    useView.setState(({ filter, lanes }) => ({
      filter: converted(filter),
      lanes: lanes.map((lane) => (lane.filter ? { ...lane, filter: converted(lane.filter) } : lane)),
    }));
  setAside &&= {
    all: converted(setAside.all),
    own: new Map(Array.from(setAside.own, ([key, filter]) => [key, converted(filter)])),
  };
}
