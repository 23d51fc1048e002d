import type { Layout } from '../../../model/layout';
import { findRecording } from '../library/store';
import { restartWindow } from '../view/restart';
import { awaitedStation } from '../../../model/stationNames';
import { pageIndex, replacePages } from '../view/pages';
import { allLanes, type Lane, type Page, pagesOf, recordingsIn, useView, type ViewWindow } from '../view/store';

interface Arrangement {
  pages: Page[];
  shown: number;
  window: ViewWindow;
  /** The layout that was in use, as text. Choosing another overrules the arrangement. */
  layout: string;
}

/** By the id of each recording that has a lane in it. */
const arrangements = new Map<string, Arrangement>();

/** Keeps the pages, if the user `arranged` them, for when one of their recordings is shown again. */
export function putAside(arranged: boolean, inUse: Layout | undefined): void {
  const kept = { pages: pagesOf(), shown: pageIndex(), window: useView.getState().window };
  const plotted = recordingsIn(allLanes());
  for (const id of arrangements.keys()) if (!findRecording(id) || plotted.has(id)) arrangements.delete(id);
  if (arranged) for (const id of plotted) arrangements.set(id, { ...kept, layout: JSON.stringify(inUse) });
}

/** Gives whether there were lanes to bring back. */
export function bringBack(id: string, inUse: Layout | undefined): boolean {
  const kept = arrangements.get(id);
  if (!kept || kept.layout !== JSON.stringify(inUse)) return false;
  const stillOpen = (lane: Lane) => {
    const channels = lane.channels.filter(({ recording }) => findRecording(recording) ?? awaitedStation(recording));
    return channels.length > 0 ? { ...lane, channels } : [];
  };
  replacePages(
    kept.pages.map((page) => ({ ...page, lanes: page.lanes.flatMap(stillOpen) })),
    kept.shown,
  );
  restartWindow(kept.window);
  return true;
}
