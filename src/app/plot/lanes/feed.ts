import type { ChannelRef } from '../../../model/channel';
import type { Trace, TraceRequest } from '../../../model/trace';
import { ask, tell } from '../../core/engine/client';

/** A sharp picture that comes this soon is waited for, since a blocky one in between would only flicker. */
const TIMEOUT_MS = 40;

export interface LaneRequest extends Omit<TraceRequest, keyof ChannelRef> {
  /** Changes when the data has. */
  revision: string;
  /** Changes when times mean something else, so that the old picture must go at once. */
  timeBase: string;
}

let lastFeed = 0;

/** The newest trace of one channel. Traces stay here, outside React and the stores. */
export class Feed {
  trace: Trace | undefined;
  #request: LaneRequest | undefined;
  /** The request that is being answered, and the last one to get its best answer. */
  #current: LaneRequest | undefined;
  #final: LaneRequest | undefined;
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
    return this.#request === this.#final;
  }

  want(request: LaneRequest): void {
    if (JSON.stringify(request) === JSON.stringify(this.#request)) return;
    if (request.timeBase !== this.#request?.timeBase) this.trace = undefined;
    this.#request = request;
    if (!this.#busy) void this.#work();
  }

  close(): void {
    this.#request = undefined;
    tell((coordinator) => coordinator.stop(this.#name));
  }

  /** Requests that come while one is being answered are skipped, all but the last. */
  async #work(): Promise<void> {
    this.#busy = true;
    for (let request; this.#request && request !== this.#request; ) await this.#answer((request = this.#request));
    this.#busy = false;
  }

  async #answer(request: LaneRequest): Promise<void> {
    this.#current = request;
    const { window, columns, clock } = request;
    // A request fails when its channel has just gone, and the lane then says so.
    const fetch = (refine: boolean) =>
      ask((coordinator) => coordinator.trace({ ...this.#ref, window, columns, clock, refine }, this.#name)).catch(
        () => undefined,
      );
    const best = fetch(request.refine).then((trace) => {
      if (request === this.#current) this.#final = request;
      this.#show(request, trace);
      return true;
    });
    const timeout = new Promise<boolean>((resolve) => setTimeout(resolve, this.trace ? TIMEOUT_MS : 0, false));
    if (await (request.refine ? Promise.race([best, timeout]) : best)) return;
    const coarse = await fetch(false);
    // While following, the samples that are drawn still fit: only their end is missing.
    const stillFits = this.trace?.quality === 'exact' && this.#final && this.#final.revision !== request.revision;
    if (this.#final !== request && !stillFits) this.#show(request, coarse);
  }

  #show(request: LaneRequest, trace: Trace | undefined): void {
    if (request !== this.#current || request.timeBase !== this.#request?.timeBase) return;
    this.trace = trace;
    this.#onChange();
  }
}
