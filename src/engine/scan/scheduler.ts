import { unpackingNow } from '../../io/zip/unpacked';
import { sumOf } from '../../model/collections';
import type { Progress } from '../../model/status';
import type { ChannelSource } from '../read/channelSource';
import { bytesToFetch, reachOf } from './reach';
import type { Scan } from './scan';

/** A rate measured over less than this would make the time left jump about. */
const MIN_ESTIMATE_MS = 700;
/** Only a scan faster than this may rest. A memory card is slower, and should be read without a pause. */
const FAST_BYTES_PER_MS = 250_000;

/** Hands the scans' jobs to the workers, the scans in view first. */
export class Scheduler {
  inView: ReadonlySet<Scan> = new Set();
  readonly stopped = new WeakSet<Scan>();
  /** Hosted scans whose plan is still being compared with what was published. */
  readonly comparing = new Map<Scan, Promise<void>>();
  hostFault: string | undefined;
  /** Ids of the visits to hosted data that the user has agreed to scan. */
  readonly #agreed = new Set<string>();
  /** Each worker would make its own pass over a deflated file, so one job at a time reads them. */
  #readsInOrder = false;
  #paused = false;
  #running = 0;
  #holds = 0;
  #restsUntil = 0;
  /** The scans that the progress figure speaks of: all that have had work since everything was last done. */
  readonly #round = new Set<Scan>();
  #since: { time: number; doneBytes: number } | undefined;
  readonly #scans: () => Scan[];

  constructor(scans: () => Scan[]) {
    this.#scans = scans;
  }

  get unfinished(): Scan[] {
    const rests = (scan: Scan) => this.stopped.has(scan) || (this.isWaiting(scan) && !this.comparing.has(scan));
    return this.#scans().filter((scan) => !scan.settled && !rests(scan));
  }

  /** Whether it has hosted data to read, which the user has not agreed to. */
  isWaiting(scan: Scan): boolean {
    return scan.hasWork && this.awaitsConsent(scan);
  }

  awaitsConsent(scan: Scan): boolean {
    return reachOf(scan).visits.some(({ id, waits }) => waits && !this.#agreed.has(id));
  }

  /** What keeps an analysis from reading wherever it likes. */
  limitOf(scan: Scan): ChannelSource['limitedBy'] {
    const { visits, inOrder } = reachOf(scan);
    // A search takes hundreds of requests, which a host may refuse, so hosted data waits for its scan.
    if (visits.some(({ id, waits }) => waits && !(scan.complete && this.#agreed.has(id)))) return 'hosted';
    return inOrder && !scan.complete ? 'deflated' : undefined;
  }

  /** Lets all scans start that `waitingBytes` speaks of. */
  agree(): void {
    for (const scan of this.#waiting()) {
      this.stopped.delete(scan);
      for (const { id } of reachOf(scan).visits) this.#agreed.add(id);
    }
    this.hostFault = undefined;
  }

  pump(): void {
    while (!this.#paused && this.#holds === 0) {
      const ready = this.unfinished.filter(
        (scan) => scan.hasWork && !this.isWaiting(scan) && !(this.#readsInOrder && reachOf(scan).inOrder),
      );
      const scan = ready.find((one) => this.inView.has(one)) ?? ready[0];
      if (!scan || this.#running >= scan.jobsAtOnce) return;
      const { inOrder } = reachOf(scan);
      this.#readsInOrder ||= inOrder;
      this.#running += 1;
      this.#round.add(scan);
      void scan.runNextJob().finally(() => {
        if (inOrder) this.#readsInOrder = false;
        this.#running -= 1;
        this.pump();
      });
    }
  }

  /** Keeps the workers free for something more urgent. */
  async holdFor<Result>(work: Promise<Result>): Promise<Result> {
    this.#holds += 1;
    try {
      return await work;
    } finally {
      this.#holds -= 1;
      this.pump();
    }
  }

  /** Whether the scan is fast enough to rest for `ms`. If so, that time does not count towards its pace. */
  allowRest(ms: number): boolean {
    const [now, since] = [performance.now(), this.#since];
    const doneBytes = sumOf(this.#round, (scan) => scan.doneBytes);
    const restingFrom = Math.max(now, this.#restsUntil);
    if (!since || !((doneBytes - since.doneBytes) / (restingFrom - since.time) > FAST_BYTES_PER_MS)) return false;
    this.#restsUntil = now + ms;
    since.time += this.#restsUntil - restingFrom;
    return true;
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

  resume(except: readonly Scan[] = []): void {
    this.#paused = false;
    for (const scan of this.#scans()) this.stopped.delete(scan);
    for (const scan of except) this.stopped.add(scan);
    this.pump();
  }

  progress(): Progress {
    const reaches = this.#scans().map(reachOf);
    const waiting = this.#waiting();
    return {
      ...this.#scanProgress(),
      ...(waiting.length > 0 && {
        waitingBytes: bytesToFetch(waiting, this.#scans()),
        hostFault: this.hostFault,
      }),
      ...(reaches.some(({ deflated }) => deflated) && {
        deflated: true,
        inOrder: reaches.some(({ inOrder }) => inOrder),
      }),
      unpacking: unpackingNow(),
    };
  }

  #waiting(): Scan[] {
    return this.#scans().filter((scan) => this.isWaiting(scan) && !this.comparing.has(scan));
  }

  #scanProgress(): Progress {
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
    const storedBytes = sumOf(scans, (scan) => scan.reader.storedBytes?.() ?? scan.totalBytes);
    const share = doneBytes / (totalBytes || 1);
    const sizes = { doneBytes: Math.round(share * storedBytes), totalBytes: storedBytes, workBytes: totalBytes };
    if (this.#paused) return { state: 'paused', ...sizes };

    const now = Math.max(performance.now(), this.#restsUntil);
    const since = (this.#since ??= { time: now, doneBytes });
    const measured = now - since.time >= MIN_ESTIMATE_MS && doneBytes > since.doneBytes;
    const secondsPerByte = (now - since.time) / 1000 / (doneBytes - since.doneBytes);
    const secondsLeft = measured ? (totalBytes - doneBytes) * secondsPerByte : undefined;
    return { state: 'scanning', ...sizes, secondsLeft };
  }
}
