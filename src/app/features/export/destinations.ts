import type { Output } from '../../../export/job';
import { baseName, parentPath } from '../../../io/inputFile';
import { entryOf } from '../../../model/collections';
import type { RecordingFile } from '../../../model/recording';

/** Where the page puts an export. Nothing shows under its name before `commit`. */
export interface Destination extends Output {
  /** Gives where the files went, in a few words: `to OBS07`. */
  commit(): Promise<string>;
  discard(): Promise<void>;
}

interface Pickers {
  showSaveFilePicker?: (options: object) => Promise<FileSystemFileHandle & { remove?: () => Promise<void> }>;
  showDirectoryPicker?: (options: object) => Promise<FileSystemDirectoryHandle>;
}

const pickers = window as Pickers;

export function canPickFolder(): boolean {
  return pickers.showDirectoryPicker !== undefined;
}

export function pickDirectory(): Promise<FileSystemDirectoryHandle> {
  return pickers.showDirectoryPicker!({ mode: 'readwrite' });
}

function endingOf(name: string): string {
  return name.slice(name.lastIndexOf('.')).toLowerCase();
}

/**
 * Whether the browser can stream these files to disk, and what it then asks for. Its dialog for saving a file empties
 * the file that is picked, so that is not offered where it would show the recording's own.
 */
export function streamingFor(files: readonly string[], own: readonly RecordingFile[]): 'file' | 'folder' | undefined {
  const [name = ''] = files;
  const single =
    files.length === 1 && !name.includes('/') && !own.some(({ path }) => endingOf(path) === endingOf(name));
  if (single && pickers.showSaveFilePicker) return 'file';
  return pickers.showDirectoryPicker && 'folder';
}

/** A browser does not tell where a file lies, so a file of the same name and size counts as the recording's. */
async function refuseOwn(handle: FileSystemFileHandle, own: readonly RecordingFile[]): Promise<number> {
  const { size } = await handle.getFile();
  const name = handle.name.toLowerCase();
  if (own.some((file) => baseName(file.path).toLowerCase() === name && size >= (file.size ?? 0)))
    throw new Error(`${handle.name} may be one of the recording's own files, which are never overwritten.`);
  return size;
}

export async function pickFile(suggestedName: string, own: readonly RecordingFile[]): Promise<Destination> {
  const types = [{ accept: { 'application/octet-stream': [endingOf(suggestedName)] } }];
  const handle = await pickers.showSaveFilePicker!({ suggestedName, types, excludeAcceptAllOption: true });
  const size = await refuseOwn(handle, own);
  let stream: Promise<FileSystemWritableFileStream> | undefined;
  let only: string | undefined;
  return {
    async write(name, bytes) {
      if ((only ??= name) !== name) throw new Error('The recording has grown, and no longer fits one file.');
      await (await (stream ??= handle.createWritable())).write(bytes);
    },
    async commit() {
      await (await stream)?.close();
      return `as ${handle.name}`;
    },
    async discard() {
      await stream?.then((open) => open.abort()).catch(() => undefined);
      if (size === 0) await handle.remove?.();
    },
  };
}

export function absentIfNotFound(error: unknown): undefined {
  if (error instanceof DOMException && error.name === 'NotFoundError') return undefined;
  throw error;
}

/** The browser writes beside each file, and puts that in its place when the stream is closed. */
class Folder implements Destination {
  readonly #streams = new Map<string, Promise<FileSystemWritableFileStream>>();
  /** The files and folders that were not there before, in the order in which they were made. */
  readonly #made: { parent: FileSystemDirectoryHandle; name: string }[] = [];
  readonly #root: FileSystemDirectoryHandle;
  readonly #own: readonly RecordingFile[];
  readonly #replace: boolean;

  constructor(root: FileSystemDirectoryHandle, own: readonly RecordingFile[], replace: boolean) {
    this.#root = root;
    this.#own = own;
    this.#replace = replace;
  }

  /** Gives the file if it exists and may be replaced, and throws if it may not. */
  async check(path: string): Promise<FileSystemFileHandle | undefined> {
    const handle = await (await this.#folder(parentPath(path), false))
      ?.getFileHandle(baseName(path))
      .catch(absentIfNotFound);
    if (!handle) return undefined;
    await refuseOwn(handle, this.#own);
    if (this.#replace) return handle;
    throw new Error(`${path} exists already in ${this.#root.name}. Choose another folder, or tick “Replace files”.`);
  }

  async write(path: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    await (await entryOf(this.#streams, path, () => this.#open(path))).write(bytes);
  }

  async commit(): Promise<string> {
    for (const stream of this.#streams.values()) await (await stream).close();
    return `in ${this.#root.name || 'the folder'}`;
  }

  async discard(): Promise<void> {
    await Promise.allSettled(Array.from(this.#streams.values(), async (stream) => (await stream).abort()));
    for (const { parent, name } of this.#made.toReversed()) await parent.removeEntry(name).catch(() => undefined);
  }

  async #open(path: string): Promise<FileSystemWritableFileStream> {
    const existing = await this.check(path);
    if (existing) return existing.createWritable();
    const [parent, name] = [(await this.#folder(parentPath(path), true))!, baseName(path)];
    const handle = await parent.getFileHandle(name, { create: true });
    this.#made.push({ parent, name });
    return handle.createWritable();
  }

  async #folder(path: string, create: boolean): Promise<FileSystemDirectoryHandle | undefined> {
    if (path === '') return this.#root;
    const [parent, name] = [await this.#folder(parentPath(path), create), baseName(path)];
    const existing = await parent?.getDirectoryHandle(name).catch(absentIfNotFound);
    if (existing || !parent || !create) return existing;
    this.#made.push({ parent, name });
    return parent.getDirectoryHandle(name, { create: true });
  }
}

export async function pickFolder(
  files: readonly string[],
  own: readonly RecordingFile[],
  replace: boolean,
): Promise<Destination> {
  const folder = new Folder(await pickDirectory(), own, replace);
  for (const path of files) await folder.check(path);
  return folder;
}
