import { useMemo } from 'react';
import { create } from 'zustand';
import { visitOf } from '../../../model/campaign';
import { type Marker, MARKER_VERSION, markerSpan, parseMarker } from '../../../model/marker';
import type { Recording } from '../../../model/recording';
import { intersects, type Span, unite } from '../../../model/time';
import { contentIdOf, isSameVisit, overlapUs } from '../../../model/visit';
import { counted } from '../../../model/wording';
import { type Entry, useCampaign } from '../../core/campaign/entries';
import { recordingsOfVisit } from '../../core/library/visits';
import { requestPersistence } from '../../core/base/persistence';
import { notify, offerUndo } from '../../core/base/notices';
import {
  isStored,
  readStored,
  removeStored,
  storedKeys,
  UNREADABLE,
  watchStored,
  writeStored,
} from '../../core/base/storage';
import type { Frame } from '../../core/view/frame';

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

/** Asks the storage again, since another tab may have overwritten the marker. */
const isUnreadable = (key: string) => isStored(key) && !load(key);

/** Those that the storage had no room for. */
const unstored = new Set<string>();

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
    for (const one of keys) if (!unstored.has(one)) changed.add(one);
  });
}

export function newKey(): string {
  return GROUP + crypto.getRandomValues(new BigUint64Array(1))[0]!.toString(36);
}

/** Returns a message if some markers could not be stored. Those still show until the page is closed. */
export function putMarkers(markers: readonly (readonly [key: string, marker: Marker])[]): string | undefined {
  let problem: string | undefined;
  requestPersistence();
  change((all) => {
    for (const [key, given] of markers) {
      const marker = { ...given, recording: given.recording && contentIdOf(given.recording) };
      all.set(key, marker);
      problem ??= isUnreadable(key) ? UNREADABLE : writeStored(key, MARKER_VERSION, marker);
      if (problem) unstored.add(key);
      else unstored.delete(key);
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
    unstored.delete(key);
    if (!isUnreadable(key)) removeStored(key);
  }
  reload(keys);
}

/** For the user's own deletions, which can be undone. */
export function deleteMarkers(keys: readonly string[]): void {
  const markers = keys.flatMap((key) => {
    const marker = load(key) ?? useMarkers.getState().all.get(key);
    return marker ? [[key, marker] as const] : [];
  });
  removeMarkers(keys);
  const what = counted(markers.length, 'marker');
  offerUndo(`${what} deleted.`, () => putMarkers(markers) ?? `${what} brought back.`);
}

/** The open recording that a marker is kept with. Of a station's visits, that is the one in whose time it lies. */
export function recordingOf(marker: Marker, recordings?: Recording[]): Recording | undefined {
  const { recording: id } = marker;
  if (id === undefined) return undefined;
  const moment = { start: marker.start, end: marker.start };
  return recordingsOfVisit({ id, span: moment }, recordings)[0] ?? recordingsOfVisit({ id }, recordings)[0];
}

export interface ShownMarker {
  key: string;
  marker: Marker;
  /** On the clock that is shown. */
  span: Span;
}

/** For a marker outside a recording's time. One may be set a little outside, as far as a window reaches. */
function isOfAnotherVisit(span: Span, { id, idNamesStation, extent: { utc } }: Recording): boolean {
  if (!idNamesStation || !utc) return false;
  const isWithin = ({ row }: Entry) => row.span && isSameVisit({ id, span }, visitOf(row));
  return -overlapUs(span, utc) > utc.end - utc.start || useCampaign.getState().entries.some(isWithin);
}

/** The markers of the plotted recordings, and the imported ones that fall in their time, earliest first. */
export function shownMarkers(
  { recordings, clock }: Pick<Frame, 'recordings' | 'clock'>,
  all = useMarkers.getState().all,
): ShownMarker[] {
  const shown: ShownMarker[] = [];
  const plotted = recordings.reduce<Span | undefined>((span, { extent }) => unite(span, extent[clock]), undefined);
  for (const [key, marker] of all) {
    if (!marker) continue;
    const owner = recordingOf(marker, recordings);
    for (const recording of marker.recording === undefined ? recordings : owner ? [owner] : []) {
      const span = markerSpan(marker, recording, clock);
      const extent = owner ? plotted : recording.extent[clock];
      if (!span || !((extent && intersects(span, extent)) || (owner && !isOfAnotherVisit(span, owner)))) continue;
      shown.push({ key, marker, span });
      break;
    }
  }
  return shown.sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
}

export function useShownMarkers({ recordings, clock }: Frame): ShownMarker[] {
  const all = useMarkers((markers) => markers.all);
  return useMemo(() => shownMarkers({ recordings, clock }, all), [recordings, clock, all]);
}
