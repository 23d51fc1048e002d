import { entryOf, sumOf } from '../../model/collections';
import { servesBuild } from './decoderBuild';
import { type OpenPage, storedBytes, unpackPage } from './page';
import { withTimeout } from './timeout';
import { isKeptScan, type KeptScan, type ScanStore, StoreError, type StoreFault } from './store';

const MB = 1_000_000;
/** Every scan counts as at least this share of the limit, which keeps their list short. */
const MIN_SHARE = 1 / 4096;
/** Other tabs write too, so the store is measured again after this share of the limit is written. */
const UNMEASURED_SHARE = 1 / 32;
/** Opening a drop asks for the same pages several times, soon after each other. */
const HOLD_PAGES_MS = 3000;

export interface ArchiveOptions {
  store: ScanStore;
  /** Changes whenever the decoders may have. */
  build: string;
  limitBytes?: number;
  /** A scan of fewer bytes than this is too quick to be worth caching. */
  leastBytes?: number;
  /** How long the first plot of a drop may wait for the list of cached scans. */
  timeoutMs?: number;
  /** A read that takes longer than this counts as failed. */
  silenceMs?: number;
}

/** What the user is shown. */
export interface Holdings {
  scans: (Pick<KeptScan, 'id' | 'label' | 'format' | 'usedAt' | 'storedBytes'> & { usable: boolean })[];
  limitBytes: number;
  fault?: StoreFault;
}

function faultOf(error: unknown): StoreFault {
  return error instanceof StoreError ? error.fault : 'damaged';
}

/** All cached scans, bounded in size. Errors of the store never get past this class. */
export class Archive {
  readonly options: Required<ArchiveOptions>;
  /** The scans of this build, as of the last drop. */
  scans: Promise<KeptScan[]> = Promise.resolve([]);
  /** Like `scans`, but it resolves with undefined once the timeout has passed. */
  answered: Promise<KeptScan[] | undefined> = this.scans;
  #unanswered = 0;
  #writes: Promise<unknown> = Promise.resolve();
  #writeFault: StoreFault | undefined;
  /** What may be written before the store is measured again. */
  #roomBytes = 0;
  #lastUse = 0;
  readonly #loaded = new Map<string, Promise<OpenPage | undefined>>();
  #releasing: ReturnType<typeof setTimeout> | undefined;

  constructor(options: ArchiveOptions) {
    this.options = { limitBytes: 500 * MB, leastBytes: MB, timeoutMs: 100, silenceMs: 5000, ...options };
    this.refresh();
  }

  /** Looks again at what is kept, which another tab may have changed. */
  refresh(): void {
    const { build, timeoutMs } = this.options;
    this.#loaded.clear();
    const isSilent = this.#unanswered++ > 0;
    this.scans = this.#list()
      .catch(() => [])
      .then((scans) => {
        this.#unanswered -= 1;
        return scans.filter((scan) => servesBuild(scan.build, build));
      });
    this.answered = withTimeout(isSilent ? 0 : timeoutMs, this.scans);
  }

  /** Undefined if the page cannot be read or is damaged. Rejects if the store has stopped answering. */
  page(id: string, index: number): Promise<OpenPage | undefined> {
    clearTimeout(this.#releasing);
    this.#releasing = setTimeout(() => this.#loaded.clear(), HOLD_PAGES_MS);
    const load = () => this.#unlessSilent(this.options.store.page(id, index).then(unpackPage, () => undefined));
    return entryOf(this.#loaded, `${id} ${index}`, load);
  }

  touch(id: string, label: string): void {
    void this.inTurn(() => this.options.store.touch(id, { label, usedAt: this.#now() }));
  }

  /** Writes take turns, so that only one page at a time is in memory twice. Gives whether `write` succeeded. */
  inTurn(write: () => Promise<void>): Promise<boolean> {
    const turn = this.#writes.then(write).then(
      () => true,
      (error: unknown) => {
        this.#writeFault = faultOf(error);
        return false;
      },
    );
    this.#writes = turn;
    return turn;
  }

  /** Resolves when the writes asked for so far are over. */
  async written(): Promise<void> {
    await this.#writes;
  }

  /** Call it only from within a queued write, so that writes do not overlap. */
  async append(scan: KeptScan, page: unknown): Promise<void> {
    const { store, limitBytes } = this.options;
    const bytes = storedBytes(page);
    const cost = Math.max(bytes, limitBytes * MIN_SHARE);
    if (cost > this.#roomBytes) await this.#makeRoom(scan.id, cost);
    this.#roomBytes -= cost;
    for (;;) {
      try {
        await store.append({ ...scan, usedAt: this.#now() }, page, bytes);
        this.#writeFault = undefined;
        return;
      } catch (error) {
        // The browser's own limit can be lower than ours.
        const others = faultOf(error) === 'full' ? (await this.#list()).filter(({ id }) => id !== scan.id) : [];
        if (others.length === 0) throw error;
        await store.remove([others.at(-1)!.id]);
      }
    }
  }

  async holdings(): Promise<Holdings> {
    const { build, limitBytes, silenceMs } = this.options;
    try {
      await withTimeout(silenceMs, this.#writes);
      const scans = (await this.#unlessSilent(this.#list())).map((scan) => {
        const { id, label, format, usedAt } = scan;
        return { id, label, format, usedAt, storedBytes: scan.storedBytes, usable: servesBuild(scan.build, build) };
      });
      return { scans, limitBytes, fault: this.#writeFault };
    } catch (error) {
      return { scans: [], limitBytes, fault: faultOf(error) };
    }
  }

  /** Without ids, everything goes, damaged entries too. Gives what stood in the way, if anything did. */
  async forget(ids?: readonly string[]): Promise<StoreFault | undefined> {
    const { store } = this.options;
    this.#writeFault = undefined;
    return this.#unlessSilent(ids ? store.remove(ids) : store.clear()).then(() => undefined, faultOf);
  }

  /** The most recently used first. */
  async #list(): Promise<KeptScan[]> {
    return (await this.options.store.list()).filter(isKeptScan).sort((a, b) => b.usedAt - a.usedAt);
  }

  async #makeRoom(id: string, bytes: number): Promise<void> {
    const { store, limitBytes } = this.options;
    const costOf = (scan: KeptScan) => Math.max(scan.storedBytes, limitBytes * MIN_SHARE);
    const scans = await this.#list();
    const others = scans.filter((scan) => scan.id !== id);
    let freeBytes = limitBytes - sumOf(scans, costOf);
    // A scan that would not fit even into an empty store is removed, with all its outdated results.
    if (freeBytes + sumOf(others, costOf) < bytes) {
      await store.remove([id]);
      throw new StoreError('full');
    }
    const evicted: string[] = [];
    while (freeBytes < bytes) {
      freeBytes += costOf(others.at(-1)!);
      evicted.push(others.pop()!.id);
    }
    if (evicted.length > 0) await store.remove(evicted);
    this.#roomBytes = Math.min(freeBytes, limitBytes * UNMEASURED_SHARE);
  }

  async #unlessSilent<Result>(work: Promise<Result>): Promise<Result> {
    const answer = await withTimeout(
      this.options.silenceMs,
      work.then((result) => ({ result })),
    );
    if (!answer) throw new StoreError('busy');
    return answer.result;
  }

  /** The time, but strictly rising, so that scans can be ordered by their last use. */
  #now(): number {
    return (this.#lastUse = Math.max(Date.now(), this.#lastUse + 1));
  }
}
