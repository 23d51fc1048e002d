import { type DeliveryFolder, WORK_FOLDER } from '../../../../export/delivery/folder';
import { baseName, parentPath } from '../../../../io/inputFile';
import { entryOf } from '../../../../model/collections';
import type { RecordingFile } from '../../../../model/recording';
import { saveBlob } from '../../../core/base/files';
import { absentIfNotFound, pickDirectory } from '../destinations';
import { checkDownloadSize, zipOf } from '../download';

/** Where the page puts a delivery. */
export interface PageFolder extends DeliveryFolder {
  /** Whether what is finished stays after a stop. */
  resumes: boolean;
  /** Called once all is written. It gives what to call the place: `The folder sds`. */
  close(): Promise<string>;
}

async function bytesIn(file: Blob, offset: number, length: number) {
  return new Uint8Array(await file.slice(offset, offset + length).arrayBuffer());
}

/** The browser writes beside each file, and puts that in its place when the stream is closed. */
class PickedFolder implements PageFolder {
  readonly resumes = true;
  readonly #streams = new Map<string, FileSystemWritableFileStream>();
  readonly #root: FileSystemDirectoryHandle;
  /** A browser does not tell where a file lies, so one of the same name and size counts as a recording's. */
  readonly #own: Set<string>;

  constructor(root: FileSystemDirectoryHandle, own: readonly RecordingFile[]) {
    this.#root = root;
    this.#own = new Set(own.map(({ path, size }) => `${size} ${baseName(path)}`));
  }

  async size(name: string): Promise<number | undefined> {
    return (await this.#file(name))?.size;
  }

  async read(name: string, offset: number, length: number) {
    return bytesIn((await this.#file(name))!, offset, length);
  }

  async write(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    if (!this.#streams.has(name)) this.#streams.set(name, await (await this.#handle(name, true)).createWritable());
    await this.#streams.get(name)!.write(bytes);
  }

  async keep(name: string): Promise<void> {
    await this.#refuseOwn(name);
    await this.#streams.get(name)!.close();
    this.#streams.delete(name);
  }

  async discard(): Promise<void> {
    for (const [name, stream] of this.#streams) {
      this.#streams.delete(name);
      await stream.abort().catch(() => undefined);
      if ((await this.size(name)) === 0) await this.remove(name);
    }
  }

  async remove(name: string): Promise<void> {
    if (name !== WORK_FOLDER) await this.#refuseOwn(name);
    await this.#removeEntry(name, name === WORK_FOLDER).catch(absentIfNotFound);
    // A folder that holds anything refuses.
    for (let path = parentPath(name); path; path = parentPath(path))
      await this.#removeEntry(path, false).catch(() => undefined);
  }

  close(): Promise<string> {
    return Promise.resolve(`The folder ${this.#root.name}`.trim());
  }

  async #refuseOwn(name: string): Promise<void> {
    const size = await this.size(name);
    if (size && this.#own.has(`${size} ${baseName(name)}`))
      throw new Error('it may belong to an open recording, and those are never overwritten');
  }

  async #removeEntry(path: string, recursive: boolean): Promise<void> {
    await (await this.#folder(parentPath(path), false)).removeEntry(baseName(path), { recursive });
  }

  async #file(name: string): Promise<File | undefined> {
    return (await this.#handle(name, false).catch(absentIfNotFound))?.getFile();
  }

  async #handle(name: string, create: boolean): Promise<FileSystemFileHandle> {
    return (await this.#folder(parentPath(name), create)).getFileHandle(baseName(name), { create });
  }

  async #folder(path: string, create: boolean): Promise<FileSystemDirectoryHandle> {
    return path
      ? (await this.#folder(parentPath(path), create)).getDirectoryHandle(baseName(path), { create })
      : this.#root;
  }
}

export async function pickedFolder(own: () => Promise<RecordingFile[]>): Promise<PageFolder> {
  // The picker must open while the click still counts.
  const root = await pickDirectory();
  return new PickedFolder(root, await own());
}

/** For a browser that cannot write to a folder: all is held until it is whole, and then downloaded as a zip. */
export function zippedFolder(zipName: string): PageFolder {
  const [files, aside] = [new Map<string, Blob[]>(), new Map<string, Blob[]>()];
  const done = (_: unknown) => Promise.resolve();
  let size = 0;
  return {
    resumes: false,
    size: (name) => Promise.resolve(files.has(name) ? new Blob(files.get(name)).size : undefined),
    read: (name, offset, length) => bytesIn(new Blob(files.get(name)), offset, length),
    async write(name, bytes) {
      await checkDownloadSize((size += bytes.length));
      entryOf(aside, name, () => []).push(new Blob([bytes]));
    },
    keep(name) {
      files.set(name, aside.get(name)!);
      return done(aside.delete(name));
    },
    discard: () => done(aside.clear()),
    remove: (name) =>
      done([...files.keys()].filter((one) => one === name || parentPath(one) === name).map((one) => files.delete(one))),
    async close() {
      saveBlob(zipName, await zipOf(files));
      return `The download ${zipName}`;
    },
  };
}
