import type { FileEnd } from '../io/fileEnds';
import type { FileRef, Listing, OpenSource } from '../io/inputFile';
import { attempt } from '../model/attempt';
import type { ChannelRef } from '../model/channel';
import { entryOf, groupBy, sumOf } from '../model/collections';
import { uncorrect } from '../model/correction';
import type { Recording, ScanState, Skipped } from '../model/recording';
import type { Activity, Progress, Status } from '../model/status';
import type { Clock, Span } from '../model/time';
import type { Trace, TraceRequest } from '../model/trace';
import { listed } from '../model/wording';
import type { ChannelDraft, Format } from '../parsers/format';
import { Catalogue, type Entry } from './catalogue/catalogue';
import type { Rows } from './read/channelSource';
import { describeRecording } from './catalogue/describe';
import { Equations } from './equations/equations';
import { Examiner } from './catalogue/examiner';
import { Follower, type ListingChange } from './catalogue/follower';
import { HostedScans } from './hosted/hostedScans';
import { Inspector } from './catalogue/inspector';
import type { Executor } from './pool/jobs';
import { Sensors } from './catalogue/sensors';
import { Stations } from './catalogue/stations';
import { Losses } from './catalogue/losses';
import type { Archive } from './scanCache/archive';
import { PictureGate } from './scan/pictureGate';
import { SampleStore } from './read/sampleStore';
import { type Track, TrackSource } from './read/trackSource';
import type { Scope } from './scan/scan';
import { Scheduler } from './scan/scheduler';
import { DEFAULT_TUNING, type Tuning } from './pool/tuning';
import { WindowReader } from './windowReader';

export interface EngineOptions {
  formats: readonly Format[];
  executor: Executor;
  openSource: OpenSource;
  /** What to scan besides the channels in use. By default, all that is stored. */
  scope?: Scope;
  /** Channel ids that are in use from the start. */
  wanted?: readonly string[];
  /** Whether to spend spot reads on a first picture. */
  preview?: boolean;
  /** Where to remember scans. */
  archive?: Archive;
  tuning?: Partial<Tuning>;
}

/** The one interface to recordings, for the page, the command line and the tests. */
export class Engine {
  readonly inspector: Inspector;
  /** With `preview`, each drop shuts it, and whoever draws opens it. */
  readonly firstPicture = new PictureGate();
  readonly examiner: Examiner;
  readonly equations: Equations;
  readonly windowReader: WindowReader;
  readonly hosted: HostedScans;
  readonly sensors: Sensors;
  readonly stations: Stations;
  readonly #catalogue: Catalogue;
  readonly #losses: Losses;
  readonly #scheduler: Scheduler;
  readonly #executor: Executor;
  readonly #store: SampleStore;
  readonly #tuning: Tuning;
  readonly #preview: boolean;
  readonly #archive: Archive | undefined;
  readonly #listeners = new Set<() => void>();
  readonly #followers = new Map<number, Follower>();
  /** The channels that calls of `whenWhole` wait for. */
  readonly #awaited = new Set<readonly ChannelRef[]>();
  #inView: { channels: readonly ChannelRef[]; window?: Span; clock: Clock } = { channels: [], clock: 'utc' };
  /** The channels that the scans were last told of. */
  #inUse = '[]';
  #opening = 0;
  #lastDrop = 0;
  #statuses = 0;

  constructor({
    formats,
    executor,
    openSource,
    scope = 'stored',
    wanted = [],
    preview = false,
    archive,
    tuning,
  }: EngineOptions) {
    this.#tuning = { ...DEFAULT_TUNING, ...tuning };
    this.#preview = preview;
    this.#archive = archive;
    this.#executor = executor;
    const ends = new WeakMap<FileRef, FileEnd>();
    this.#store = new SampleStore(executor, this.#tuning, ends);
    const context = {
      executor,
      store: this.#store,
      tuning: this.#tuning,
      firstPicture: this.firstPicture,
      growing: new WeakSet(),
      ends,
      scanCache: archive && { archive, openSource },
      openBytes: () => sumOf(this.#catalogue.scans, (scan) => scan.totalBytes),
      changed: () => this.#changed(),
    };
    this.#catalogue = new Catalogue(formats, openSource, context, { scope, wanted, preview });
    this.equations = new Equations(
      { entries: () => this.#catalogue.entries(), track: (ref, clock) => this.#track(ref, clock) },
      context,
    );
    this.#losses = new Losses(this.#catalogue);
    this.#scheduler = new Scheduler(() => this.#catalogue.scans);
    this.hosted = new HostedScans(this.#catalogue, this.#scheduler);
    this.sensors = new Sensors(this.#catalogue, (id) => this.#entry(id));
    this.stations = new Stations(this.#catalogue, (id) => this.#entry(id));
    this.windowReader = new WindowReader(this, this.#catalogue, this.#scheduler, this.#tuning);
    this.inspector = new Inspector((id) => this.#entry(id));
    this.examiner = new Examiner((id) => this.#entry(id), this.#scheduler, this.#tuning);
  }

  /**
   * Adds a drop to what is open. It resolves with the drop's recordings at the first picture, while the scan goes on.
   * The drop's number serves to follow it.
   */
  open(listing: Listing, drop = this.#lastDrop + 1): Promise<string[]> {
    this.#lastDrop = Math.max(this.#lastDrop, drop);
    this.#archive?.refresh();
    if (this.#preview) this.firstPicture.shut();
    const opened = new Promise<string[]>((resolve, reject) => {
      // Files that are recognised late make a new scan, which needs its own preview.
      const look = async () => {
        await this.hosted.caughtUp();
        const entries = this.#catalogue.entriesOf(drop);
        if (this.#preview) await entries[0]?.scan.preview();
        resolve(entries.map(({ id }) => id));
      };
      this.#opening += 1;
      this.#catalogue
        .add(drop, listing, look)
        .catch(reject)
        .finally(() => {
          this.#opening -= 1;
          this.#changed();
        });
    });
    if (this.#preview) void this.#scheduler.holdFor(opened.catch(() => undefined));
    return opened;
  }

  /** Whether nothing is left to open, scan or compute. */
  get isSettled(): boolean {
    return this.#opening === 0 && this.#scheduler.unfinished.length === 0 && !this.equations.isBusy;
  }

  settled(): Promise<void> {
    return this.#until(() => this.isSettled);
  }

  /** Resolves when all files have been looked at and opened. `open` resolves after the first few hundred. */
  recognised(): Promise<void> {
    return this.#until(() => this.#opening === 0);
  }

  /** Has these channels scanned or computed, in use or not. It rejects if an equation's inputs cannot be read again. */
  async whenWhole(refs: readonly ChannelRef[], signal?: AbortSignal): Promise<void> {
    const changed = () => this.#changed();
    const own = [...refs];
    this.#awaited.add(own);
    signal?.addEventListener('abort', changed);
    try {
      this.equations.allowDownload(refs);
      this.#focusScans();
      changed();
      const isWhole = (ref: ChannelRef) => attempt(() => this.source(ref, 'utc').whole) ?? true;
      await this.#until(() => signal?.aborted || this.isSettled || (!this.equations.isBusy && refs.every(isWhole)));
      signal?.throwIfAborted();
      const problem = refs.map((ref) => this.equations.problemOf(ref)).find(Boolean);
      if (problem) throw new Error(problem);
    } finally {
      signal?.removeEventListener('abort', changed);
      this.#awaited.delete(own);
    }
  }

  #until(holds: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = () => {
        if (!holds()) return;
        this.#listeners.delete(check);
        resolve();
      };
      this.#listeners.add(check);
      check();
    });
  }

  /**
   * Takes in what a drop's files have gained, for the channels in use. Call it again and again to follow them.
   * Gives the time at which one of those files was last written, in milliseconds since 1970.
   */
  async follow(dropId: number, change?: ListingChange): Promise<number | undefined> {
    const drop = this.#catalogue.drops.get(dropId);
    if (!drop) return undefined;
    for (const { scan } of this.#catalogue.entriesOf(dropId)) if (scan.complete) scan.scope = 'wanted';
    const follower = entryOf(this.#followers, dropId, () => new Follower(this.#catalogue, drop));
    await follower.look(change);
    this.#store.endTurn();
    return follower.newest || undefined;
  }

  /** For the verdict, looks at a few of the followed channels that are not in use. Gives true when all have had a turn. */
  async patrol(dropId: number): Promise<boolean> {
    return (await this.#followers.get(dropId)?.patrol.turn()) ?? true;
  }

  /** What the last call of `follow` saw of each of a drop's recordings. */
  activity(dropId: number): Activity[] {
    return this.#followers.get(dropId)?.activity() ?? [];
  }

  /** Brings the channels that were not in use up to date too. */
  async stopFollowing(dropId: number): Promise<void> {
    const follower = this.#followers.get(dropId);
    this.#followers.delete(dropId);
    await this.settled();
    if (this.#followers.has(dropId)) return;
    for (const { scan } of this.#catalogue.entriesOf(dropId)) scan.scope = this.#catalogue.options.scope;
    await follower?.look(undefined, 'every file');
  }

  /** The listener is called often; it should only take note. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  status(): Status {
    const lost = this.#losses.byRecording();
    return {
      serial: ++this.#statuses,
      recordings: this.#catalogue.entries().map((entry) => {
        const revision = `${entry.revision} ${lost.get(entry.draft)?.length ?? 0} ${this.#stateOf(entry)} ${this.equations.revisionOf(entry.id)}`;
        return { id: entry.id, revision, dataRevision: `${entry.scan.revision} ${revision}` };
      }),
      skippedCount: this.skipped().length,
      settled: this.isSettled,
      unrecognised: this.#catalogue.unrecognised,
      progress: this.progress(),
    };
  }

  progress(): Progress {
    return this.#scheduler.progress();
  }

  recordings(): Recording[] {
    const lost = this.#losses.byRecording();
    return this.#catalogue.entries().map((entry) => this.#describe(entry, lost));
  }

  recording(id: string): Recording {
    return this.#describe(this.#entry(id));
  }

  recordingsOf(drop: number): string[] {
    return this.#catalogue.entriesOf(drop).map(({ id }) => id);
  }

  skipped(): Skipped[] {
    return this.#catalogue.skipped;
  }

  /** Says what the user is looking at, so that it is read first. */
  focus(channels: readonly ChannelRef[], window: Span | undefined, clock: Clock): void {
    const { restMs } = this.#tuning;
    if (window && restMs > 0 && this.#scheduler.allowRest(restMs)) this.#executor.rest?.(restMs);
    this.#inView = { channels, window, clock };
    this.#focusScans();
    if (this.equations.all.length > 0) this.#changed();
  }

  /** With `ifChanged`, only if the equations in use now need other channels. */
  #focusScans(ifChanged = false): void {
    const { window, clock } = this.#inView;
    const channels = this.equations.use([...this.#inView.channels, ...[...this.#awaited].flat()]);
    const inUse = JSON.stringify(channels);
    if (ifChanged && inUse === this.#inUse) return;
    this.#inUse = inUse;
    const byRecording = groupBy(channels, ({ recording }) => recording);
    const shown = this.#catalogue.entries().filter(({ id }) => byRecording.has(id));
    const byScan = groupBy(shown, ({ scan }) => scan);
    this.#scheduler.inView = new Set(byScan.keys());
    for (const [scan, entries] of byScan) {
      const own = (time: number) => (clock === 'utc' ? uncorrect(entries[0]!.draft.correction, time) : time);
      const wanted = entries.flatMap(({ id }) => byRecording.get(id)!.map(({ channel }) => channel));
      const span = window && { start: own(window.start), end: own(window.end) };
      scan.focus(new Set(wanted), span);
      this.hosted.focus(scan, span);
      if (this.#preview) void scan.preview();
    }
  }

  source(ref: ChannelRef, clock: Clock): TrackSource {
    return new TrackSource(this.equations.track(ref, clock) ?? this.#track(ref, clock));
  }

  #track(ref: ChannelRef, clock: Clock): Track {
    const { entry, channel } = this.#channel(ref);
    const { scan, draft, batch } = entry;
    const base = { axis: scan.format.axis, clock, correction: draft.correction };
    return {
      channel,
      timeline: scan.timeline(channel.track),
      base,
      whole: scan.holdsAllOf(channel.id, channel.track) && !this.#catalogue.mayGainFiles(batch),
      previewed: scan.previewed,
      limitedBy: this.#scheduler.limitOf(scan),
      scanAhead: (spans, signal) =>
        this.#scheduler.holdFor(scan.ahead.timeline(scan.pieces, channel, spans, base, signal)),
      store: this.#store,
      executor: this.#executor,
      tuning: this.#tuning,
    };
  }

  async trace(request: TraceRequest, signal?: AbortSignal): Promise<Trace> {
    if (request.refine) this.equations.prefer(request, request.window, request.clock);
    const trace = await this.source(request, request.clock).trace(request, signal);
    const problem = this.equations.problemOf(request);
    return problem ? { ...trace, problem } : trace;
  }

  /** Exact samples of what has been scanned. Wait for `settled` to get them all. */
  read(ref: ChannelRef, clock: Clock, window?: Span): AsyncGenerator<Rows> {
    return this.source(ref, clock).storedRows(window);
  }

  /** Picks the channel that tells the time, among a recording's `timeChannels`. */
  chooseTimeChannel(id: string, channel: string): void {
    const { scan } = this.#entry(id);
    scan.timeChannel = channel;
    void scan.replan();
  }

  pause(): void {
    this.#scheduler.pause();
    this.#changed();
  }

  resume(): void {
    this.#scheduler.resume();
    this.#changed();
  }

  /** Stops scanning. What has been read stays, and `resume` goes on from there. */
  cancel(): void {
    this.#catalogue.cancel();
    this.#scheduler.stop();
    this.#changed();
  }

  close(id: string): void {
    const entry = this.#entry(id);
    this.#losses.release(entry);
    this.#catalogue.close(entry);
    this.#changed();
  }

  forgetSkipped(): void {
    this.#losses.keep();
    this.#catalogue.forgetSkipped();
    this.#changed();
  }

  #changed(): void {
    this.hosted.notePlans();
    if (this.equations.all.length > 0) this.#focusScans(true);
    this.equations.update();
    this.#scheduler.pump();
    for (const listener of this.#listeners) listener();
  }

  #stateOf({ scan, batch }: Entry): ScanState {
    if (scan.complete && !this.#catalogue.mayGainFiles(batch)) return 'exact';
    return this.#scheduler.stopped.has(scan) ? 'stopped' : 'preview';
  }

  #describe(entry: Entry, lost = this.#losses.byRecording()): Recording {
    const recorded = describeRecording(entry, this.#stateOf(entry), lost.get(entry.draft) ?? []);
    return { ...recorded, ...this.equations.describe(entry.id) };
  }

  #entry(id: string): Entry {
    const entries = this.#catalogue.entries();
    const entry = entries.find((one) => one.id === id);
    if (entry) return entry;
    throw new Error(`There is no recording "${id}". Open are: ${listed(entries.map((one) => one.id)) || 'none'}.`);
  }

  #channel({ recording, channel: id }: ChannelRef): { entry: Entry; channel: ChannelDraft } {
    const entry = this.#entry(recording);
    const channel = entry.draft.channels.find((one) => one.id === id);
    if (!channel) throw new Error(`${entry.draft.name} has no channel "${id}".`);
    return { entry, channel };
  }
}
