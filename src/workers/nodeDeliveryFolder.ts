import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { type FileHandle, mkdir, open, rename, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type DeliveryFolder, type Hash, WORK_FOLDER } from '../export/delivery/folder';
import { codeOf } from '../io/nodeFile';

export const newNodeHash = (): Hash => createHash('sha256');

/** Files are written in the work folder and renamed, so that a kill leaves nothing among the day files. */
export class NodeDeliveryFolder implements DeliveryFolder {
  readonly #aside = new Map<string, { path: string; handle: FileHandle }>();
  readonly #root: string;
  readonly #guard: (path: string) => void;
  #made = 0;

  /** `guard` is asked before a file is replaced or removed, and throws for one of a recording. */
  constructor(root: string, guard: (path: string) => void) {
    this.#root = root;
    this.#guard = guard;
  }

  async size(name: string): Promise<number | undefined> {
    try {
      return (await stat(join(this.#root, name))).size;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  async read(name: string, offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length);
    const handle = await open(join(this.#root, name));
    try {
      if ((await handle.read(bytes, 0, length, offset)).bytesRead < length) throw new Error('it changed meanwhile');
      return bytes;
    } finally {
      await handle.close();
    }
  }

  async write(name: string, bytes: Uint8Array): Promise<void> {
    if (!this.#aside.has(name)) {
      const path = join(this.#root, WORK_FOLDER, `${process.pid}-${++this.#made}`);
      await mkdir(dirname(path), { recursive: true });
      this.#aside.set(name, { path, handle: await open(path, 'w') });
    }
    await this.#aside.get(name)!.handle.appendFile(bytes);
  }

  async keep(name: string): Promise<void> {
    const { path, handle } = this.#aside.get(name)!;
    const target = join(this.#root, name);
    if (existsSync(target)) {
      this.#guard(target);
      // Otherwise a power cut could cost the old content and the new.
      await handle.sync();
    }
    await handle.close();
    await mkdir(dirname(target), { recursive: true });
    await rename(path, target);
    this.#aside.delete(name);
  }

  async discard(): Promise<void> {
    for (const [name, { path, handle }] of this.#aside) {
      this.#aside.delete(name);
      await handle.close();
      await rm(path, { force: true });
    }
  }

  async remove(name: string): Promise<void> {
    const target = join(this.#root, name);
    if (!existsSync(target)) return;
    this.#guard(target);
    await rm(target, { recursive: name === WORK_FOLDER });
    // A folder that holds anything refuses.
    for (let folder = dirname(name); folder !== '.'; folder = dirname(folder))
      await rmdir(join(this.#root, folder)).catch(() => undefined);
  }
}
