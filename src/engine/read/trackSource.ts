import type { ChannelInfo, ChannelStats } from '../../model/channel';
import { rateOn } from '../../model/rate';
import { axisOn } from '../../model/recording';
import { plainTime, rateUnit, type Span } from '../../model/time';
import type { Trace } from '../../model/trace';
import { plainRate } from '../../model/wording';
import { measured } from '../../signal/withoutFill';
import type { Executor } from '../pool/jobs';
import type { Tuning } from '../pool/tuning';
import { Placer } from '../runs/placer';
import { loadRun, type Run } from '../runs/runTable';
import { recordTimes, type TimeBase } from '../runs/sampleRecord';
import type { Timeline } from '../runs/timeline';
import { type ChannelSource, qualityOf, type Rows, type Stretch } from './channelSource';
import { coarseTrace, refinedTrace } from './envelope';
import { ratesAround, settingsIn } from './rateSettings';
import type { SampleStore } from './sampleStore';
import { rangesWithin, stretchesOf } from './trackStretch';

/** A clock that runs off its nominal rate must still leave a whole margin. */
const MARGIN_ALLOWANCE = 2;

/** What the engine knows of a channel that a format decodes. */
export interface Track {
  channel: ChannelInfo;
  timeline: Timeline;
  base: TimeBase;
  whole: boolean;
  previewed: boolean;
  limitedBy: ChannelSource['limitedBy'];
  /** The runs that touch some spans, whether or not the scan has come to them. */
  scanAhead(spans: readonly Span[], signal?: AbortSignal): Promise<Timeline>;
  store: SampleStore;
  executor: Executor;
  tuning: Tuning;
  /** Leaves the other runs out of its stretches. */
  takes?: (run: Run) => boolean;
}

/** The source of a channel whose samples lie in files. */
export class TrackSource implements ChannelSource {
  readonly channel: ChannelInfo;
  readonly stats: ChannelStats;
  readonly base: TimeBase;
  readonly rate: number;
  readonly period: number;
  readonly whole: boolean;
  readonly previewed: boolean;
  readonly limitedBy: ChannelSource['limitedBy'];
  readonly executor: Executor;
  readonly tuning: Tuning;

  constructor(readonly track: Track) {
    ({ channel: this.channel, base: this.base, whole: this.whole, previewed: this.previewed } = track);
    ({ executor: this.executor, tuning: this.tuning, limitedBy: this.limitedBy } = track);
    this.stats = track.timeline.stats;
    this.rate = rateOn(this.channel, this.base, this.base.clock);
    this.period = rateUnit(axisOn(this.base, this.base.clock)) / this.rate;
  }

  async scanAhead(spans: readonly Span[], signal?: AbortSignal): Promise<TrackSource> {
    if (this.whole || this.limitedBy) return this;
    return new TrackSource({ ...this.track, timeline: await this.track.scanAhead(this.#widened(spans, 1), signal) });
  }

  atOwnRate(window: Span | undefined): TrackSource {
    const [first, second] = settingsIn(this.track, window);
    if (first && second)
      throw new Error(
        `${this.channel.id} changes from ${plainRate(first.rateHz)} to ${plainRate(second.rateHz)} at ${plainTime(second.start)}. Choose a window on one side of that.`,
      );
    return first ? this.#atRate(first) : this;
  }

  atEachRate(window: Span): TrackSource[] {
    const rates = ratesAround(this.track, window);
    return rates.length > 0 ? rates.map((one) => this.#atRate(one)) : [this];
  }

  stretches(spans: readonly Span[], margin: number): Iterable<Stretch> {
    return stretchesOf(this, this.#widened(spans, margin));
  }

  async *rows(window?: Span): AsyncGenerator<Rows> {
    for await (const rows of this.storedRows(window)) yield measured(rows, this.stats.fill);
  }

  /** The same rows with their fill values. */
  async *storedRows(window?: Span): AsyncGenerator<Rows> {
    const { timeline, base, store } = this.track;
    const placer = new Placer(base);
    function* runs() {
      for (const { part, index } of timeline.runs()) {
        const run = loadRun(part.table, index);
        if (!window || placer.touches(run, window)) yield { source: part.source, run };
      }
    }
    for await (const [, records] of store.readAll(timeline, runs()))
      for (const record of records) {
        const [times, values] = [recordTimes(record, base), record.values];
        if (!window) yield { times, values };
        else
          for (const { from, to } of rangesWithin(times, window))
            yield { times: times.subarray(from, to), values: values.subarray(from, to) };
      }
  }

  async trace(view: { window: Span; columns: number; refine: boolean }, signal?: AbortSignal): Promise<Trace> {
    const { timeline, base, store, tuning } = this.track;
    const picture = view.refine
      ? await refinedTrace(timeline, { ...view, ...base }, store, tuning, signal)
      : coarseTrace(timeline, { ...view, ...base });
    return this.whole ? picture : { ...picture, quality: qualityOf(this) };
  }

  #widened(spans: readonly Span[], margin: number): Span[] {
    const by = Number.isFinite(this.period) ? MARGIN_ALLOWANCE * (margin + 1) * this.period : 0;
    return spans.map(({ start, end }) => ({ start: start - by, end: end + by }));
  }

  #atRate({ rateHz, takes = this.track.takes }: { rateHz: number; takes?: Track['takes'] }): TrackSource {
    // The way from a rate to a period and back leaves noise in the last digits.
    const rate = rateHz === this.channel.rate ? rateHz : Number(rateHz.toPrecision(13));
    return new TrackSource({ ...this.track, channel: { ...this.channel, rate }, takes });
  }
}
