/** Jobs should take about this long: a shorter one wastes its start, and a longer one holds up progress and focus. */
const AIMED_MS = 1000;
const MAX_GROWTH = 4;
/** The first jobs run code that is still cold. */
const JOBS_TO_TRUST = 6;

/** Finds how many bytes make a job, on a card reader as on a fast disk. */
export class JobPace {
  bytes: number;
  #done = { jobs: 0, bytes: 0, ms: 0 };
  readonly #leastBytes: number;

  constructor(leastBytes: number) {
    this.bytes = this.#leastBytes = leastBytes;
  }

  /** Whether reading is so fast that even the smallest job takes less than the target time. */
  get isQuick(): boolean {
    return this.bytes > this.#leastBytes;
  }

  note(bytes: number, ms: number): void {
    this.bytes = Math.max(this.#leastBytes, bytes * Math.min(MAX_GROWTH, AIMED_MS / ms));
    this.#done = { jobs: this.#done.jobs + 1, bytes: this.#done.bytes + bytes, ms: this.#done.ms + ms };
  }

  /** How long jobs of this weight would take, one after the other. NaN while it is too early to say. */
  msFor(bytes: number): number {
    return this.#done.jobs < JOBS_TO_TRUST ? NaN : (bytes * this.#done.ms) / this.#done.bytes;
  }
}
