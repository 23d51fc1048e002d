import { type ReportSnapshot, ReportSnapshotSchema } from '../../../model/reportSnapshot';
import { tryParse } from '../../../model/schema';
import { isStored, readStored, removeStored, storedKeys, storedLength, writeStored } from '../base/storage';

const GROUP = 'portrait.';
const VERSION = 1;
/** localStorage holds about five million characters. The rest is left for rows, layouts and settings. */
const MAX_CHARACTERS = 3_500_000;
/** A snapshot from a campaign file may be of any size, and must not evict all the others. */
const MAX_CHARACTERS_EACH = 30_000;

function read(key: string): { snapshot: ReportSnapshot; keptAt: number } | undefined {
  const stored = readStored(key, VERSION);
  const snapshot = tryParse(ReportSnapshotSchema, stored);
  return snapshot && { snapshot, keptAt: Number(stored?.keptAt) || 0 };
}

/** The snapshots of rows, by the rows' keys. Where room runs out the oldest go, since a card can give them again. */
export class KeptSnapshots {
  /** Snapshots that did not fit in storage. They last until the page is closed, and can be saved to a file. */
  readonly unstored = new Map<string, ReportSnapshot>();

  get(key: string): ReportSnapshot | undefined {
    return this.unstored.get(key) ?? read(GROUP + key)?.snapshot;
  }

  set(key: string, snapshot: ReportSnapshot): void {
    this.unstored.set(key, snapshot);
    const { length } = JSON.stringify(snapshot);
    if (length > MAX_CHARACTERS_EACH || this.#isUnreadable(key)) return;
    removeStored(GROUP + key);
    const write = () =>
      storedLength(GROUP) + length <= MAX_CHARACTERS &&
      !writeStored(GROUP + key, VERSION, { keptAt: Date.now(), ...snapshot });
    while (!write()) if (!this.makeRoom()) return;
    this.unstored.delete(key);
  }

  remove(key: string): void {
    this.unstored.delete(key);
    if (!this.#isUnreadable(key)) removeStored(GROUP + key);
  }

  /** Evicts the oldest stored snapshots. Returns whether there were any. */
  makeRoom(): boolean {
    const all = storedKeys(GROUP).flatMap((key) => {
      const stored = read(key);
      return stored ? { key, ...stored } : [];
    });
    // Finding the oldest means reading all, so several go at once.
    const oldest = all.sort((a, b) => a.keptAt - b.keptAt).slice(0, Math.ceil(all.length / 50));
    for (const { key, snapshot } of oldest) {
      this.unstored.set(key.slice(GROUP.length), snapshot);
      removeStored(key);
    }
    return oldest.length > 0;
  }

  #isUnreadable(key: string): boolean {
    return isStored(GROUP + key) && !read(GROUP + key);
  }
}
