import { endsOf, type FileEnd } from '../../io/fileEnds';
import type { FileRef, InputFile } from '../../io/inputFile';
import { spread, sumOf } from '../../model/collections';
import { type Span, unite } from '../../model/time';
import type { DecodeRange, Format, Piece, PlanRequest, Reader, ScanView } from '../../parsers/format';
import { JobPace } from './jobPace';
import { type Executor, type Failure, failureOf, type Summary } from '../pool/jobs';
import { type CacheContext, ScanCache } from '../scanCache/scanCache';
import { failedSummary, type PieceResult, PieceResults, rangeOf } from './pieceResults';
import type { PictureGate } from './pictureGate';
import { chooseSpots, readSpots, SPOTS } from './preview';
import type { SampleStore } from '../read/sampleStore';
import { ScanAhead } from './scanAhead';
import { ScanTimelines } from './scanTimelines';
import type { Timeline } from '../runs/timeline';
import type { Tuning } from '../pool/tuning';
import { weightOf } from '../pool/weight';
import { keyOf, mayHold, WorkQueue } from './workQueue';

/** With more than this still to go, a finer preview is worth its reads. */
const LONG_SCAN_MS = 30_000;

export type Scope = PlanRequest<unknown, unknown>['scope'];

/** What all scans of an engine share. */
export interface ScanContext {
  executor: Executor;
  store: SampleStore;
  tuning: Tuning;
  firstPicture: PictureGate;
  /** The files that have grown while they were followed. */
  growing: WeakSet<InputFile>;
  /** What they gained last. */
  ends: WeakMap<FileRef, FileEnd>;
  /** Where scans are remembered, if they are. */
  scanCache?: CacheContext;
  /** The weight of everything that is open, which sets the size of bins. */
  openBytes(): number;
  /** There is new work, or something new to show. */
  changed(): void;
}

/** Takes one reader from its first plan to exact timelines: plan, preview, scan, plan again, trim. */
export class Scan {
  /** Rises whenever the data may look different. */
  revision = 0;
  /** Set once the scan has been exact, unless a failed read is being retried. Then only exact states show. */
  complete = false;
  /** Whether nothing is left to do. */
  settled = false;
  /** Whether spots all over the recording have been read. */
  previewed = false;
  /** Whether only spots may be read. */
  isHeld = false;
  totalBytes = 0;
  doneBytes = 0;
  scope: Scope;
  timeChannel: string | undefined;
  /** Set by `narrow`. */
  only: Span | undefined;
  wanted: ReadonlySet<string> = new Set();
  /** The channels that count frames. While files are followed they are kept up to date, also when not in use. */
  counters: ReadonlySet<string> = new Set();
  /** Faults outside any piece. */
  failures: Failure[] = [];
  pieces: readonly Piece[] = [];
  readonly results: PieceResults;

  readonly #queue = new WorkQueue();
  readonly #pace: JobPace;
  readonly #running = new Set<string>();
  #abort = new AbortController();
  #window: Span | undefined;
  #planning: Promise<void> = Promise.resolve();
  #plansAsked = 0;
  /** Channels that the next plan takes as wanted too. */
  #wantedOnce: string[] = [];
  #preview: Promise<void> | undefined;
  #sharpened = false;
  #partBytes: number | undefined;
  #binSamples: number | undefined;
  #ahead: ScanAhead | undefined;
  readonly #timelines: ScanTimelines;
  /** Dropped once the scan is exact, since what a followed file gains afterwards is not cached. */
  #cache: ScanCache | undefined;
  readonly #context: ScanContext;

  constructor(
    readonly format: Format,
    readonly reader: Reader,
    scope: Scope,
    context: ScanContext,
  ) {
    this.scope = scope;
    this.#context = context;
    this.#pace = new JobPace(context.tuning.jobBytes);
    this.results = new PieceResults(context.store);
    this.#timelines = new ScanTimelines(format, context.store, () => this.results.timelines(this.pieces, format));
    const listener = { recalled: this.adopt.bind(this), changed: () => context.changed() };
    this.#cache = context.scanCache && new ScanCache(context.scanCache, format.id, listener);
  }

  get hasWork(): boolean {
    return this.#queue.length > 0 && !this.isHeld && !this.#cache?.isRecalling;
  }

  /** One more than there are workers keeps each busy while its last result travels. */
  get jobsAtOnce(): number {
    const { executor, tuning } = this.#context;
    return Math.max(executor.size + 1, this.#pace.isQuick ? tuning.quickJobsAtOnce : 0);
  }

  get ahead(): ScanAhead {
    const { store, tuning, executor } = this.#context;
    const summarise = this.#summarise.bind(this);
    const { format, results } = this;
    return (this.#ahead ??= new ScanAhead({ format, results, store, tuning, workers: executor.size, summarise }));
  }

  get store(): SampleStore {
    return this.#context.store;
  }

  /** Whether channels are known to be whole as soon as their own pieces are scanned. */
  get #canBeDrawnEarly(): boolean {
    return !this.complete && this.format.rowOrder === 'stored' && this.pieces.every(({ channels }) => channels);
  }

  get #isIdle(): boolean {
    return this.#queue.length + this.#running.size === 0;
  }

  /** Resolves when the plans asked for so far are made. */
  get planned(): Promise<void> {
    return this.#planning;
  }

  /** Asks the reader for its pieces again. Calls take turns. `inherit` offers the results of an earlier reader. */
  replan(inherit?: (piece: Piece) => PieceResult | undefined): Promise<void> {
    this.settled = false;
    this.#plansAsked += 1;
    return (this.#planning = this.#planning.then(async () => {
      const finished = await this.#plan(inherit);
      this.#plansAsked -= 1;
      this.settled = finished && this.#plansAsked === 0;
      this.#touch();
    }));
  }

  /** Reads what channels that are not in use have gained. */
  catchUpOn(channels: readonly string[]): Promise<void> {
    this.#wantedOnce.push(...channels);
    return this.replan();
  }

  /** Reads again what failed. Until that is done the scan is not complete, or its holes would pass for gaps. */
  retryFailures(): void {
    if (this.failures.length === 0 && ![...this.results.all()].some(({ failure }) => failure)) return;
    this.results.dropWhere(({ failure }) => failure !== undefined);
    this.complete = false;
    void this.replan();
  }

  /** Puts what the user is looking at first. The window is on the recording's own clock. */
  focus(wanted: ReadonlySet<string>, window: Span | undefined): void {
    const more = [...wanted].some((id) => !this.wanted.has(id));
    this.wanted = wanted;
    this.#window = window;
    if (more) void this.replan();
    else if (this.#queue.length > 0) this.#fillQueue();
  }

  /** For a reader that has `frames`: from now on, only these are planned. */
  narrow(frames: Span): Promise<void> {
    this.only = frames;
    return this.replan();
  }

  /** Lets what was read ahead of a stopped scan stand for all of its track. */
  takeAsWhole(timeline: Timeline): void {
    this.#timelines.takeAsExact(timeline);
    this.#touch();
  }

  /** Reads spots across the recording, once, if scanning it all would take a while. */
  preview(): Promise<void> {
    return (this.#preview ??= this.#readPreview());
  }

  /** Keeps the preview on screen when a reader is opened again with more files. */
  inheritSpots(earlier: Scan): void {
    const spotted = this.pieces.filter((piece) => earlier.results.spotOf(piece));
    for (const piece of spotted) this.results.setSpot(piece, earlier.results.spotOf(piece)!);
    if (spotted.length === 0) return;
    this.previewed ||= earlier.previewed;
    this.#touch();
  }

  /** Makes at most `most` spot reads, however small the recording, for a provisional verdict. */
  previewForVerdict(most: number): Promise<void> {
    return this.previewed ? Promise.resolve() : this.#readPreview(most);
  }

  async runNextJob(): Promise<void> {
    const { tuning, executor } = this.#context;
    const pieces = this.#queue.take(this.#pace.bytes, tuning, executor.size);
    const { signal } = this.#abort;
    for (const piece of pieces) this.#running.add(keyOf(piece));
    const began = performance.now();
    const results = await this.#summarise(pieces.map(rangeOf), signal, true);
    if (signal.aborted) return;
    this.#pace.note(sumOf(pieces, weightOf), performance.now() - began);
    for (const [i, piece] of pieces.entries()) {
      this.#running.delete(keyOf(piece));
      this.results.set(piece, results[i]!);
      this.#cache?.keep(piece, results[i]!);
      this.doneBytes += weightOf(piece);
    }
    this.#sharpenIfSlow();
    const drawn = this.#isIdle && this.#canBeDrawnEarly ? this.#context.firstPicture.passed() : undefined;
    this.#touch();
    await drawn;
    if (this.#isIdle) void this.replan();
  }

  /** Drops the jobs under way. Their pieces wait again. */
  interrupt(): void {
    this.#abort.abort();
    this.#abort = new AbortController();
    this.#running.clear();
    this.#fillQueue();
  }

  dispose(): void {
    this.pieces = [];
    this.#closeCache();
    this.interrupt();
    this.#abort.abort();
  }

  timeline(track: string): Timeline {
    return this.#timelines.of(track);
  }

  /** Whether all of a channel has been read. */
  holdsAllOf(channel: string, track: string): boolean {
    if (this.settled || this.#timelines.isExact(track)) return true;
    // Rows in time order are not final before overlaps are trimmed.
    if (this.format.rowOrder === 'time') return false;
    const only = new Set([channel]);
    const own = this.pieces.filter((piece) => mayHold(piece, only));
    return own.length > 0 && own.every((piece) => piece.channels && this.results.of(piece));
  }

  view(): ScanView<unknown, unknown> {
    return {
      complete: this.complete,
      tracks: this.#timelines.tracks(this.complete ? 'exact' : 'read'),
      notes: (piece) => this.results.of(piece)?.notes,
      stats: (track) => this.timeline(track).stats,
    };
  }

  /** Gives true if the plan holds nothing new, so that the timelines are now exact. */
  async #plan(inherit?: (piece: Piece) => PieceResult | undefined): Promise<boolean> {
    if (this.#abort.signal.aborted) return false;
    const caughtUp = this.revision > 0 && this.pieces.every((piece) => this.results.of(piece));
    const inUse = new Set<string>();
    const resultOf = (piece: Piece) => {
      const inherited = inherit && !this.results.of(piece) && inherit(piece);
      if (inherited) this.results.set(piece, inherited);
      if (this.results.mayHold(piece)) inUse.add(keyOf(piece));
      return this.results.of(piece);
    };
    try {
      this.pieces = await this.reader.plan({
        caughtUp,
        wanted: new Set([...this.wanted, ...this.#wantedOnce.splice(0)]),
        scope: this.scope,
        timeChannel: this.timeChannel,
        only: this.only,
        partBytes: (totalBytes) => this.#partBytesFor(totalBytes),
        grows: (file) => this.#context.growing.has(file),
        notes: (piece) => resultOf(piece)?.notes,
      });
      this.failures = [];
      this.doneBytes = sumOf(this.pieces.filter(resultOf), weightOf);
      this.totalBytes = sumOf(this.pieces, weightOf);
      this.results.dropWhere((_, key) => !inUse.has(key));
    } catch (error) {
      this.failures = [failureOf(error, this.pieces[0] ?? { files: [] })];
    }
    this.#cache?.recall(this.pieces, this.#waiting());
    this.#fillQueue();
    this.#touch();
    if (!this.#isIdle) return false;
    // The reader may plan more once it hears that all of its last plan is done.
    if (!caughtUp) return this.#plan(inherit);
    await this.#timelines.settle((failure) => this.failures.push(failure));
    this.complete = true;
    this.#ahead = undefined;
    this.#closeCache();
    return true;
  }

  /** The length of pieces is fixed once the scan is complete, or growing files would be read again whole. */
  #partBytesFor(totalBytes: number): number {
    if (!this.complete || !this.#partBytes) this.#partBytes = this.#context.tuning.partBytes(totalBytes);
    return this.#partBytes;
  }

  /** Takes results that stand in for their pieces until those are scanned. */
  adoptSpots(results: [Piece, Summary][]): void {
    for (const [piece, summary] of results) this.results.setSpot(piece, { ...summary, range: rangeOf(piece) });
    this.previewed = true;
    this.#touch();
  }

  /** Takes results that were remembered, published, or read outside the scan. */
  adopt(results: [Piece, Summary][]): void {
    const news = results.filter(([piece]) => this.#isWaiting(piece));
    if (news.length === 0) return;
    for (const [piece, summary] of news) this.results.set(piece, { ...summary, range: rangeOf(piece) });
    this.doneBytes += sumOf(news, ([piece]) => weightOf(piece));
    this.#fillQueue();
    this.previewed ||= this.#isIdle;
    this.#touch();
    if (this.#isIdle) void this.replan();
  }

  #closeCache(): void {
    this.#cache?.close();
    this.#cache = undefined;
  }

  /** Without `most`, it makes enough spot reads for a plot, unless the whole scan would be as quick. */
  async #readPreview(most?: number): Promise<void> {
    await this.#planning;
    await this.#cache?.beforePreview();
    if (!most && this.totalBytes - this.doneBytes <= this.#context.tuning.previewAboveBytes) return;
    const { signal } = this.#abort;
    await this.#readSpots(SPOTS.first, most);
    if (!most) this.previewed = !signal.aborted;
    this.#touch();
  }

  async #readSpots(count: number, most = Infinity): Promise<void> {
    const { results } = this;
    const { tuning, executor } = this.#context;
    const { signal } = this.#abort;
    const isUnread = (piece: Piece) => this.#isWaiting(piece) && !results.spotOf(piece);
    const spots = spread(chooseSpots(this.pieces, this.wanted, count).filter(isUnread), most);
    const summarise = (ranges: DecodeRange[]) => this.#summarise(ranges, signal);
    await readSpots(spots, { results, tuning, workers: executor.size, summarise, signal });
  }

  #sharpenIfSlow(): void {
    const msLeft = this.#pace.msFor(this.totalBytes - this.doneBytes) / this.jobsAtOnce;
    if (this.#sharpened || !this.previewed || !(msLeft > LONG_SCAN_MS)) return;
    this.#sharpened = true;
    void this.#readSpots(SPOTS.most).then(() => this.#touch());
  }

  async #summarise(ranges: DecodeRange[], signal?: AbortSignal, mayRest = false): Promise<PieceResult[]> {
    const { tuning, executor } = this.#context;
    // Bins only ever widen, as when a dirfile's second plan brings its thousands of other fields.
    this.#binSamples = Math.max(this.#binSamples ?? 0, tuning.binSamples(this.#context.openBytes()));
    const { chunkBytes, readBytes } = tuning;
    const ends = endsOf(ranges, this.#context.ends);
    const job = { format: this.format.id, ranges, binSamples: this.#binSamples, chunkBytes, readBytes, ends, mayRest };
    const failed = (error: unknown) => ranges.map((range) => failedSummary(error, range));
    const summaries = await executor.summarise(job, signal).catch(failed);
    return summaries.map((summary, i) => ({ ...summary, range: ranges[i]! }));
  }

  #isWaiting(piece: Piece): boolean {
    return !this.results.of(piece) && !(this.#running.size > 0 && this.#running.has(keyOf(piece)));
  }

  #waiting(): Piece[] {
    return this.pieces.filter((piece) => this.#isWaiting(piece));
  }

  #fillQueue(): void {
    this.#queue.fill(this.#waiting(), this.wanted, this.#window, (piece) => {
      const previewed = [...(this.results.spotOf(piece)?.tables.values() ?? [])];
      return (
        piece.span ?? previewed.reduce<Span | undefined>((span, { totals }) => unite(span, totals.span), undefined)
      );
    });
  }

  #touch(): void {
    this.#timelines.outdate();
    this.revision += 1;
    this.#context.changed();
  }
}
