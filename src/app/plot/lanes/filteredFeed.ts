import type { ChannelRef } from '../../../model/channel';
import type { FilterSpec } from '../../../model/filter';
import type { Trace } from '../../../model/trace';
import { causeOf } from '../../../model/wording';
import { abandon, withProgress } from '../../core/engine/withProgress';
import { findRecording } from '../../core/library/store';
import type { LaneRequest } from './feed';

let lastFeed = 0;

/** The newest trace of one channel through one filter. It must read every sample in view, so it can take long. */
export class FilteredFeed {
  trace: Trace | undefined;
  /** How much of the window is filtered, while that is under way or was stopped. */
  share: number | undefined;
  stopped = false;
  problem: string | undefined;
  #request: LaneRequest | undefined;
  #busy = false;
  /** Set when the user has moved on. New data does not set it, or a scan would never let a pass finish. */
  #moved = false;
  readonly #name = `filtered feed ${++lastFeed}`;
  readonly #ref: ChannelRef;
  readonly #onChange: () => void;

  constructor(
    ref: ChannelRef,
    readonly filter: FilterSpec,
    onChange: () => void,
  ) {
    this.#ref = ref;
    this.#onChange = onChange;
  }

  /** Whether nothing better is on its way. */
  get isFinal(): boolean {
    return !this.#busy;
  }

  want(request: LaneRequest): void {
    const before = this.#request;
    if (JSON.stringify(request) === JSON.stringify(before)) return;
    this.#request = request;
    if (request.timeBase !== before?.timeBase) this.trace = undefined;
    if (!before || request.timeBase !== before.timeBase || request.revision === before.revision) this.restart();
    else void this.#work();
  }

  restart(): void {
    this.#moved = true;
    this.stopped = false;
    void this.#work();
  }

  /** What has been filtered stays on screen. */
  stop(): void {
    this.stopped ||= this.#busy;
    abandon(this.#name);
    this.#onChange();
  }

  close(): void {
    this.#request = undefined;
    abandon(this.#name);
  }

  async #work(): Promise<void> {
    if (this.#busy) return;
    this.#busy = true;
    for (let request; this.#request && !this.stopped && (this.#moved || request !== this.#request); )
      await this.#answer((request = this.#request));
    if (!this.stopped) this.share = undefined;
    this.#busy = false;
    this.#onChange();
  }

  async #answer({ window, columns, clock, timeBase }: LaneRequest): Promise<void> {
    // A picture that only lacks the newest data is better than the first parts of the next, unless a scan has just ended.
    const outdated = this.trace?.quality !== 'exact' && findRecording(this.#ref.recording)?.state === 'exact';
    const fillsIn = this.#moved || !this.trace || outdated;
    this.#moved = false;
    const request = { ...this.#ref, window, columns, clock, filter: this.filter };
    try {
      const trace = await withProgress(
        this.#name,
        (coordinator) => coordinator.filteredTrace(request, this.#name),
        (soFar) => {
          // A quick pass is left to finish, so that a drag shows pictures on its way.
          if (this.#moved) return abandon(this.#name);
          this.share = soFar.share;
          if (fillsIn) this.trace = soFar.trace;
          this.#onChange();
        },
      );
      if (timeBase === this.#request?.timeBase) this.trace = trace;
      this.problem = undefined;
      this.stopped = false;
    } catch (error) {
      if (!this.#moved && !this.stopped) this.problem = causeOf(error);
    }
    this.#onChange();
  }
}
