import { entryOf } from '../model/collections';
import { plainBrowserCause } from './browserSource';
import { isTooDeep, MAX_FILES, requireFewFiles, TOO_DEEP } from './dropLimits';
import { baseName, isLitter, parentPath } from './inputFile';

/** A file's handle takes over 10 kB of the browser's memory, so the files beyond this many are found again by name. */
const MAX_HELD_HANDLES = 4000;

export type TakeSnapshot = (toStream?: boolean) => Promise<File>;

/**
 * Lists a root by its entry, and by its handle unless it is large and all went well. Once a folder is asked for its
 * handles, the browser makes them all.
 */
export async function walkBothWays(
  handle: FileSystemHandle | null | undefined,
  entry: FileSystemEntry | null | undefined,
  onFile?: () => void,
): Promise<Pick<Walk, 'found' | 'failed'>> {
  const folders = handle?.kind === 'directory' ? new Folders(handle as FileSystemDirectoryHandle) : undefined;
  const byEntry = new Walk(folders, onFile);
  if (entry) await byEntry.entry(entry, entry.name);
  requireFewFiles(byEntry.met);
  const byHandle = new Walk(folders, byEntry.found.size === 0 ? onFile : undefined);
  if (handle && (byEntry.failed.size > 0 || byEntry.found.size <= MAX_HELD_HANDLES))
    await byHandle.handle(handle, handle.name);
  requireFewFiles(byHandle.met);

  // Handles omit names such as `aux`; entries fail from file:// and sometimes on Windows.
  const { found } = byEntry;
  for (const [path, direct] of found) {
    const quick = byHandle.found.get(path) ?? folders?.file.bind(folders, path);
    if (quick) found.set(path, eitherWay(quick, direct));
  }
  for (const [path, take] of byHandle.found) if (!found.has(path)) found.set(path, take);
  const isListed = (path: string) => byHandle.listed.has(path) || byEntry.listed.has(path);
  return { found, failed: new Map([...byEntry.failed, ...byHandle.failed].filter(([path]) => !isListed(path))) };
}

/** A handle gives its file sooner. But Chromium streams an entry's file in half the time, if several streams are open. */
function eitherWay(ofHandle: TakeSnapshot, ofEntry: TakeSnapshot): TakeSnapshot {
  return (toStream) => (toStream ? ofEntry().catch(() => ofHandle()) : ofHandle().catch(() => ofEntry()));
}

/** Finds files by their paths, which start with the root's name. */
class Folders {
  readonly #found = new Map<string, Promise<FileSystemDirectoryHandle>>();

  constructor(readonly root: FileSystemDirectoryHandle) {}

  async file(path: string): Promise<File> {
    const folder = await this.#folder(parentPath(path));
    return (await folder.getFileHandle(baseName(path))).getFile();
  }

  #folder(path: string): Promise<FileSystemDirectoryHandle> {
    if (!path.includes('/')) return Promise.resolve(this.root);
    return entryOf(this.#found, path, () => {
      const found = this.#folder(parentPath(path)).then((parent) => parent.getDirectoryHandle(baseName(path)));
      found.catch(() => this.#found.delete(path));
      return found;
    });
  }
}

/** Walks one dropped root, by entries or by handles. A folder that cannot be listed does not stop the rest. */
class Walk {
  readonly found = new Map<string, TakeSnapshot>();
  readonly listed = new Set<string>();
  readonly failed = new Map<string, string>();
  /** Files and folders. The walk stops once they pass the limit. */
  met = 0;

  constructor(
    readonly folders: Folders | undefined,
    readonly onFile: (() => void) | undefined,
  ) {}

  async handle(handle: FileSystemHandle, path: string): Promise<void> {
    if (isLitter(handle.name)) return;
    if (handle.kind === 'file') {
      const isHeld = !this.folders || this.found.size < MAX_HELD_HANDLES;
      return this.#add(
        path,
        isHeld ? fromHandle(handle as FileSystemFileHandle) : this.folders.file.bind(this.folders, path),
      );
    }
    const children = (handle as FileSystemDirectoryHandle).values();
    await this.#folder(path, children, (child) => this.handle(child, `${path}/${child.name}`));
  }

  async entry(entry: FileSystemEntry, path: string, parent?: FileSystemDirectoryEntry): Promise<void> {
    if (isLitter(entry.name)) return;
    if (!entry.isDirectory) {
      const file = entry as FileSystemFileEntry;
      return this.#add(path, parent && isFrozen(file) ? fromParent(parent, file) : fromEntry(file));
    }
    const folder = entry as FileSystemDirectoryEntry;
    await this.#folder(path, childrenOf(folder), (child) => this.entry(child, `${path}/${child.name}`, folder));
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
    if (isTooDeep(path)) return void this.failed.set(path, TOO_DEEP);
    const visits: Promise<void>[] = [];
    try {
      for await (const child of children) {
        if (++this.met > MAX_FILES) break;
        visits.push(visit(child));
      }
      this.listed.add(path);
    } catch (error) {
      this.failed.set(path, plainBrowserCause(error));
    }
    await Promise.all(visits);
  }
}

function fromEntry(entry: FileSystemFileEntry): TakeSnapshot {
  return () => fileOf(entry);
}

function fromHandle(handle: FileSystemFileHandle): TakeSnapshot {
  return () => handle.getFile();
}

/**
 * Whether an entry gives its file as it was when listed, however it has grown since. Firefox's do. Only Chromium's stand
 * for a place on the disk, and only they can be asked for metadata.
 */
export function isFrozen(entry: FileSystemEntry): boolean {
  return !entry.isDirectory && !('getMetadata' in entry);
}

function fileOf(entry: FileSystemFileEntry): Promise<File> {
  return new Promise((resolve, reject) => entry.file(resolve, reject));
}

/** In Firefox an entry keeps giving the file as it first was, so later snapshots ask the folder for a new one. */
function fromParent(parent: FileSystemDirectoryEntry, listed: FileSystemFileEntry): TakeSnapshot {
  let isUsed = false;
  return async () => {
    if (!isUsed) {
      isUsed = true;
      return fileOf(listed);
    }
    const fresh = await new Promise((resolve, reject) => parent.getFile(listed.name, {}, resolve, reject));
    return fileOf(fresh as FileSystemFileEntry);
  };
}

/** A reader gives 100 entries at a time, and none at the end. */
async function* childrenOf(folder: FileSystemDirectoryEntry): AsyncGenerator<FileSystemEntry> {
  const reader = folder.createReader();
  const next = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await next(); entries.length > 0; entries = await next()) yield* entries;
}
