import { create } from 'zustand';
import type { EstimateRequest } from '../../../workers/spectraService';
import { sumOf } from '../../../model/collections';
import { causeOf } from '../../../model/wording';
import type { Outcome, Report } from '../../../workers/spectraService';
import { ask, tell } from '../../core/engine/client';

/** Steps of a zoom or a drag come closer together than this, and only the last is answered. */
const SETTLE_MS = 60;
const PEEK_MS = 300;
/** What took longer than this is kept, so that coming back to it costs nothing. */
const WORTH_KEEPING_MS = 400;
const MAX_KEPT = 8;
const MAX_KEPT_BINS = 1e6;

export interface PlotRequest {
  /** What the user asked for. When it changes, the work under way is dropped. */
  intent: string;
  /** Changes with the channels' data. The work under way is finished first, or a growing file would never show any. */
  revision: string;
  /** Changes with each step of a scan, which matters only to answers that it had not read all of. */
  scanStep: string;
  requests: EstimateRequest[];
}

export interface Estimates {
  /** While new ones are made, those from before. */
  answers: (Outcome & { request: EstimateRequest })[];
  /** What the answers were made for. */
  intent?: string;
  state: 'working' | 'done' | 'cancelled';
  share: number;
}

/**
 * For a picture of the screen. `awaited` has the share done of each plot that has yet to answer what the user asked for,
 * and `endings` counts the times that any has come to rest.
 */
export const useEstimating = create<{ awaited: ReadonlyMap<Estimator, number>; endings: number }>(() => ({
  awaited: new Map(),
  endings: 0,
}));

const kept = new Map<string, Report>();
let lastRequestKey = 0;

/** The newest estimates of one plot. They stay here, outside React and the stores. */
export class Estimator {
  #estimates: Estimates = { answers: [], state: 'working', share: 0 };
  #request: PlotRequest | undefined;
  /** The request that is being answered. */
  #current: PlotRequest | undefined;
  /** The intent that has its full answer, which new data only refreshes. */
  #answered: string | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #requestKey = `estimates ${++lastRequestKey}`;
  readonly #listeners = new Set<() => void>();

  readonly subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  readonly estimates = () => this.#estimates;

  want(request: PlotRequest): void {
    const before = this.#request;
    this.#request = request;
    if (request.intent !== before?.intent) this.restart();
    else if (this.#estimates.state === 'done' && this.#hasOutdated(before)) this.restart();
  }

  readonly restart = () => {
    this.#halt();
    this.#set({ state: 'working', share: 0 });
    this.#timer = setTimeout(() => void this.#answer(this.#request!), SETTLE_MS);
  };

  /** What has been averaged until then stays. */
  readonly cancel = () => {
    const request = this.#request;
    if (this.#current) tell(({ spectra }) => spectra.stop(this.#requestKey));
    else this.#halt();
    this.#set({ state: 'cancelled', ...(this.#estimates.intent !== request?.intent && { answers: [] }) });
  };

  close(): void {
    this.#halt();
    this.#request = undefined;
    this.#publish();
  }

  #halt(): void {
    clearTimeout(this.#timer);
    if (this.#current) tell(({ spectra }) => spectra.stop(this.#requestKey));
    this.#current = undefined;
  }

  async #answer(request: PlotRequest): Promise<void> {
    this.#current = request;
    const began = performance.now();
    // New data only refreshes a picture, which must not fall back to its first segments meanwhile.
    this.#peekSoon(request, this.#estimates.intent === request.intent && this.#estimates.answers.every(isSound));
    const report =
      kept.get(keyOf(request)) ??
      (await ask(({ spectra }) => spectra.run(this.#requestKey, request.requests)).catch((error: unknown): Report => {
        return { share: 1, outcomes: request.requests.map(() => ({ problem: causeOf(error), finished: true })) };
      }));
    if (this.#current !== request) return;
    clearTimeout(this.#timer);
    this.#current = undefined;
    const finished = report.outcomes.every((outcome) => outcome.finished);
    if (report.outcomes.every(isSound) && performance.now() - began > WORTH_KEEPING_MS) keep(keyOf(request), report);
    this.#set({ ...answersTo(request, report), state: finished ? 'done' : 'cancelled' });
    if (finished && this.#hasOutdated(request)) this.restart();
  }

  #hasOutdated(answered: PlotRequest): boolean {
    const request = this.#request!;
    if (keyOf(request) !== keyOf(answered)) return true;
    return request.scanStep !== answered.scanStep && !this.#estimates.answers.every(isSound);
  }

  #peekSoon(request: PlotRequest, shareOnly: boolean): void {
    const peek = async () => {
      const report = await ask(({ spectra }) => spectra.peek(this.#requestKey)).catch(() => undefined);
      if (this.#current !== request || !report) return;
      const hasNews = !shareOnly && report.outcomes.every(({ estimate, finished }) => estimate ?? finished);
      this.#set(hasNews ? answersTo(request, report) : { share: report.share });
      this.#peekSoon(request, shareOnly);
    };
    this.#timer = setTimeout(() => void peek(), PEEK_MS);
  }

  #set(change: Partial<Estimates>): void {
    this.#estimates = { ...this.#estimates, ...change };
    for (const listener of this.#listeners) listener();
    this.#publish();
  }

  #publish(): void {
    const { state, share } = this.#estimates;
    const intent = this.#request?.intent;
    const isWorking = intent !== undefined && state === 'working';
    if (!isWorking || this.#answered !== intent) this.#answered = state === 'done' ? intent : undefined;
    useEstimating.setState((before) => {
      const awaited = new Map(before.awaited);
      if (isWorking && this.#answered === undefined) awaited.set(this, share);
      else awaited.delete(this);
      return { awaited, endings: before.endings + (isWorking ? 0 : 1) };
    });
  }
}

function keyOf({ requests, revision }: PlotRequest): string {
  return JSON.stringify([requests, revision]);
}

function isSound({ finished, estimate }: Outcome): boolean {
  return finished && estimate !== undefined && !estimate.unscanned;
}

function keep(key: string, report: Report): void {
  if (sumOf(report.outcomes, ({ estimate }) => estimate!.segment / 2) > MAX_KEPT_BINS) return;
  kept.set(key, report);
  if (kept.size > MAX_KEPT) kept.delete(kept.keys().next().value!);
}

function answersTo({ requests, intent }: PlotRequest, { outcomes, share }: Report): Omit<Estimates, 'state'> {
  return { answers: outcomes.map((outcome, i) => ({ ...outcome, request: requests[i]! })), intent, share };
}
