import { sumOf } from '../model/collections';
import type { Scan } from './scan';

/** One job more than there are workers keeps each busy while its last result travels. */
const SPARE_JOBS = 1;
/** A rate measured over less than this would make the time left jump about. */
const SHORTEST_ESTIMATE_MS = 700;

export interface Progress {
  state: 'idle' | 'scanning' | 'paused';
  doneBytes: number;
  totalBytes: number;
  secondsLeft?: number;
}

/** Hands the scans' jobs to the workers, the scans in view first. */
export class Scheduler {
  inView: ReadonlySet<Scan> = new Set();
  readonly stopped = new WeakSet<Scan>();
  #paused = false;
  #running = 0;
  #holds = 0;
  /** The scans that the progress figure speaks of: all that have had work since everything was last done. */
  readonly #round = new Set<Scan>();
  #since: { time: number; doneBytes: number } | undefined;
  readonly #scans: () => Scan[];
  readonly #workers: number;

  constructor(scans: () => Scan[], workers: number) {
    this.#scans = scans;
    this.#workers = workers;
  }

  get unfinished(): Scan[] {
    return this.#scans().filter((scan) => !scan.settled && !this.stopped.has(scan));
  }

  pump(): void {
    while (!this.#paused && this.#holds === 0 && this.#running < this.#workers + SPARE_JOBS) {
      const waiting = this.unfinished.filter((scan) => scan.hasWork);
      const scan = waiting.find((one) => this.inView.has(one)) ?? waiting[0];
      if (!scan) return;
      this.#running += 1;
      this.#round.add(scan);
      void scan.runNextJob().finally(() => {
        this.#running -= 1;
        this.pump();
      });
    }
  }

  /** Keeps the workers free for something more urgent. */
  async holdFor(work: Promise<unknown>): Promise<void> {
    this.#holds += 1;
    try {
      await work;
    } finally {
      this.#holds -= 1;
      this.pump();
    }
  }

  pause(): void {
    this.#paused = true;
    this.#since = undefined;
    for (const scan of this.unfinished) scan.interrupt();
  }

  /** Gives up the scans under way. Later drops are scanned as usual. */
  stop(): void {
    this.pause();
    for (const scan of this.unfinished) this.stopped.add(scan);
    this.#paused = false;
  }

  resume(): void {
    this.#paused = false;
    for (const scan of this.#scans()) this.stopped.delete(scan);
    this.pump();
  }

  progress(): Progress {
    const { unfinished } = this;
    if (unfinished.length === 0) {
      this.#round.clear();
      this.#since = undefined;
      this.#paused = false;
      return { state: 'idle', doneBytes: 0, totalBytes: 0 };
    }
    const scans = this.#scans().filter((scan) => unfinished.includes(scan) || (scan.settled && this.#round.has(scan)));
    const totalBytes = sumOf(scans, (scan) => scan.totalBytes);
    const doneBytes = Math.min(
      totalBytes,
      sumOf(scans, (scan) => scan.doneBytes),
    );
    if (this.#paused) return { state: 'paused', doneBytes, totalBytes };

    const now = performance.now();
    const since = (this.#since ??= { time: now, doneBytes });
    const measured = now - since.time >= SHORTEST_ESTIMATE_MS && doneBytes > since.doneBytes;
    const secondsPerByte = (now - since.time) / 1000 / (doneBytes - since.doneBytes);
    const secondsLeft = measured ? (totalBytes - doneBytes) * secondsPerByte : undefined;
    return { state: 'scanning', doneBytes, totalBytes, secondsLeft };
  }
}
