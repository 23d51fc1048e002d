import { transfer } from 'comlink';
import type { Recordings, Watch } from '../analysis/analysis';
import { analysisOf, runAnalysis } from '../analysis/run';
import type { AnalysisId, ResultOf, SettingsOf } from '../analysis/table';
import { mapConcurrently, sumOf } from '../model/collections';
import { causeOf } from '../model/wording';
import type { Analyses, Outcome, Report } from './protocol';

/** A short window is a single task, so several channels at once keep the workers busy. */
const RUNS_AT_ONCE = 2;

/** An outcome whose result is made only when someone looks. */
interface Run<Result> extends Omit<Outcome<Result>, 'result'> {
  share: number;
  soFar?: () => Result | undefined;
}

/** The page's long requests that are under way: at most one for each key, since the latest wins. */
export class Requests implements Analyses {
  readonly #recordings: Recordings;
  readonly #underWay = new Map<string, { abort: AbortController; runs?: Run<unknown>[] }>();

  constructor(recordings: Recordings) {
    this.#recordings = recordings;
  }

  async latest<Result>(
    requestKey: string,
    work: (signal: AbortSignal) => Promise<Result>,
    runs?: Run<unknown>[],
  ): Promise<Result> {
    this.stop(requestKey);
    const request = { abort: new AbortController(), runs };
    this.#underWay.set(requestKey, request);
    try {
      return await work(request.abort.signal);
    } finally {
      if (this.#underWay.get(requestKey) === request) this.#underWay.delete(requestKey);
    }
  }

  async analyse<Id extends AnalysisId>(requestKey: string, id: Id, each: readonly SettingsOf<Id>[]) {
    const runs = each.map((): Run<ResultOf<Id>> => ({ share: 0, finished: false }));
    const runAll = (signal: AbortSignal) =>
      mapConcurrently([...each.keys()], (i) => this.#run(id, each[i]!, runs[i]!, signal), RUNS_AT_ONCE);
    await this.latest(requestKey, runAll, runs);
    const report = reportOf(runs);
    const buffers = report.outcomes.flatMap(({ result, finished }) =>
      finished && result ? (analysisOf(id).buffersOf?.(result) ?? []) : [],
    );
    return transfer(report, buffers);
  }

  peek(requestKey: string): Report<unknown> | undefined {
    const runs = this.#underWay.get(requestKey)?.runs;
    return runs && reportOf(runs);
  }

  stop(requestKey: string): void {
    this.#underWay.get(requestKey)?.abort.abort();
  }

  async #run<Id extends AnalysisId>(id: Id, settings: SettingsOf<Id>, run: Run<ResultOf<Id>>, signal: AbortSignal) {
    const recordings: Recordings = {
      recording: (recording) => this.#recordings.recording(recording),
      source: (ref, clock) => {
        const source = this.#recordings.source(ref, clock);
        run.unscanned ||= !source.whole;
        return source;
      },
    };
    const onPartial: Watch<ResultOf<Id>>['onPartial'] = (share, soFar) => Object.assign(run, { share, soFar });
    try {
      const result = await runAnalysis(recordings, id, settings, { signal, onPartial });
      Object.assign(run, { share: 1, finished: true, soFar: () => result });
    } catch (error) {
      if (!signal.aborted) Object.assign(run, { share: 1, finished: true, soFar: undefined, problem: causeOf(error) });
    }
  }
}

function reportOf<Result>(runs: readonly Run<Result>[]): Report<Result> {
  return {
    share: sumOf(runs, ({ share }) => share) / (runs.length || 1),
    outcomes: runs.map(({ share, soFar, ...outcome }) => ({ ...outcome, result: soFar?.() })),
  };
}
