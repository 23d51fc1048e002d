import type { ChannelRef, TraceRequest } from '../../engine/engine';
import type { Trace } from '../../model/trace';
import { ask, tell } from '../engine/client';

/** A sharp picture that comes this soon is waited for, since a blocky one in between would only flicker. */
const PATIENCE_MS = 40;

export interface Wish extends Omit<TraceRequest, keyof ChannelRef> {
  /** Changes when the data has. */
  revision: string;
  /** Changes when times mean something else, so that the old picture must go at once. */
  timeBase: string;
}

let lastFeed = 0;

/** The newest trace of one channel. Traces stay here, outside React and the stores. */
export class Feed {
  trace: Trace | undefined;
  #wish: Wish | undefined;
  /** The wish that is being answered, and the last one to get its best answer. */
  #current: Wish | undefined;
  #final: Wish | undefined;
  #busy = false;
  readonly #name = `feed ${++lastFeed}`;
  readonly #ref: ChannelRef;
  readonly #onChange: () => void;

  constructor(ref: ChannelRef, onChange: () => void) {
    this.#ref = ref;
    this.#onChange = onChange;
  }

  /** Whether nothing better is on its way. */
  get isFinal(): boolean {
    return this.#wish === this.#final;
  }

  want(wish: Wish): void {
    if (JSON.stringify(wish) === JSON.stringify(this.#wish)) return;
    if (wish.timeBase !== this.#wish?.timeBase) this.trace = undefined;
    this.#wish = wish;
    if (!this.#busy) void this.#work();
  }

  close(): void {
    this.#wish = undefined;
    tell((coordinator) => coordinator.abandon(this.#name));
  }

  /** Wishes that come while one is being answered are skipped, all but the last. */
  async #work(): Promise<void> {
    this.#busy = true;
    for (let wish; this.#wish && wish !== this.#wish; ) await this.#answer((wish = this.#wish));
    this.#busy = false;
  }

  async #answer(wish: Wish): Promise<void> {
    this.#current = wish;
    const { window, columns, clock } = wish;
    // A request fails when its channel has just gone, and the lane then says so.
    const fetch = (refine: boolean) =>
      ask((coordinator) => coordinator.trace({ ...this.#ref, window, columns, clock, refine }, this.#name)).catch(
        () => undefined,
      );
    const best = fetch(wish.refine).then((trace) => {
      if (wish === this.#current) this.#final = wish;
      this.#show(wish, trace);
      return true;
    });
    const patience = new Promise<boolean>((resolve) => setTimeout(resolve, this.trace ? PATIENCE_MS : 0, false));
    if (await (wish.refine ? Promise.race([best, patience]) : best)) return;
    const coarse = await fetch(false);
    // While following, the samples that are drawn still fit: only their end is missing.
    const stillFits = this.trace?.quality === 'exact' && this.#final && this.#final.revision !== wish.revision;
    if (this.#final !== wish && !stillFits) this.#show(wish, coarse);
  }

  #show(wish: Wish, trace: Trace | undefined): void {
    if (wish !== this.#current || wish.timeBase !== this.#wish?.timeBase) return;
    this.trace = trace;
    this.#onChange();
  }
}
