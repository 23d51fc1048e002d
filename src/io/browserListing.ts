import { mapConcurrently } from '../model/collections';
import { noteBrowserObject } from './browserGarbage';
import { plainBrowserCause } from './browserSource';
import { isFrozen, type TakeSnapshot, walkBothWays } from './browserWalk';
import { emptyFolder } from './emptyFolder';
import { type FileRef, isLitter, type Listing } from './inputFile';

/** One dropped or picked item, by each route that the browser offers. No route lists every file everywhere. */
export interface Root {
  handle?: Promise<FileSystemHandle | null | undefined>;
  entry?: FileSystemEntry | null;
  file?: File | null;
}

export interface BrowserListing extends Listing {
  /** Whether growth can be seen. Files from an `<input>` never change, and neither do loose files in Firefox. */
  live: boolean;
}

interface HandleItem extends DataTransferItem {
  getAsFileSystemHandle?: () => Promise<FileSystemHandle | null>;
}

/** Call it before any `await`: the browser empties the list when the drop handler yields. */
export function rootsOfDrop(items: DataTransferItemList): Root[] {
  return Array.from<HandleItem>(items)
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({
      // Outside a secure context the method may exist, and asking can kill the tab.
      handle: isSecureContext ? item.getAsFileSystemHandle?.().catch(() => null) : undefined,
      entry: item.webkitGetAsEntry(),
      file: item.getAsFile(),
    }));
}

/**
 * Dropped files stay in the page, and workers ask for snapshots by key. Entries cannot be posted to a worker, and from
 * file:// neither can handles: the message is lost without a word.
 */
export class Shelf {
  readonly #files = new Map<string, TakeSnapshot>();

  put(drop: number, path: string, take: TakeSnapshot): FileRef {
    const key = `${drop} ${path}`;
    // A folder that is listed again has new handles.
    if (this.#files.has(key)) noteBrowserObject();
    this.#files.set(key, take);
    return { kind: 'shelved', key };
  }

  async snapshot(key: string, toStream = false): Promise<File> {
    const take = this.#files.get(key);
    if (!take) throw new Error('it is no longer open');
    noteBrowserObject();
    return take(toStream).catch((error: unknown) => Promise.reject(new Error(plainBrowserCause(error))));
  }

  clear(): void {
    this.#files.clear();
  }
}

/** Lists the roots of drop number `drop`. It can be called again to see new files. */
export async function listRoots(
  roots: readonly Root[],
  drop: number,
  shelf: Shelf,
  onFile?: () => void,
): Promise<BrowserListing> {
  const listing: BrowserListing = { files: [], skipped: [], live: false };
  const walks = await mapConcurrently(roots, async ({ handle: pending, entry, file }) => {
    const handle = await pending;
    const walk = await walkBothWays(handle, entry, onFile);
    if (handle || (entry && !isFrozen(entry))) listing.live = true;
    if (!handle && !entry && file) walk.found.set(file.webkitRelativePath || file.name, () => Promise.resolve(file));
    return { ...walk, name: (entry ?? handle)?.name };
  });

  const names = new Set<string>();
  for (const [i, { found, failed, name }] of walks.entries()) {
    // Two cards dropped together may have one name, and their files must stay apart.
    const prefix = name !== undefined && names.has(name) ? `${i + 1}/` : '';
    if (name !== undefined) names.add(name);
    for (const [path, take] of found)
      listing.files.push({ path: prefix + path, ref: shelf.put(drop, prefix + path, take) });
    for (const [path, cause] of failed)
      listing.skipped.push({ path: prefix + path, reason: `The folder could not be listed: ${cause}.` });
    if (name !== undefined && found.size + failed.size === 0 && !isLitter(name))
      listing.skipped.push(emptyFolder(prefix + name));
  }
  return listing;
}
