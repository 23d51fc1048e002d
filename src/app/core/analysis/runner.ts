import type { AnalysisId, ResultOf, SettingsOf } from '../../../analysis/table';
import { sumOf } from '../../../model/collections';
import { causeOf } from '../../../model/wording';
import type { Outcome, Report } from '../../../workers/protocol';
import { ask, tell } from '../engine/client';

/** Steps of a zoom or a drag come closer together than this, and only the last is answered. */
const SETTLE_MS = 60;
/** Partial results are fetched this often, or more rarely if fetching would take over a fifth of the time. */
const PEEK = { everyMs: 300, eagerlyMs: 150, restsPerPeek: 4 };
const PACE = { restsPerRun: 9, maxRestMs: 15_000 };
/** What took longer than `aboveMs` is kept, so that coming back to it costs nothing. */
const KEEP = { aboveMs: 400, maxReports: 8, maxBytes: 16e6 };

export interface Question<Id extends AnalysisId> {
  id: Id;
  /** The analysis runs once with each of these settings. */
  each: readonly SettingsOf<Id>[];
  /** What the user chose. When it changes, the work under way is dropped. */
  intent: string;
  /** Changes with the channels' data. The work under way is finished first, or a growing file would never show any. */
  revision: string;
  /** Changes with each step of a scan, which matters only to answers that it had not read all of. */
  scanStep?: string;
}

export interface Answer<Id extends AnalysisId> extends Outcome<ResultOf<Id>> {
  settings: SettingsOf<Id>;
}

export interface RunState<Id extends AnalysisId> {
  /** In the order of the settings. Until new ones have anything to show, those from before. */
  answers: Answer<Id>[];
  /** What the answers were made for. */
  intent?: string;
  state: 'working' | 'done' | 'cancelled';
  share: number;
  /** Whether the work under way has lasted long enough to report its progress. */
  slow?: boolean;
  /** Whether that work only brings a full answer up to date with new data. */
  refreshing?: boolean;
}

const kept = new Map<string, Report<unknown>>();
let lastRunner = 0;

/** Keeps the answers to one plot's newest question. They stay here, outside React and the stores. */
export class Runner<Id extends AnalysisId> {
  #state: RunState<Id> = { answers: [], state: 'working', share: 0 };
  #wanted: Question<Id> | undefined;
  /** The run whose report is awaited. */
  #run: { question: Question<Id> } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #requestKey = `analysis ${++lastRunner}`;
  readonly #listeners = new Set<() => void>();
  readonly #eager: boolean;
  readonly #paced: boolean;
  #lastTookMs = 0;

  /**
   * An `eager` one shows pictures all along a drag: it starts without delay, lets a quick run finish, and keeps none.
   * A `paced` one rests before it takes in new data, so that following costs only a share of the time.
   */
  constructor({ eager = false, paced = false } = {}) {
    this.#eager = eager;
    this.#paced = paced;
  }

  readonly subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  readonly current = () => this.#state;

  want(question: Question<Id>): void {
    const before = this.#wanted;
    this.#wanted = question;
    const { state, slow } = this.#state;
    if (this.#eager && this.#run && state === 'working' && !slow) return;
    if (question.intent !== before?.intent || (state === 'done' && this.#isOutdated(before))) this.restart();
  }

  readonly restart = () => {
    this.#halt();
    const { state, intent } = this.#state;
    const refreshing = state === 'done' && intent === this.#wanted?.intent;
    const restMs = refreshing && this.#paced ? Math.min(PACE.maxRestMs, PACE.restsPerRun * this.#lastTookMs) : 0;
    this.#set({ state: 'working', share: 0, refreshing });
    if (this.#eager) void this.#answer();
    else this.#timer = setTimeout(() => void this.#answer(), Math.max(SETTLE_MS, restMs));
  };

  /** What has been done until then stays. */
  readonly cancel = () => {
    if (this.#state.state !== 'working') return;
    this.#stop();
    this.#set({ state: 'cancelled', ...(this.#state.intent !== this.#wanted?.intent && { answers: [] }) });
  };

  close(): void {
    this.#halt();
    this.#wanted = undefined;
  }

  #stop(): void {
    clearTimeout(this.#timer);
    if (this.#run) tell((coordinator) => coordinator.stop(this.#requestKey));
  }

  /** Stops, and ignores the report that still comes. */
  #halt(): void {
    this.#stop();
    this.#run = undefined;
    this.#state = { ...this.#state, slow: false };
  }

  async #answer(): Promise<void> {
    const question = this.#wanted;
    if (!question) return;
    const run = (this.#run = { question });
    const [key, began] = [keyOf(question), performance.now()];
    this.#peekSoon();
    const report =
      kept.get(key) ??
      (await ask((coordinator) => coordinator.analyse(this.#requestKey, question.id, question.each)).catch(
        (error: unknown) => ({
          share: 1,
          outcomes: question.each.map(() => ({ problem: causeOf(error), finished: true })),
        }),
      ));
    if (this.#run !== run) return;
    clearTimeout(this.#timer);
    this.#run = undefined;
    this.#lastTookMs = performance.now() - began;
    if (!this.#eager && this.#lastTookMs > KEEP.aboveMs) keep(key, report);
    const finished = report.outcomes.every((outcome) => outcome.finished);
    this.#set({ ...this.#merged(question, report), state: finished ? 'done' : 'cancelled', slow: false });
    if (finished && this.#isOutdated(question)) this.restart();
  }

  #isOutdated(answered: Question<Id>): boolean {
    const wanted = this.#wanted;
    if (!wanted) return false;
    if (wanted.intent !== answered.intent || keyOf(wanted) !== keyOf(answered)) return true;
    return wanted.scanStep !== answered.scanStep && !this.#state.answers.every(isFinal);
  }

  #peekSoon(lastTookMs = 0): void {
    const run = this.#run!;
    const peek = async () => {
      if (run.question.intent !== this.#wanted?.intent) return this.restart();
      const began = performance.now();
      const report = await ask((coordinator) => coordinator.peek(this.#requestKey)).catch(() => undefined);
      if (this.#run !== run || this.#state.state !== 'working' || !report) return;
      const hasNews = report.outcomes.some(({ result, finished }) => result !== undefined || finished);
      this.#peekSoon(performance.now() - began);
      this.#set({ ...(hasNews && this.#merged(run.question, report)), share: report.share, slow: true });
    };
    const delayMs = Math.max(this.#eager ? PEEK.eagerlyMs : PEEK.everyMs, PEEK.restsPerPeek * lastTookMs);
    this.#timer = setTimeout(() => void peek(), delayMs);
  }

  /** A result that only lacks the newest data is better than the first part of the next, unless a scan has just ended. */
  #merged({ each, intent }: Question<Id>, { outcomes, share }: Report<unknown>) {
    const before = this.#state.intent === intent ? this.#state.answers : [];
    const answers = (outcomes as Outcome<ResultOf<Id>>[]).map((outcome, i): Answer<Id> => {
      const old = before[i];
      const isBetter = outcome.finished || (old?.unscanned && !outcome.unscanned && outcome.result !== undefined);
      return old?.finished && old.result !== undefined && !isBetter ? old : { ...outcome, settings: each[i]! };
    });
    const isSame = answers.length === before.length && answers.every((answer, i) => answer === before[i]);
    return { answers: isSame ? before : answers, intent, share };
  }

  #set(change: Partial<RunState<Id>>): void {
    this.#state = { ...this.#state, ...change };
    for (const listener of this.#listeners) listener();
  }
}

/** Runs an analysis once. It rejects with the analysis's problem, or when `signal` ends it. */
export function analyse<Id extends AnalysisId>(
  id: Id,
  settings: SettingsOf<Id>,
  { signal, onShare }: { signal?: AbortSignal; onShare?: (share: number) => void } = {},
): Promise<ResultOf<Id>> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const runner = new Runner<Id>({ eager: true });
    signal?.addEventListener('abort', () => {
      runner.close();
      reject(signal.reason as Error);
    });
    runner.subscribe(() => {
      const { state, share, answers } = runner.current();
      if (state === 'working') onShare?.(share);
      else if (answers[0]?.result === undefined) reject(new Error(answers[0]?.problem));
      else resolve(answers[0].result);
    });
    runner.want({ id, each: [settings], intent: '', revision: '' });
  });
}

function keyOf({ id, each, revision }: Question<AnalysisId>): string {
  return JSON.stringify([id, each, revision]);
}

function isFinal({ finished, result, unscanned }: Outcome<unknown>): boolean {
  return finished && result !== undefined && !unscanned;
}

function keep(key: string, report: Report<unknown>): void {
  if (!report.outcomes.every(isFinal) || bytesIn(report) > KEEP.maxBytes) return;
  kept.set(key, report);
  if (kept.size > KEEP.maxReports) kept.delete(kept.keys().next().value!);
}

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return typeof value === 'object' && value ? sumOf(Object.values(value), bytesIn) : 8;
}
