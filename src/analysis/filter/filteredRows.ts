import { entryOf } from '../../model/collections';
import { filterProblem, filterRate, type FilterSpec } from '../../model/filter';
import { axisOn } from '../../model/recording';
import type { Span } from '../../model/time';
import { marginOf } from '../../signal/filterBlock';
import { designFilter, type FilterDesign, type FilterStart } from '../../signal/filterDesign';
import { filterSeries, reachOf, type Series } from '../../signal/filterSeries';
import { addMoments, fittedLine, type Line, lineAt, noMoments } from '../../signal/moments';
import { measured } from '../../signal/withoutFill';
import type { ChannelSource } from '../../engine/read/channelSource';
import { atEachRate } from '../../engine/read/ownRate';
import { blockTimes, type SampleBlock, sliceBlock } from '../../engine/runs/sampleBlock';
import { indexAt } from '../../engine/runs/search';
import { copyAsDoubles, type Selected, selectSamples } from '../../engine/read/selection';
import type { Stretch } from '../../engine/read/stretches';

const ALL_TIME: Span = { start: -Infinity, end: Infinity };

export interface FilteredRows {
  times: Float64Array;
  values: Float64Array;
}

/** A sentence on why this channel cannot take this filter, if it cannot. */
export function problemWith({ channel, base }: ChannelSource, spec: FilterSpec): string | undefined {
  return filterProblem(spec, filterRate(channel, base, base.clock), axisOn(base, base.clock), channel.id);
}

/** It throws what `problemWith` says. */
function designFor(source: ChannelSource, spec: FilterSpec, start: FilterStart): FilterDesign {
  const problem = problemWith(source, spec);
  if (problem) throw new Error(problem);
  return designFilter(spec, filterRate(source.channel, source.base, source.base.clock), start);
}

/** A channel at one of its rates, with a filter made for that rate. */
export interface Tuned {
  source: ChannelSource;
  design: FilterDesign;
}

/** A filter as the page shows it, for each rate that the channel has in a window. */
export function tunedFor(source: ChannelSource, spec: FilterSpec, window: Span): Tuned[] {
  return atEachRate(source, window).map((one) => ({ source: one, design: designFor(one, spec, 'level') }));
}

export interface RowFiltering {
  /**
   * By default a filter starts at rest, as SciPy's `sosfilt` does. With this it starts as in a lane: at the level of the
   * first sample, and afresh where the rate changes.
   */
  asShown?: boolean;
  /** What a mean or trend is fitted over, if not the window. */
  fitted?: Span;
  signal?: AbortSignal;
}

/**
 * The rows of `readRows`, filtered, in stored units. The filter starts at the first sample and after each gap or NaN.
 * A window cuts rows out of that result, so it changes only a mean or trend.
 */
export async function* filteredRows(
  source: ChannelSource,
  spec: FilterSpec,
  window?: Span,
  { asShown, fitted = window, signal }: RowFiltering = {},
): AsyncGenerator<FilteredRows> {
  const ratesIn = (span = ALL_TIME) =>
    asShown ? tunedFor(source, spec, span) : [{ source, design: designFor(source, spec, 'rest') }];
  const rowsIn = (span: Span | undefined, line?: Line) => rowsThrough(ratesIn(span), line, span, signal);
  yield* rowsIn(window, spec.detrend && (await fitRows(rowsIn(fitted), spec.detrend)));
}

/** Row by row, so that not even the last bit depends on how the files were cut up. */
async function fitRows(rows: AsyncIterable<FilteredRows>, kind: 'mean' | 'linear'): Promise<Line> {
  const [total, one] = [noMoments(), { ...noMoments(), count: 1 }];
  let origin: number | undefined;
  for await (const { times, values } of rows)
    for (let i = 0; i < times.length; i++) {
      one.mean = values[i]!;
      one.meanTime = times[i]! - (origin ??= times[i]!);
      if (Number.isFinite(one.mean)) addMoments(total, one);
    }
  return fittedLine(total, kind, origin ?? 0);
}

/** The samples of a window at each of its rates. Rates can take turns, so several are put in the order of time. */
async function selectAtRates(rates: readonly Tuned[], window: Span | undefined): Promise<(Tuned & Selected)[]> {
  const all = [];
  for (const { source, design } of rates)
    for await (const one of selectSamples(source, window, design.lead + marginOf(design)))
      all.push({ source, design, ...one });
  const startOf = ({ stretch: { runs }, from }: Selected) => runs[indexAt(runs, from)]!.span.start;
  return rates.length > 1 ? all.sort((a, b) => startOf(a) - startOf(b)) : all;
}

/** Rows through a filter, less a line. */
export async function* rowsThrough(
  rates: readonly Tuned[],
  line: Line | undefined,
  window: Span | undefined,
  signal?: AbortSignal,
): AsyncGenerator<FilteredRows> {
  for (const { source, design, stretch, ...range } of await selectAtRates(rates, window)) {
    const series = new StoredSeries(source, stretch, reachOf(design, range, stretch.count).to, signal);
    for await (const { from, values } of filterSeries(design, series, range)) {
      const rows = { times: new Float64Array(values.length), values: values.slice() };
      for (const { at, block } of await series.blocks(from, values.length))
        rows.times.set(blockTimes(block, source.base), at);
      if (line) for (let i = 0; i < values.length; i++) rows.values[i]! -= lineAt(line, rows.times[i]!);
      yield rows;
    }
  }
}

/** A stretch as the store reads it, a few runs ahead so that all workers help. */
class StoredSeries implements Series {
  readonly count: number;
  readonly #runs = new Map<number, Promise<SampleBlock[]>>();
  readonly #source: ChannelSource;
  readonly #stretch: Stretch;
  readonly #lastRun: number;
  readonly #signal: AbortSignal | undefined;

  constructor(source: ChannelSource, stretch: Stretch, end: number, signal?: AbortSignal) {
    this.count = stretch.count;
    this.#source = source;
    this.#stretch = stretch;
    this.#lastRun = indexAt(stretch.runs, end - 1);
    this.#signal = signal;
  }

  async read(from: number, into: Float64Array): Promise<boolean> {
    const blocks = await this.blocks(from, into.length);
    const { fill } = this.#source.timeline.stats;
    return blocks.map(({ at, block }) => copyAsDoubles(measured(block, fill).values, into, at)).every(Boolean);
  }

  /** The records that hold `count` samples from `from` on, each with its place among those. */
  async blocks(from: number, count: number): Promise<{ at: number; block: SampleBlock }[]> {
    this.#signal?.throwIfAborted();
    const { runs } = this.#stretch;
    const [first, last] = [indexAt(runs, from), indexAt(runs, from + count - 1)];
    const ahead = Math.min(this.#lastRun, last + 2 * this.#source.executor.size);
    for (const index of this.#runs.keys()) if (index < first || index > ahead) this.#runs.delete(index);
    // A failure is met when its turn comes.
    for (let index = first; index <= ahead; index++) this.#run(index).catch(() => undefined);

    const found = [];
    for (let index = first, at = runs[first]!.first - from; index <= last; index++)
      for (const block of await this.#run(index)) {
        const [start, end] = [Math.max(0, -at), Math.min(block.values.length, count - at)];
        if (end > start) found.push({ at: at + start, block: sliceBlock(block, start, end) });
        at += block.values.length;
      }
    return found;
  }

  #run(index: number): Promise<SampleBlock[]> {
    const { store, timeline } = this.#source;
    const { source, run } = this.#stretch.runs[index]!;
    return entryOf(this.#runs, index, () => store.read(timeline, source, run));
  }
}
