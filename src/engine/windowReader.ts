import type { ChannelRef } from '../model/channel';
import { entryOf, groupBy, spread, sumOf } from '../model/collections';
import { correctSpan, NO_CORRECTION, uncorrect } from '../model/correction';
import { findChannel, type Recording } from '../model/recording';
import { ALL_TIME, type Clock, common, DAY_US, lengthOf, type Span, unite } from '../model/time';
import type { Catalogue, Entry } from './catalogue/catalogue';
import type { Engine } from './engine';
import type { Tuning } from './pool/tuning';
import type { Scheduler } from './scan/scheduler';

/** The frames that are first read for their time. Where they have none, this many times more are, up to a limit. */
const PROBE_FRAMES = { first: 256, factor: 8, most: 2 ** 17 };
/** Read on both sides of a window: some frames for slow fields, and a share for an uneven pace. */
const SLACK = { frames: 32, share: 0.02 };
/** Aiming by the frames' pace finds a time within this many rounds, unless it lies in a pause. */
const AIMED_ROUNDS = 4;
/** So many of the main channels, and of those shown, tell where a recording ends. */
const END_CHANNELS = 3;
/** No recording goes on for this long after the last time that probes find. */
const FAR_US = 365 * DAY_US;

/** Some channels over a window that may depend on the data, such as its last ten minutes. */
export interface WindowRequest {
  channels: readonly ChannelRef[];
  clock: Clock;
  /**
   * Is asked again as the clocks get known. It is given the channels' recordings, and all the time that they cover. Either
   * end may be infinite.
   */
  windowOf: (recordings: Recording[], extent: Span) => Span;
  /** What must be read on both sides too, as for a filter to settle. */
  marginOf: (recordings: Recording[]) => number;
}

/**
 * Reads one window of long recordings in place of their scan, for a process that wants no more of them. Afterwards the
 * channels pass for whole, so they must not be asked about any other time.
 */
export class WindowReader {
  readonly #engine: Engine;
  readonly #catalogue: Catalogue;
  readonly #scheduler: Scheduler;
  readonly #tuning: Tuning;

  constructor(engine: Engine, catalogue: Catalogue, scheduler: Scheduler, tuning: Tuning) {
    this.#engine = engine;
    this.#catalogue = catalogue;
    this.#scheduler = scheduler;
    this.#tuning = tuning;
  }

  /** Reads just enough to know the recordings and their channels. The engine must have been paused before they were opened. */
  async preview(): Promise<void> {
    const { scans } = this.#catalogue;
    for (const scan of scans) {
      const frames = scan.reader.frames?.();
      // The search for a window needs only the time field.
      if (scan.reader.frames) scan.focus(new Set(), undefined);
      if (frames) await scan.narrow({ start: frames.end - PROBE_FRAMES.first, end: Infinity });
    }
    const others = scans.filter((scan) => !scan.reader.frames && !this.#scheduler.limitOf(scan));
    const searched = sumOf(others, ({ totalBytes }) => totalBytes) > this.#tuning.previewAboveBytes ? others : [];
    const ids = this.#catalogue.entries().flatMap(({ id, scan }) => (searched.includes(scan) ? id : []));
    await this.#engine.examiner.previewForVerdict(ids);
    this.#scheduler.resume(searched);
    await this.#engine.settled();
  }

  /** Call it once, after `preview` or a scan. Gives the window and all that there is, unless there are no samples. */
  async read(request: WindowRequest): Promise<{ window: Span; extent: Span } | undefined> {
    const { clock } = request;
    const described = new Map<string, Recording>();
    const recordingOf = (id: string) => entryOf(described, id, () => this.#engine.recording(id));
    const recorded = request.channels.flatMap(
      (ref) => findChannel(recordingOf(ref.recording), ref.channel)?.computed?.inputs ?? ref,
    );
    const byRecording = groupBy(recorded, ({ recording }) => recording);
    const entries = this.#catalogue.entries().filter(({ id }) => byRecording.has(id));
    const searched = entries.filter(({ scan }) => this.#scheduler.stopped.has(scan));
    const ends = new Map<string, number>();
    for (const entry of searched) ends.set(entry.id, await this.#endOf(entry, byRecording.get(entry.id)!, clock));
    const look = () => this.#windowNow(request, entries, ends);

    const narrowed = entries.filter(({ scan }) => scan.only);
    for (const entry of narrowed) await this.#findFrames(entry, clock, look);
    await this.#use(request.channels, clock);
    // Some fields may be longer than the one that counts the frames.
    for (const entry of narrowed) await this.#findFrames(entry, clock, look);

    const found = look();
    if (searched.length > 0) {
      const refs = searched.flatMap(({ id }) => byRecording.get(id)!);
      // Files in which a search finds nothing may be in an order that it does not expect.
      if (!found || found.isMost || !(await this.#search(searched, refs, found.needed, clock))) this.#resume(searched);
      await this.#use(request.channels, clock);
    }
    return look();
  }

  async #use(channels: readonly ChannelRef[], clock: Clock): Promise<void> {
    this.#engine.focus(channels, undefined, clock);
    await Promise.all(this.#catalogue.scans.map(({ planned }) => planned));
    await this.#engine.settled();
  }

  #windowNow({ clock, windowOf, marginOf }: WindowRequest, entries: readonly Entry[], ends: Map<string, number>) {
    const recordings = entries.map(({ id }) => this.#engine.recording(id));
    const extents = recordings.map((recording, i) => {
      const { scan } = entries[i]!;
      const frames = scan.only && unite(scan.reader.frames?.(), recording.extent.instrument);
      if (frames) return correctSpan(clock === 'utc' ? recording.correction : NO_CORRECTION, frames.start, frames.end);
      const [extent, end] = [recording.extent[clock], ends.get(recording.id)];
      return extent && end !== undefined && end > extent.start && !scan.complete ? { ...extent, end } : extent;
    });
    const extent = extents.reduce(unite, undefined);
    if (!extent) return undefined;
    const [{ start, end }, margin] = [windowOf(recordings, extent), marginOf(recordings)];
    const window = { start: start > -Infinity ? start : extent.start, end: end < Infinity ? end : extent.end };
    return {
      window,
      extent,
      isMost: lengthOf(common(window, extent)) > lengthOf(extent) / 2,
      needed: { start: window.start - margin, end: window.end + margin },
    };
  }

  /** Moves a plan's frames until, by the times that they hold themselves, they hold the window. */
  async #findFrames({ id, scan }: Entry, clock: Clock, look: () => { needed: Span } | undefined): Promise<void> {
    const all = scan.reader.frames!()!;
    const narrow = async ({ start, end }: Span) => {
      await scan.narrow({ start: start > all.start ? start : -Infinity, end: end < all.end ? end : Infinity });
      await this.#engine.settled();
    };
    let wasTimed = false;
    for (let round = 0; ; round++) {
      const [read, { correction, timeChannels }] = [scan.only!, this.#engine.recording(id)];
      const length = Math.min(all.end, read.end) - Math.max(all.start, read.start);
      const lacksTime = clock === 'utc' && correction.length === 0 && timeChannels!.ids.length > 0;
      if (lacksTime && length < lengthOf(all) && (wasTimed || length < PROBE_FRAMES.most)) {
        await narrow(widened(read, (PROBE_FRAMES.factor - 1) * length));
        continue;
      }
      wasTimed ||= correction.length > 0;
      const { start, end } = look()?.needed ?? ALL_TIME;
      const frameOf = (time: number) =>
        Math.max(all.start, Math.min(all.end, clock === 'utc' ? uncorrect(correction, time) : time));
      const frames = { start: frameOf(start), end: frameOf(end) };
      if (frames.start >= read.start && frames.end <= read.end) return;
      const aimed = widened(frames, SLACK.frames + SLACK.share * lengthOf(frames));
      await narrow(round < AIMED_ROUNDS ? aimed : unite(read, aimed)!);
    }
  }

  /** By main channels too, since those shown may have stopped long before. −Infinity if no probe finds a sample. */
  async #endOf({ id, scan, draft }: Entry, shown: readonly ChannelRef[], clock: Clock): Promise<number> {
    const base = { axis: scan.format.axis, clock, correction: draft.correction };
    const main = this.#engine.recording(id).channels.filter((channel) => channel.main);
    const asked = [main.map((one) => one.id), shown.map(({ channel }) => channel)].flatMap((ids) =>
      spread(ids, END_CHANNELS),
    );
    let end = -Infinity;
    for (const channel of draft.channels.filter((one) => asked.includes(one.id))) {
      const late = await scan.ahead.lateTime(scan.pieces, channel, base);
      if (late === undefined) continue;
      const timeline = await scan.ahead.timeline(scan.pieces, channel, [{ start: late, end: late + FAR_US }], base);
      const span = clock === 'utc' ? timeline.stats.span : timeline.writtenSpan;
      if (span)
        end = Math.max(end, correctSpan(clock === 'utc' ? draft.correction : NO_CORRECTION, span.start, span.end).end);
    }
    return end;
  }

  /** Gives whether it found any samples. */
  async #search(entries: readonly Entry[], refs: readonly ChannelRef[], span: Span, clock: Clock): Promise<boolean> {
    const found = [];
    for (const ref of refs) found.push({ ref, ...(await this.#engine.source(ref, clock).scanAhead([span])).track });
    if (found.every(({ timeline }) => timeline.stats.samples === 0)) return false;
    for (const { ref, timeline } of found) entries.find(({ id }) => id === ref.recording)!.scan.takeAsWhole(timeline);
    return true;
  }

  #resume(entries: readonly Entry[]): void {
    const stopped = this.#catalogue.scans.filter((scan) => this.#scheduler.stopped.has(scan));
    this.#scheduler.resume(stopped.filter((scan) => !entries.some((entry) => entry.scan === scan)));
  }
}

function widened({ start, end }: Span, by: number): Span {
  return { start: start - by, end: end + by };
}
