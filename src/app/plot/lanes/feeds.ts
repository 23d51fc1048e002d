import { useEffect, useSyncExternalStore } from 'react';
import type { ChannelRef } from '../../../model/channel';
import { entryOf } from '../../../model/collections';
import { showsTraces } from '../../../model/lane';
import { axisOn } from '../../../model/recording';
import type { Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { filterInForce } from '../../core/view/filterInForce';
import { dataRevisionOf, findChannel, findRecording, refKey, sameRef, useLibrary } from '../../core/library/store';
import type { Frame } from '../../core/view/frame';
import { useView } from '../../core/view/store';
import { Feed } from './feed';
import { FilteredFeed } from './filteredFeed';

/** A channel with only a spectrogram is fed for the cursor's readout, which is not worth a filter's pass. */
function hasTrace(ref: ChannelRef): boolean {
  return useView.getState().lanes.some((lane) => showsTraces(lane) && lane.channels.some((one) => sameRef(one, ref)));
}

/** The width in pixels of all traces, or of each. */
type Columns = number | ((ref: ChannelRef) => number);

/** The feeds of one plot. It tells its listeners of new traces once a frame, however many arrive. */
export class Feeds {
  #feeds = new Map<string, Feed | FilteredFeed>();
  #version = 0;
  #scheduled = false;
  readonly #listeners = new Set<() => void>();

  /** Feeds that `refine` draw signals, and so go through the filter in force. */
  constructor(readonly refine: boolean) {}

  readonly subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  readonly version = () => this.#version;

  get all(): (Feed | FilteredFeed)[] {
    return [...this.#feeds.values()];
  }

  get filtered(): FilteredFeed[] {
    return this.all.filter((feed) => feed instanceof FilteredFeed);
  }

  filteredFeedOf(ref: ChannelRef): FilteredFeed | undefined {
    const feed = this.#feeds.get(refKey(ref));
    return feed instanceof FilteredFeed ? feed : undefined;
  }

  traceOf(ref: ChannelRef): Trace | undefined {
    return this.#feeds.get(refKey(ref))?.trace;
  }

  /** Feeds these channels and no others. */
  want(refs: readonly ChannelRef[], { axis, clock }: Frame, window: Span | undefined, columnsOf: Columns): void {
    const library = useLibrary.getState();
    const feeds = new Map<string, Feed | FilteredFeed>();
    for (const ref of window ? refs : []) {
      const columns = typeof columnsOf === 'number' ? columnsOf : columnsOf(ref);
      if (columns <= 0) continue;
      const recording = findRecording(ref.recording);
      if (!recording || !findChannel(recording, ref.channel) || axisOn(recording, clock) !== axis) continue;
      const feed = entryOf(feeds, refKey(ref), () => this.#feedFor(ref));
      const revision = dataRevisionOf(library, ref.recording) ?? '';
      feed.want({ window: window!, columns, clock, refine: this.refine, revision, timeBase: `${axis} ${clock}` });
    }
    for (const [key, feed] of this.#feeds) if (feeds.get(key) !== feed) feed.close();
    this.#feeds = feeds;
    this.#changed();
  }

  #feedFor(ref: ChannelRef): Feed | FilteredFeed {
    const filter = this.refine && hasTrace(ref) ? filterInForce(ref) : undefined;
    const known = this.#feeds.get(refKey(ref));
    if (known && JSON.stringify(filter) === JSON.stringify(this.filteredFeedOf(ref)?.filter)) return known;
    const changed = () => this.#changed();
    return filter ? new FilteredFeed(ref, filter, changed) : new Feed(ref, changed);
  }

  #changed(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    requestAnimationFrame(() => {
      this.#scheduled = false;
      this.#version += 1;
      for (const listener of this.#listeners) listener();
    });
  }
}

export const laneFeeds = new Feeds(true);

/** Keeps `feeds` on these channels, and renders again when their traces change. */
export function useFeeds(
  feeds: Feeds,
  refs: readonly ChannelRef[],
  frame: Frame,
  window: Span | undefined,
  columns: Columns,
): number {
  const revisions = useLibrary(({ status }) => status.recordings.map(({ dataRevision }) => dataRevision).join());
  useEffect(() => feeds.want(refs, frame, window, columns), [feeds, refs, frame, window, columns, revisions]);
  return useSyncExternalStore(feeds.subscribe, feeds.version);
}
