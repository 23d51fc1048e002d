import { useEffect, useSyncExternalStore } from 'react';
import type { ChannelRef } from '../../engine/engine';
import { entryOf } from '../../model/collections';
import { axisOn } from '../../model/recording';
import type { Span } from '../../model/time';
import type { Trace } from '../../model/trace';
import { dataRevisionOf, findChannel, findRecording, refKey, useLibrary } from '../library/store';
import type { Frame } from '../view/frame';
import { Feed } from './feed';

/** The feeds of one plot. It tells its listeners of new traces once a frame, however many arrive. */
export class Feeds {
  #feeds = new Map<string, Feed>();
  #version = 0;
  #scheduled = false;
  readonly #listeners = new Set<() => void>();

  constructor(readonly refine: boolean) {}

  readonly subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  readonly version = () => this.#version;

  get all(): Feed[] {
    return [...this.#feeds.values()];
  }

  traceOf(ref: ChannelRef): Trace | undefined {
    return this.#feeds.get(refKey(ref))?.trace;
  }

  /** Feeds these channels and no others. */
  want(refs: readonly ChannelRef[], { axis, clock }: Frame, window: Span | undefined, columns: number): void {
    const library = useLibrary.getState();
    const feeds = new Map<string, Feed>();
    for (const ref of window && columns > 0 ? refs : []) {
      const recording = findRecording(ref.recording);
      if (!recording || !findChannel(recording, ref.channel) || axisOn(recording, clock) !== axis) continue;
      const feed = entryOf(
        feeds,
        refKey(ref),
        () => this.#feeds.get(refKey(ref)) ?? new Feed(ref, () => this.#changed()),
      );
      const revision = dataRevisionOf(library, ref.recording) ?? '';
      feed.want({ window: window!, columns, clock, refine: this.refine, revision, timeBase: `${axis} ${clock}` });
    }
    for (const [key, feed] of this.#feeds) if (!feeds.has(key)) feed.close();
    this.#feeds = feeds;
    this.#changed();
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
  columns: number,
): number {
  const revisions = useLibrary(({ status }) => status.recordings.map(({ dataRevision }) => dataRevision).join());
  useEffect(() => feeds.want(refs, frame, window, columns), [feeds, refs, frame, window, columns, revisions]);
  return useSyncExternalStore(feeds.subscribe, feeds.version);
}
