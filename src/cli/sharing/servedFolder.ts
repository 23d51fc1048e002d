import { constants, realpathSync, statSync } from 'node:fs';
import { type FileHandle, open, realpath } from 'node:fs/promises';
import { version } from '../../../package.json';
import { listingText } from '../../io/http/listingFile';
import { liesIn } from '../../io/nodeListing';
import { openNodeSource } from '../../io/nodeSource';
import { list } from '../session';
import { DATA_FOLDER, entriesOf } from './entries';

/** A pipe put in a file's place must not make the open wait for ever. */
const READ_ONLY = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

export interface OpenFile {
  handle: FileHandle;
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
    // If the folder is named by a link, that may not be turned to another one later.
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
      if (stat.isBlockDevice()) return { ...(await openNodeSource({ kind: 'path', path: real })), handle };
    } catch (error) {
      await handle.close();
      throw error;
    }
    await handle.close();
    return undefined;
  }
}
