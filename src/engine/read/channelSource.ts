import type { ChannelInfo, ChannelStats } from '../../model/channel';
import type { Samples } from '../../model/samples';
import type { Span } from '../../model/time';
import type { Trace } from '../../model/trace';
import type { SampleRange } from '../../signal/filterSeries';
import type { Executor } from '../pool/jobs';
import type { Tuning } from '../pool/tuning';
import type { TimeBase } from '../runs/sampleRecord';
import type { SlicePlan, SliceReader } from './sliceReader';

/** All that an analysis knows of a channel. It holds what was scanned when it was made, and times are on its clock. */
export interface ChannelSource {
  readonly channel: ChannelInfo;
  readonly stats: ChannelStats;
  readonly base: TimeBase;
  /** As `rateOn` gives it. */
  readonly rate: number;
  /** From one sample to the next; Infinity for an irregular channel. */
  readonly period: number;
  /** Whether the scan has read all of it. */
  readonly whole: boolean;
  /** Whether spots all over it have been read. */
  readonly previewed: boolean;
  /**
   * Why spans cannot be had at will. `hosted`: every read is a download that the user has not agreed to, even where the
   * scan was published. `deflated`: it lies in a large zip member, of which only what is scanned can be reached.
   */
  readonly limitedBy: 'hosted' | 'deflated' | undefined;
  readonly executor: Executor;
  readonly tuning: Tuning;
  /** A source that has the samples of these spans. Unless this one is whole or limited, they are read ahead of the scan. */
  scanAhead(spans: readonly Span[], signal?: AbortSignal): Promise<ChannelSource>;
  /** A logger can be set to another rate. This is the channel at its rate in the window; with two, it throws a sentence. */
  atOwnRate(window: Span | undefined): ChannelSource;
  /** The channel once for each rate that it has in or right beside the window, with only the samples of that rate. */
  atEachRate(window: Span): ChannelSource[];
  /** In row order. Of each stretch they hold at least what lies in the spans, and `margin` samples to either side. */
  stretches(spans: readonly Span[], margin: number): Iterable<Stretch>;
  /** The samples from the window's start up to, but without, its end, in row order. Fill values are NaN. */
  rows(window?: Span): AsyncGenerator<Rows>;
  /** With `refine`, files may be read to sharpen the picture. */
  trace(view: { window: Span; columns: number; refine: boolean }, signal?: AbortSignal): Promise<Trace>;
}

/** Exact samples in their stored type, each with its time. */
export interface Rows {
  times: Float64Array;
  values: Samples;
}

/** `count` samples at the times `start`, `start + step` and so on. */
export interface EvenTimes {
  count: number;
  start: number;
  step: number;
}

/** Samples of one channel that follow each other without a gap or a step back, numbered from 0. */
export interface Stretch {
  readonly count: number;
  /** It ends a period after the last sample. */
  readonly span: Span;
  /** False for frames whose times are only spread over a pause, since nothing tells where in them it lies. */
  readonly dated: boolean;
  /** Exactly the samples that `rows` gives for a window. It reads at the window's edges. Time may step back, hence a list. */
  within(window: Span): Promise<SampleRange[]>;
  /** Samples that surely include those of a span, without a read. */
  around(span: Span): SampleRange;
  /** A span that surely includes these samples, without a read. */
  spanAround(range: SampleRange): Span;
  /** The times by the scan, which can be some samples off where the stamps are uneven. */
  roughTimes(range: SampleRange): (EvenTimes & { first: number })[];
  /** For a pool task, which reads it with `readerIn`. */
  plan(range: SampleRange): SlicePlan;
  /** Reads such a plan on this thread, through the cache. */
  reader(plan: SlicePlan, signal?: AbortSignal): SliceReader;
}

/** Some samples of a stretch. */
export interface Slice extends SampleRange {
  stretch: Stretch;
}

export function lengthOf({ from, to }: SampleRange): number {
  return to - from;
}

/** The time of a slice's first sample, close enough to plan by. */
export function startOf({ stretch, from }: Slice): number {
  return stretch.roughTimes({ from, to: from + 1 })[0]!.start;
}

/** The samples of a window as slices. Each stretch goes on for `margin` samples to either side, unless it ends before. */
export async function slicesIn(source: ChannelSource, window: Span, margin: number): Promise<Slice[]> {
  const slices: Slice[] = [];
  for (const stretch of source.stretches([window], margin))
    for (const range of await stretch.within(window)) slices.push({ stretch, ...range });
  return slices;
}

/** The best that a trace of it can be now. */
export function qualityOf({ whole, previewed }: ChannelSource): Trace['quality'] {
  if (whole) return 'exact';
  return previewed ? 'preview' : 'partial';
}
