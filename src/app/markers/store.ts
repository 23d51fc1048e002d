import { useMemo } from 'react';
import { create } from 'zustand';
import { type Marker, MARKER_VERSION, markerSpan, parseMarker } from '../../model/marker';
import { intersects, type Span } from '../../model/time';
import { notify } from '../shell/notices';
import { isStored, readStored, removeStored, storedKeys, UNREADABLE, watchStored, writeStored } from '../storage';
import type { Frame } from '../view/frame';

/** Each marker has a key of its own, so that two tabs cannot lose each other's. */
const GROUP = 'marker.';
/** An import in another tab comes as thousands of changes, which are taken together. */
const GATHER_MS = 50;

interface Markers {
  /** By key. Undefined for what is damaged or from a newer Tracedrop, which is left as it is. */
  all: ReadonlyMap<string, Marker | undefined>;
  /** The key of the one last gone to. */
  current?: string;
  /** The key of one that has just been made, and waits for its note. */
  fresh?: string;
}

export const useMarkers = create<Markers>(() => ({ all: new Map() }));

function change(edit: (all: Map<string, Marker | undefined>) => void): void {
  const all = new Map(useMarkers.getState().all);
  edit(all);
  useMarkers.setState({ all });
}

const load = (key: string) => parseMarker(readStored(key, MARKER_VERSION));

/** Another tab may have made it so since it was listed. */
const isUnreadable = (key: string) => isStored(key) && !load(key);

/** Those that the storage had no room for. */
const unkept = new Set<string>();

function reload(keys: Iterable<string>): void {
  change((all) => {
    for (const key of keys)
      if (isStored(key)) all.set(key, load(key));
      else all.delete(key);
  });
}

export function keepMarkers(): void {
  reload(storedKeys(GROUP));
  const changed = new Set<string>();
  const take = () => {
    reload(changed);
    changed.clear();
  };
  watchStored(GROUP, (key) => {
    if (changed.size === 0) setTimeout(take, GATHER_MS);
    const keys = key ? [key] : [...useMarkers.getState().all.keys(), ...storedKeys(GROUP)];
    for (const one of keys) if (!unkept.has(one)) changed.add(one);
  });
}

export function newKey(): string {
  return GROUP + crypto.getRandomValues(new BigUint64Array(1))[0]!.toString(36);
}

/** Gives a sentence on it if they could not all be stored. They show until the page is closed even so. */
export function putMarkers(markers: readonly (readonly [key: string, marker: Marker])[]): string | undefined {
  let problem: string | undefined;
  change((all) => {
    for (const [key, marker] of markers) {
      all.set(key, marker);
      problem ??= isUnreadable(key) ? UNREADABLE : writeStored(key, MARKER_VERSION, marker);
      if (problem) unkept.add(key);
      else unkept.delete(key);
    }
  });
  return problem && `Markers could not be kept: ${problem}. Export them before you close the page.`;
}

export function putMarker(key: string, marker: Marker): void {
  const problem = putMarkers([[key, marker]]);
  if (problem) notify(problem);
}

export function removeMarkers(keys: readonly string[]): void {
  for (const key of keys) {
    unkept.delete(key);
    if (!isUnreadable(key)) removeStored(key);
  }
  reload(keys);
}

export interface ShownMarker {
  key: string;
  marker: Marker;
  /** On the clock that is shown. */
  span: Span;
}

/** The markers of the plotted recordings, and those of none that fall in their time, earliest first. */
export function shownMarkers(
  { recordings, clock }: Pick<Frame, 'recordings' | 'clock'>,
  all = useMarkers.getState().all,
): ShownMarker[] {
  const shown: ShownMarker[] = [];
  for (const [key, marker] of all)
    for (const recording of marker ? recordings : []) {
      const isOwn = marker!.recording === recording.id;
      const span = isOwn || marker!.recording === undefined ? markerSpan(marker!, recording, clock) : undefined;
      const extent = recording.extent[clock];
      if (!span || !(isOwn || (extent && intersects(span, extent)))) continue;
      shown.push({ key, marker: marker!, span });
      break;
    }
  return shown.sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
}

export function useShownMarkers({ recordings, clock }: Frame): ShownMarker[] {
  const all = useMarkers((markers) => markers.all);
  return useMemo(() => shownMarkers({ recordings, clock }, all), [recordings, clock, all]);
}
