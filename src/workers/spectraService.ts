import type { Engine } from '../engine/engine';
import { runAnalysis } from '../analysis/run';
import type { SettingsOf } from '../analysis/table';
import { mapConcurrently, sumOf } from '../model/collections';
import type { Estimate } from '../model/spectrum';
import { causeOf } from '../model/wording';

/** A short window is a single task, so several channels at once keep the workers busy. */
const CONCURRENT_ESTIMATES = 2;

type Kind = Estimate['kind'];
export type EstimateRequest = { [K in Kind]: SettingsOf<K> & { kind: K } }[Kind];

/** Neither is set for a request that has not got far enough. */
export interface Outcome {
  estimate?: Estimate;
  problem?: string;
  finished: boolean;
}

export interface Report {
  share: number;
  outcomes: Outcome[];
}

interface Running {
  abort: AbortController;
  states: { share: number; outcome: () => Outcome }[];
}

/** Estimates for the page's plots. Each key has one list of requests under way, which a newer one ends. */
export class SpectraService {
  readonly #engine: Engine;
  readonly #running = new Map<string, Running>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Gives what there is when all is done, or when it is stopped. */
  async run(requestKey: string, requests: readonly EstimateRequest[]): Promise<Report> {
    this.stop(requestKey);
    const running: Running = {
      abort: new AbortController(),
      states: requests.map(() => ({ share: 0, outcome: () => ({ finished: false }) })),
    };
    const { abort, states } = running;
    this.#running.set(requestKey, running);
    const answer = async ([i, request]: [number, EstimateRequest]) => {
      const finish = (outcome: Omit<Outcome, 'finished'>) =>
        (states[i] = { share: 1, outcome: () => ({ ...outcome, finished: true }) });
      const onPartial = (share: number, soFar?: () => Estimate | undefined) =>
        (states[i] = { share, outcome: () => ({ estimate: soFar?.(), finished: false }) });
      try {
        abort.signal.throwIfAborted();
        finish({
          estimate: await runAnalysis(this.#engine, request.kind, request, { signal: abort.signal, onPartial }),
        });
      } catch (error) {
        if (!abort.signal.aborted) finish({ problem: causeOf(error) });
      }
    };
    await mapConcurrently([...requests.entries()], answer, CONCURRENT_ESTIMATES);
    if (this.#running.get(requestKey) === running) this.#running.delete(requestKey);
    return reportOf(running);
  }

  /** What there is so far. */
  peek(requestKey: string): Report | undefined {
    const running = this.#running.get(requestKey);
    return running && reportOf(running);
  }

  stop(requestKey: string): void {
    this.#running.get(requestKey)?.abort.abort();
    this.#running.delete(requestKey);
  }
}

function reportOf({ states }: Running): Report {
  return {
    share: sumOf(states, ({ share }) => share) / (states.length || 1),
    outcomes: states.map(({ outcome }) => outcome()),
  };
}
