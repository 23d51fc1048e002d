import { mapConcurrently } from '../model/collections';
import { plainBrowserCause } from './browserSource';
import { type FileRef, isLitter, type Listing } from './inputFile';

/** One dropped or picked item, by each route that the browser offers. No route lists every file everywhere. */
export interface Root {
  handle?: Promise<FileSystemHandle | null | undefined>;
  entry?: FileSystemEntry | null;
  file?: File | null;
}

export interface BrowserListing extends Listing {
  /** Whether growth can be seen. Files from a picker's input are snapshots for good. */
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

type TakeSnapshot = () => Promise<File>;

/**
 * Dropped files stay in the page, and workers ask for snapshots by key. Entries cannot be posted to a worker, and from
 * file:// neither can handles: the message is lost without a word.
 */
export class Shelf {
  readonly #files = new Map<string, TakeSnapshot>();

  put(drop: number, path: string, take: TakeSnapshot): FileRef {
    const key = `${drop} ${path}`;
    this.#files.set(key, take);
    return { kind: 'shelved', key };
  }

  async snapshot(key: string): Promise<File> {
    const take = this.#files.get(key);
    if (!take) throw new Error('it is no longer open');
    return take().catch((error: unknown) => Promise.reject(new Error(plainBrowserCause(error))));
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
  const listing: BrowserListing = { files: [], skipped: [], live: true };
  const walks = await mapConcurrently(roots, async ({ handle: pending, entry, file }) => {
    const handle = await pending;
    const [byHandle, byEntry] = [new Walk(onFile), new Walk(handle ? undefined : onFile)];
    await Promise.all([handle && byHandle.handle(handle, handle.name), entry && byEntry.entry(entry, entry.name)]);
    if (!handle && !entry && file) {
      listing.live = false;
      byEntry.found.set(file.webkitRelativePath || file.name, () => Promise.resolve(file));
    }
    // Handles omit names such as `aux`; entries fail from file:// and sometimes on Windows.
    const isListed = (path: string) => byHandle.listed.has(path) || byEntry.listed.has(path);
    const failed = [...byEntry.failed, ...byHandle.failed].filter(([path]) => !isListed(path));
    return { found: new Map([...byEntry.found, ...byHandle.found]), failed: new Map(failed) };
  });

  const names = new Set<string>();
  for (const [i, { found, failed }] of walks.entries()) {
    // Two cards dropped together may have one name, and their files must stay apart.
    const name = roots[i]!.entry?.name;
    const prefix = name !== undefined && names.has(name) ? `${i + 1}/` : '';
    if (name !== undefined) names.add(name);
    for (const [path, take] of found)
      listing.files.push({ path: prefix + path, ref: shelf.put(drop, prefix + path, take) });
    for (const [path, cause] of failed)
      listing.skipped.push({ path: prefix + path, reason: `The folder could not be listed: ${cause}.` });
  }
  return listing;
}

/** One route through one root. A folder that fails costs only itself. */
class Walk {
  readonly found = new Map<string, TakeSnapshot>();
  readonly listed = new Set<string>();
  readonly failed = new Map<string, string>();

  constructor(readonly onFile?: () => void) {}

  async handle(handle: FileSystemHandle, path: string): Promise<void> {
    if (isLitter(handle.name)) return;
    if (handle.kind === 'file') return this.#add(path, () => (handle as FileSystemFileHandle).getFile());
    const children = (handle as FileSystemDirectoryHandle).values();
    await this.#folder(path, children, (child) => this.handle(child, `${path}/${child.name}`));
  }

  async entry(entry: FileSystemEntry, path: string): Promise<void> {
    if (isLitter(entry.name)) return;
    if (!entry.isDirectory)
      return this.#add(
        path,
        () => new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      );
    const children = childrenOf(entry as FileSystemDirectoryEntry);
    await this.#folder(path, children, (child) => this.entry(child, `${path}/${child.name}`));
  }

  #add(path: string, take: TakeSnapshot): void {
    this.found.set(path, take);
    this.onFile?.();
  }

  async #folder<Child>(
    path: string,
    children: AsyncIterable<Child>,
    visit: (child: Child) => Promise<void>,
  ): Promise<void> {
    const visits: Promise<void>[] = [];
    try {
      for await (const child of children) visits.push(visit(child));
      this.listed.add(path);
    } catch (error) {
      this.failed.set(path, plainBrowserCause(error));
    }
    await Promise.all(visits);
  }
}

/** A reader gives 100 entries at a time, and none at the end. */
async function* childrenOf(folder: FileSystemDirectoryEntry): AsyncGenerator<FileSystemEntry> {
  const reader = folder.createReader();
  const next = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await next(); entries.length > 0; entries = await next()) yield* entries;
}
