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

/** Entries cannot be posted to workers, so they stay here and workers ask for snapshots by key. */
export class EntryShelf {
  readonly #entries = new Map<string, FileSystemFileEntry>();

  put(key: string, entry: FileSystemFileEntry): FileRef {
    this.#entries.set(key, entry);
    return { kind: 'entry', key };
  }

  snapshot(key: string): Promise<File> {
    return new Promise((resolve, reject) => {
      const fail = (error: unknown) => reject(new Error(plainBrowserCause(error)));
      const entry = this.#entries.get(key);
      if (entry) entry.file(resolve, fail);
      else fail('it is no longer open');
    });
  }
}

/** Lists the roots of drop number `drop`. It can be called again to see new files. */
export async function listRoots(
  roots: readonly Root[],
  drop: number,
  shelf: EntryShelf,
  onFile?: () => void,
): Promise<BrowserListing> {
  const listing: BrowserListing = { files: [], skipped: [], live: true };
  const walks = await mapConcurrently(roots, async ({ handle: pending, entry, file }) => {
    const handle = await pending;
    const [byHandle, byEntry] = [new Walk(onFile), new Walk(handle ? undefined : onFile)];
    const shelve = (path: string, found: FileSystemFileEntry) => shelf.put(`${drop} ${path}`, found);
    await Promise.all([
      handle && byHandle.handle(handle, handle.name),
      entry &&
        (entry.isDirectory || !handle) &&
        byEntry.entry(entry, entry.name, (path, found) => () => shelve(path, found)),
    ]);
    if (!handle && !entry && file) {
      listing.live = false;
      byEntry.found.set(file.webkitRelativePath || file.name, () => ({ kind: 'blob', blob: file }));
    }
    // Handles omit names such as `aux`; entries fail from file:// and sometimes on Windows.
    const found = new Map([...byEntry.found, ...byHandle.found]);
    const failed = [...byEntry.failed, ...byHandle.failed].filter(
      ([path]) => !byHandle.listed.has(path) && !byEntry.listed.has(path),
    );
    return { found, failed: new Map(failed) };
  });
  for (const { found, failed } of walks) {
    for (const [path, ref] of found) listing.files.push({ path, ref: ref() });
    for (const [path, cause] of failed)
      listing.skipped.push({ path, reason: `The folder could not be listed: ${cause}.` });
  }
  return listing;
}

type LazyRef = () => FileRef;

/** One route through one root. A folder that fails costs only itself. */
class Walk {
  readonly found = new Map<string, LazyRef>();
  readonly listed = new Set<string>();
  readonly failed = new Map<string, string>();

  constructor(readonly onFile?: () => void) {}

  async handle(handle: FileSystemHandle, path: string): Promise<void> {
    if (isLitter(handle.name)) return;
    if (handle.kind === 'file')
      return this.#add(path, () => ({ kind: 'handle', handle: handle as FileSystemFileHandle }));
    await this.#folder(path, (handle as FileSystemDirectoryHandle).values(), (child) =>
      this.handle(child, `${path}/${child.name}`),
    );
  }

  async entry(
    entry: FileSystemEntry,
    path: string,
    refOf: (path: string, entry: FileSystemFileEntry) => LazyRef,
  ): Promise<void> {
    if (isLitter(entry.name)) return;
    if (!entry.isDirectory) return this.#add(path, refOf(path, entry as FileSystemFileEntry));
    await this.#folder(path, childrenOf(entry as FileSystemDirectoryEntry), (child) =>
      this.entry(child, `${path}/${child.name}`, refOf),
    );
  }

  #add(path: string, ref: LazyRef): void {
    this.found.set(path, ref);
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
