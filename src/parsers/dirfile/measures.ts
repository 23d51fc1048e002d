import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { mapConcurrently } from '../../model/collections';
import { causeOf } from '../../model/wording';
import type { Measure } from './pieces';

export interface FileState extends Measure {
  modified: number;
  /** How often the file has shrunk. Nothing that was read before then can be trusted. */
  shrinkings: number;
}

/** The sizes of a dirfile's data files, taken only when asked for. */
export class Measures {
  /** Tells this reader's entries in the caches of workers from all others. */
  readonly token = crypto.getRandomValues(new Uint32Array(2)).join('-');
  /** Files that have never been measured, and why. */
  readonly failures = new Map<InputFile, string>();
  /** Whether any file has been seen to grow. */
  growing = false;
  readonly #states = new Map<number, FileState>();
  readonly #disk: Disk;

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  of(fileId: number): FileState | undefined {
    return this.#states.get(fileId);
  }

  async take(files: Iterable<InputFile>): Promise<void> {
    await mapConcurrently([...new Set(files)], (file) => this.#measure(file));
  }

  async #measure(file: InputFile): Promise<void> {
    const before = this.#states.get(file.id);
    try {
      const size = await this.#disk.size(file);
      const modified = this.#disk.stats.get(file.id)?.modified ?? 0;
      if (size === before?.size && modified === before.modified) return;
      const shrinkings = (before?.shrinkings ?? 0) + Number(size < (before?.size ?? 0));
      this.growing ||= size > (before?.size ?? Infinity);
      this.#states.set(file.id, {
        size,
        modified,
        shrinkings,
        stamp: `${this.token} ${size} ${modified} ${shrinkings}`,
      });
      this.failures.delete(file);
    } catch (error) {
      // A file that is being written can fail to open for a moment, and then its last size still holds.
      if (!before) this.failures.set(file, causeOf(error));
    }
  }
}
