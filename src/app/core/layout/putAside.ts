import type { Layout } from '../../../model/layout';
import { findRecording } from '../library/store';
import { restartWindow } from '../view/restart';
import { awaitedStation } from '../../../model/stationNames';
import { replaceLanes } from '../view/lanes';
import { type Lane, recordingsIn, useView, type ViewWindow } from '../view/store';

interface Arrangement {
  lanes: Lane[];
  window: ViewWindow;
  /** The layout that was in use, as text. Choosing another overrules the arrangement. */
  layout: string;
}

/** By the id of each recording that has a lane in it. */
const arrangements = new Map<string, Arrangement>();

/** Keeps the lanes, if the user `arranged` them, for when one of their recordings is shown again. */
export function putAside(arranged: boolean, inUse: Layout | undefined): void {
  const { lanes, window } = useView.getState();
  const plotted = recordingsIn(lanes);
  for (const id of arrangements.keys()) if (!findRecording(id) || plotted.has(id)) arrangements.delete(id);
  if (arranged) for (const id of plotted) arrangements.set(id, { lanes, window, layout: JSON.stringify(inUse) });
}

/** Gives whether there were lanes to bring back. */
export function bringBack(id: string, inUse: Layout | undefined): boolean {
  const kept = arrangements.get(id);
  if (!kept || kept.layout !== JSON.stringify(inUse)) return false;
  const lanes = kept.lanes.map((lane) => ({
    ...lane,
    channels: lane.channels.filter(({ recording }) => findRecording(recording) ?? awaitedStation(recording)),
  }));
  replaceLanes(lanes.filter(({ channels }) => channels.length > 0));
  restartWindow(kept.window);
  return true;
}
