import { constants, realpathSync, statSync } from 'node:fs';
import { open, realpath } from 'node:fs/promises';
import { version } from '../../../package.json';
import { listingText } from '../../io/http/listingFile';
import { isDevice, openDevice } from '../../io/nodeDevice';
import { liesIn } from '../../io/nodeListing';
import { list } from '../session';
import { DATA_FOLDER, entriesOf } from './entries';

/** A pipe put in a file's place must not make the open wait for ever. */
const READ_ONLY = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

export interface OpenFile {
  handle: {
    read(buffer: Uint8Array, at: number, length: number, offset: number): Promise<{ bytesRead: number }>;
    close(): Promise<void>;
  };
  size: number;
  modified: number;
}

/** What `tracedrop view` may serve. A request picks among the listed files, and is never made into a path. */
export class ServedFolder {
  #files = new Map<string, string>();
  readonly #path: string;
  readonly #root: string;

  constructor(path: string) {
    this.#root = realpathSync(path);
    // A folder is served by its resolved path, so that changing a symbolic link later exposes no other folder.
    this.#path = statSync(this.#root).isDirectory() ? this.#root : path;
  }

  /** Lists it afresh. */
  async listing(): Promise<string> {
    const { name, entries, skipped } = await entriesOf(list(this.#path));
    this.#files = new Map(
      Array.from(entries).flatMap(([{ ref }, { path }]) => (ref.kind === 'path' ? [[path, ref.path]] : [])),
    );
    return listingText({
      release: version,
      name,
      folder: DATA_FOLDER,
      live: true,
      files: [...entries.values()],
      skipped,
    });
  }

  /** Undefined unless it is listed and, now too, a file or disk inside the folder. */
  async open(path: string): Promise<OpenFile | undefined> {
    const listed = this.#files.get(path);
    const real = listed && (await realpath(listed).catch(() => undefined));
    if (!real || !liesIn(this.#root, real)) return undefined;
    const handle = await open(real, READ_ONLY);
    try {
      const stat = await handle.stat();
      if (stat.isFile()) return { handle, size: stat.size, modified: stat.mtimeMs };
      if (isDevice(stat)) {
        const device = openDevice(real);
        const read: OpenFile['handle']['read'] = async (buffer, at, length, offset) => ({
          bytesRead: device.readInto(buffer.subarray(at, at + length), offset),
        });
        return { handle: { read, close: () => handle.close() }, size: device.size, modified: stat.mtimeMs };
      }
    } catch (error) {
      await handle.close();
      throw error;
    }
    await handle.close();
    return undefined;
  }
}
