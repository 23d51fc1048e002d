import type { ChannelRef } from '../../../model/channel';
import type { FilterSpec } from '../../../model/filter';
import type { Trace } from '../../../model/trace';
import { Runner } from '../../core/analysis/runner';
import type { LaneRequest } from './feed';

/** The newest trace of one channel through one filter. It must read every sample in view, so it can take long. */
export class FilteredFeed {
  trace: Trace | undefined;
  problem: string | undefined;
  readonly runner = new Runner<'filteredTrace'>({ eager: true });
  #request: LaneRequest | undefined;
  /** Counts the user's moves. A window that comes with new data has moved by itself. */
  #moves = 0;
  readonly #ref: ChannelRef;

  constructor(
    ref: ChannelRef,
    readonly filter: FilterSpec,
    onChange: () => void,
  ) {
    this.#ref = ref;
    this.runner.subscribe(() => {
      this.#takeAnswer();
      onChange();
    });
  }

  /** Whether nothing better is on its way. */
  get isFinal(): boolean {
    return this.runner.current().state !== 'working';
  }

  want(request: LaneRequest): void {
    const before = this.#request;
    if (JSON.stringify(request) === JSON.stringify(before)) return;
    this.#request = request;
    const { window, columns, clock, revision, timeBase } = request;
    if (timeBase !== before?.timeBase) this.trace = undefined;
    else if (revision === before.revision) this.#moves += 1;
    const each = [{ channel: this.#ref, window, columns, clock, filter: this.filter }];
    this.runner.want({ id: 'filteredTrace', each, intent: this.#intent, revision });
  }

  close(): void {
    this.runner.close();
  }

  get #intent(): string {
    return `${this.#request?.timeBase}: ${this.#moves}`;
  }

  #takeAnswer(): void {
    const { answers, intent, slow } = this.runner.current();
    const [answer] = answers;
    // The picture of another window serves for a moment. For longer, its missing parts would be taken for gaps.
    if (slow && intent !== this.#intent) this.trace = undefined;
    else if (answer && intent?.startsWith(`${this.#request?.timeBase}:`)) this.trace = answer.result;
    if (answer?.finished) this.problem = answer.problem;
  }
}
