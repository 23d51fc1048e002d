import { tell } from '../../core/engine/client';
import { findRecording, useLibrary } from '../../core/library/store';
import { useLastOpened } from '../../core/opening/opening';
import { laneFeeds } from './feeds';

/** Sets the User Timing marks that tests and benchmarks read. See docs/architecture.md. */

let awaited: { ids: string[]; plotted: boolean } | undefined;

useLastOpened.subscribe(({ ids }) => {
  awaited = { ids, plotted: false };
});

/** Call it when the lanes have been drawn. `ready` says that their feeds are those of the lanes on screen. */
export function markDrawn(ready: boolean): void {
  if (!awaited || !ready) return;
  const feeds = laneFeeds.all;
  const exact =
    useLibrary.getState().status.settled &&
    awaited.ids.every((id) => (findRecording(id)?.state ?? 'exact') === 'exact');
  const scanned = exact && feeds.every(({ isFinal }) => isFinal);
  const plotted = feeds.length > 0 && feeds.every(({ trace }) => trace && trace.quality !== 'partial');
  if (!awaited.plotted && (plotted || scanned)) {
    awaited.plotted = true;
    performance.mark('tracedrop:first-plot');
    tell((coordinator) => coordinator.firstPictureDrawn());
  }
  if (!scanned) return;
  awaited = undefined;
  performance.mark('tracedrop:scanned');
}
