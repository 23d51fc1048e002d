import { endsOf } from '../../io/fileEnds';
import { mapConcurrently, spread, sumOf } from '../../model/collections';
import type { Step } from '../../model/equation/functions';
import { intersects, type Span } from '../../model/time';
import { COMPUTED } from '../pool/computed';
import { failureOf } from '../pool/jobs';
import { unreadable } from '../read/sampleStore';
import { type Scanned, Timeline } from '../runs/timeline';
import type { ScanContext } from '../scan/scan';
import { type ComputedPiece, type InputTrack, Planner } from './plan';
import { type ComputedSummary, summariseComputed } from './summarise';

export type ComputeContext = Pick<ScanContext, 'executor' | 'store' | 'tuning' | 'ends' | 'changed'>;

/** So many first chunks, of pieces all over a long equation, make its preview. */
const SPOTS = 48;
/** Short jobs leave the workers free in between, for the pictures that the user waits for. */
const JOB_BYTES = 4 * 1024 * 1024;

type Result = ComputedSummary & Scanned;

/** The summary of one equation in one recording. It is the equation's own: the recording's scan knows nothing of it. */
export class ComputedTrack {
  /** Whether all of it has been computed. While its inputs grow, it then shows only exact states, as a scan does. */
  whole = false;
  previewed = false;
  /** What the user looks at, on the recording's own clock. It is computed first. */
  window: Span | undefined;
  /** Whether it is computed from hosted data of any size. */
  mayDownload = false;

  #inputs: readonly InputTrack[] = [];
  #pieces: ComputedPiece[] = [];
  #waiting: ComputedPiece[] = [];
  #timeline: Timeline | undefined;
  #abort = new AbortController();
  #jobs = 0;
  #failure: string | undefined;
  #awaitsDownload = false;
  #isPublished = true;
  readonly #results = new Map<string, Result>();
  readonly #spots = new Map<string, Result>();
  readonly #running = new Set<string>();
  readonly #steps: Step[];
  readonly #planner: Planner;
  readonly #context: ComputeContext;

  constructor(steps: Step[], context: ComputeContext) {
    this.#steps = steps;
    this.#planner = new Planner(steps);
    this.#context = context;
  }

  get isBusy(): boolean {
    return this.#jobs > 0;
  }

  /** Why some of it is missing. */
  get problem(): string | undefined {
    return this.#failure ?? (this.#awaitsDownload ? 'Zoom in: all of this would have to be downloaded.' : undefined);
  }

  /** Undefined until it has been in use. */
  get timeline(): Timeline | undefined {
    return (this.#timeline ??= this.#timelineNow());
  }

  #timelineNow(): Timeline | undefined {
    const resultOf = ({ key }: ComputedPiece) => this.#results.get(key) ?? this.#spots.get(key);
    return this.#inputs[0] && timelineOf(this.#pieces.map(resultOf), this.#inputs[0]);
  }

  /** Starts on what is not computed yet. Gives true if it now looks different. */
  update(inputs: readonly InputTrack[]): boolean {
    if (this.#jobs >= this.#context.executor.size) return false;
    const isNew = inputs.some((input, i) => !isSameData(input, this.#inputs[i]));
    if (isNew) this.#plan(inputs);
    this.#startJobs();
    if (this.#isPublished || (this.whole && this.isBusy)) return false;
    this.#publish();
    return true;
  }

  /** Drops the jobs under way. What is computed stays. */
  rest(): void {
    if (this.isBusy) this.#abort.abort();
    this.#abort = new AbortController();
  }

  dispose(): void {
    this.rest();
    for (const results of [this.#results, this.#spots])
      for (const result of results.values()) this.#context.store.forget(result);
  }

  /** The samples in some spans of the own clock, from inputs that have them, whatever else has been computed. */
  async ahead(inputs: readonly InputTrack[], spans: readonly Span[], signal?: AbortSignal): Promise<Timeline> {
    const pieces = new Planner(this.#steps).plan(inputs).filter((piece) => spans.some((one) => intersects(one, piece)));
    const resultOf = async (piece: ComputedPiece) =>
      this.#results.get(piece.key) ?? (await this.#compute([piece], signal))[0]!;
    const results = await mapConcurrently(pieces, resultOf, this.#context.executor.size);
    signal?.throwIfAborted();
    for (const { range, failure } of results) if (failure) throw unreadable(range, failure);
    return timelineOf(results, inputs[0]!);
  }

  #plan(inputs: readonly InputTrack[]): void {
    this.#inputs = inputs;
    this.#pieces = this.#planner.plan(inputs);
    const planned = new Set(this.#pieces.map(({ key }) => key));
    for (const results of [this.#results, this.#spots])
      for (const [key, result] of results) {
        if (planned.has(key) && !result.failure) continue;
        this.#context.store.forget(result);
        results.delete(key);
      }
    this.#waiting = this.#pieces.filter(({ key }) => !this.#results.has(key));
    this.#isPublished = false;
    // Much is new, as after a long time out of use, so the old picture would mislead.
    const isMuch = bytesOf(this.#waiting) > this.#context.tuning.previewAboveBytes;
    if (this.whole && (isMuch || !inputs.every(({ whole }) => whole))) this.whole = this.previewed = false;
  }

  #publish(): void {
    const failed = [...this.#results.values()].find(({ failure }) => failure);
    this.#failure = failed && unreadable(failed.range, failed.failure).message;
    this.whole = this.#waiting.length === 0 && !failed && this.#inputs.every(({ whole }) => whole);
    this.previewed ||= this.#waiting.length === 0 && this.#inputs.every((input) => input.previewed || input.whole);
    this.#isPublished = true;
    // A whole one must not be made later, from a plan that is under way.
    this.#timeline = this.whole ? this.#timelineNow() : undefined;
  }

  #startJobs(): void {
    const { executor, tuning } = this.#context;
    this.#awaitsDownload = false;
    if (this.#waiting.length === 0) return;
    const { window } = this;
    const free = this.#waiting.filter(({ key }) => !this.#running.has(key));
    const inView = new Set(free.filter((piece) => window && intersects(piece, window)));
    const isHosted = !this.mayDownload && this.#inputs.some(({ limitedBy }) => limitedBy === 'hosted');
    this.#awaitsDownload = isHosted && bytesOf(inView) > tuning.refineBytes;
    if (this.#awaitsDownload) return;
    const queue = [...inView, ...(isHosted ? [] : free.filter((piece) => !inView.has(piece)))];
    const isLong = bytesOf(queue) > tuning.previewAboveBytes && this.#inputs.every(({ whole }) => whole);
    if (isLong && !isHosted && !this.previewed && this.#spots.size === 0) {
      if (!this.isBusy) void this.#preview(spread(free, SPOTS));
      return;
    }
    for (let at = 0; at < queue.length && this.#jobs < executor.size; ) {
      const pieces: ComputedPiece[] = [];
      for (let bytes = 0; at < queue.length && bytes < JOB_BYTES; bytes += queue[at++]!.range.to)
        pieces.push(queue[at]!);
      void this.#run(pieces);
    }
  }

  #run(pieces: ComputedPiece[]): Promise<void> {
    for (const { key } of pieces) this.#running.add(key);
    return this.#asJob(async (signal) => {
      const results = await this.#compute(pieces, signal);
      for (const { key } of pieces) this.#running.delete(key);
      if (signal.aborted) return;
      for (const [i, { key }] of pieces.entries()) {
        this.#results.set(key, results[i]!);
        this.#spots.delete(key);
      }
      this.#waiting = this.#waiting.filter(({ key }) => !this.#results.has(key));
    });
  }

  #preview(pieces: ComputedPiece[]): Promise<void> {
    return this.#asJob(async (signal) => {
      const readSpot = async (piece: ComputedPiece) => {
        const range = { ...piece.range, to: piece.range.params.stride };
        const [result] = await this.#compute([{ ...piece, range }], signal);
        if (!signal.aborted) this.#spots.set(piece.key, result!);
      };
      await mapConcurrently(pieces, readSpot, 2 * this.#context.executor.size);
      this.previewed = !signal.aborted;
    });
  }

  async #asJob(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.#jobs += 1;
    await work(this.#abort.signal);
    this.#jobs -= 1;
    this.#isPublished = false;
    this.#context.changed();
  }

  async #compute(pieces: readonly ComputedPiece[], signal?: AbortSignal): Promise<Result[]> {
    const { executor, tuning, ends } = this.#context;
    const jobs = pieces.map(({ range, binSamples }) => {
      return { format: COMPUTED, range, binSamples, readBytes: tuning.readBytes, ends: endsOf([range], ends) };
    });
    const summaries = await executor
      .perform(summariseComputed, jobs, signal)
      .catch((error: unknown) => pieces.map(({ range }) => ({ chunks: [], failure: failureOf(error, range) })));
    return summaries.map((summary, i) => ({ ...summary, range: pieces[i]!.range }));
  }
}

function bytesOf(pieces: Iterable<ComputedPiece>): number {
  return sumOf(pieces, ({ range }) => range.to);
}

function timelineOf(results: readonly (Result | undefined)[], first: InputTrack): Timeline {
  const parts = results.flatMap((source) => (source?.table ? { source, table: source.table } : []));
  return new Timeline(COMPUTED, { ...first.timeline.format, id: COMPUTED }, parts);
}

/** A scan that goes on makes new timelines for all its tracks, whether they have changed or not. */
function isSameData(input: InputTrack, before: InputTrack | undefined): boolean {
  if (input.whole !== before?.whole || input.previewed !== before.previewed || input.limitedBy !== before.limitedBy)
    return false;
  // The clocks of two recordings decide how their samples pair.
  if (input.base.axis === 'time' && JSON.stringify(input.base.correction) !== JSON.stringify(before.base.correction))
    return false;
  const [now, then] = [input.timeline.parts, before.timeline.parts];
  return now === then || (now.length === then.length && now.every(({ table }, i) => table === then[i]!.table));
}
