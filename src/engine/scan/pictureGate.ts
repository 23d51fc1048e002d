/** In case the page draws nothing, as when its tab is hidden. */
const MAX_WAIT_MS = 1000;

/** Holds back work that the first picture does not need, such as opening a dirfile's thousands of other files. */
export class PictureGate {
  #isShut = false;
  readonly #waiting = new Set<() => void>();

  get hasWaiters(): boolean {
    return this.#waiting.size > 0;
  }

  shut(): void {
    this.#isShut = true;
  }

  open(): void {
    this.#isShut = false;
    for (const pass of this.#waiting) pass();
    this.#waiting.clear();
  }

  passed(): Promise<void> {
    if (!this.#isShut) return Promise.resolve();
    setTimeout(() => this.open(), MAX_WAIT_MS);
    return new Promise((resolve) => this.#waiting.add(resolve));
  }
}
