import type { Listing } from '../../../io/inputFile';
import { sumOf } from '../../../model/collections';
import { toggleFollowing, useFollow } from '../../core/follow/store';
import { dropSources } from '../../core/library/drops';

const MIN_INTERVAL_MS = 1000;
/** Listing may take this share of the time, however large the folder. */
const BUSY_SHARE = 0.05;

interface LiveFolder {
  drop: number;
  /** As it was opened. */
  listing: Listing;
  list(): Promise<Listing>;
  reopen(): Promise<void>;
}

function stateOf({ files }: Listing): string {
  const total = (key: 'size' | 'modified') => sumOf(files, ({ ref }) => (ref.kind === 'url' ? ref[key] : 0));
  return `${files.length} ${total('size')} ${total('modified')}`;
}

/** Starts following a served folder when it first changes. A finished recording is thus never shown as stalled. */
export async function followOnGrowth(folder: LiveFolder): Promise<void> {
  const opened = stateOf(folder.listing);
  const wasEmpty = dropSources.get(folder.drop)?.recordings.length === 0;
  for (let waitMs = MIN_INTERVAL_MS; ; ) {
    await new Promise((resolve) => setTimeout(resolve, waitMs));
    // From here on, whether it is followed is the user's choice.
    if (!wasEmpty && (!dropSources.has(folder.drop) || useFollow.getState().state !== 'off')) return;
    const began = performance.now();
    const now = await folder.list().then(stateOf, () => opened);
    waitMs = Math.max(MIN_INTERVAL_MS, (performance.now() - began) / BUSY_SHARE);
    if (now === opened) continue;
    if (wasEmpty) return folder.reopen();
    if (useFollow.getState().state === 'off') toggleFollowing();
    return;
  }
}
