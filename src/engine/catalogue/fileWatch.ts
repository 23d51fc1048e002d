import type { Disk, FileStat } from '../../io/disk';
import type { FileEnd } from '../../io/fileEnds';
import type { FileRef, InputFile } from '../../io/inputFile';
import { mapConcurrently } from '../../model/collections';
import { causeOf } from '../../model/wording';

const FINGERPRINT_BYTES = 32;
/** Growth up to this is read along with the fingerprints. */
const MAX_END_BYTES = 16 * 1024;
/** A growing file's first bytes are compared again after this many changes, and when it stops growing. */
const CHANGES_PER_HEAD = 16;

interface Seen extends FileStat {
  /** The first bytes, and those before the end: a file that only grew still has both. */
  head?: Uint8Array;
  tail?: Uint8Array;
  changesSinceHead?: number;
}

export type Change = 'none' | 'grown' | 'end rewritten' | 'replaced';

/**
 * Tells how files have changed, mostly with one read each, which then also serves the plan, the scan and the picture.
 * Reads are what following costs: each takes a browser a millisecond, and Chromium keeps some memory for it for good.
 */
export class FileWatch {
  /** Keyed by file reference, which stays the same when a file is replaced. */
  readonly #seen = new WeakMap<FileRef, Seen>();
  readonly #failures = new WeakMap<FileRef, string>();
  #hasSeenReplacement = false;
  readonly #ends: WeakMap<FileRef, FileEnd>;

  constructor(ends: WeakMap<FileRef, FileEnd>) {
    this.#ends = ends;
  }

  lastSeen(file: InputFile): FileStat | undefined {
    return this.#seen.get(file.ref);
  }

  /** Why the last look at a file failed, if it did. */
  failureOf(file: InputFile): string | undefined {
    return this.#failures.get(file.ref);
  }

  /** How a file changed since the last call, or `asRead`. If `thorough`, no check waits and no bytes are kept. */
  async compare(file: InputFile, asRead: FileStat | undefined, disk: Disk, thorough = false): Promise<Change> {
    const before: Seen | undefined = this.#seen.get(file.ref) ?? asRead;
    try {
      const now = await disk.stat(file);
      this.#failures.delete(file.ref);
      const same = isSame(before, now);
      this.#ends.delete(file.ref);
      if (same && before?.head) return before.changesSinceHead ? await this.#compareHead(file, before, disk) : 'none';

      const { end, tail, oldTail } = await readEnd(file, disk, now.size, before);
      const keepsTail = !oldTail || startsWith(oldTail, before?.tail);
      const changes = (before?.changesSinceHead ?? 0) + 1;
      const trustedHead = keepsTail && !thorough && changes < CHANGES_PER_HEAD ? before?.head : undefined;
      const head = trustedHead ?? (await disk.read(file, 0, FINGERPRINT_BYTES));
      this.#seen.set(file.ref, { ...now, head, tail, changesSinceHead: trustedHead ? changes : 0 });
      if (same || !before) return 'none';
      const mayHaveRestarted = this.#hasSeenReplacement && !before.head;
      if (mayHaveRestarted || now.size < before.size || !startsWith(head, before.head)) return 'replaced';
      if (!keepsTail) return 'end rewritten';
      if (now.size === before.size) return 'replaced';
      if (end && !thorough) this.#ends.set(file.ref, { ...now, bytes: end });
      return 'grown';
    } catch (error) {
      // A file that is being replaced can be absent for a moment. If it stays away, the next listing says so.
      this.#failures.set(file.ref, causeOf(error));
      return 'none';
    }
  }

  /**
   * A writer that restarts replaces the files that are not watched too, and they may be longer than before by the time
   * that they are looked at. So from now on they cannot pass for grown. Gives those that have changed already.
   */
  async noteReplacement(
    unwatched: InputFile[],
    asRead: (file: InputFile) => FileStat | undefined,
    disk: Disk,
  ): Promise<InputFile[]> {
    this.#hasSeenReplacement = true;
    const stats = await mapConcurrently(unwatched, (file) => disk.stat(file).catch(() => undefined));
    return unwatched.filter((file, i) => stats[i] && !isSame(asRead(file), stats[i]));
  }

  async #compareHead(file: InputFile, seen: Seen, disk: Disk): Promise<Change> {
    const head = await disk.read(file, 0, FINGERPRINT_BYTES);
    this.#seen.set(file.ref, { ...seen, head, changesSinceHead: 0 });
    return startsWith(head, seen.head) ? 'none' : 'replaced';
  }
}

/** Reads the last bytes (`tail`), those before the old end (`oldTail`), and all between (`end`) if few. */
async function readEnd(file: InputFile, disk: Disk, size: number, before: Seen | undefined) {
  const printBefore = (place: number) =>
    disk.read(file, Math.max(0, place - FINGERPRINT_BYTES), Math.min(place, FINGERPRINT_BYTES));
  if (before && size >= before.size && size - before.size <= MAX_END_BYTES) {
    const from = Math.max(0, before.size - FINGERPRINT_BYTES);
    const end = await disk.read(file, from, size - from);
    return { end, tail: end.slice(-FINGERPRINT_BYTES), oldTail: end };
  }
  const [tail, oldTail] = await Promise.all([printBefore(size), before?.tail && printBefore(before.size)]);
  return { tail, oldTail };
}

function isSame(before: FileStat | undefined, now: FileStat): boolean {
  return before?.size === now.size && before.modified === now.modified;
}

function startsWith(bytes: Uint8Array, start: Uint8Array = new Uint8Array()): boolean {
  return start.every((byte, i) => byte === bytes[i]);
}
