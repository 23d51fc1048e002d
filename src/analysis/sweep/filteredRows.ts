import { type ChannelSource, type Slice, slicesIn, startOf } from '../../engine/read/channelSource';
import { filterProblem, type FilterSpec } from '../../model/filter';
import { axisOn } from '../../model/recording';
import { ALL_TIME, type Span } from '../../model/time';
import { marginOf } from '../../signal/filterBlock';
import { designFilter, type FilterDesign, type FilterStart } from '../../signal/filterDesign';
import { filterSeries, reachOf } from '../../signal/filterSeries';
import { addMoments, fittedLine, type Line, lineAt, noMoments } from '../../signal/moments';

export interface FilteredRows {
  times: Float64Array;
  values: Float64Array;
}

/** A sentence on why this channel cannot take this filter, if it cannot. */
export function problemWith({ channel, base, rate }: ChannelSource, spec: FilterSpec): string | undefined {
  return filterProblem(spec, rate, axisOn(base, base.clock), channel.id);
}

/** It throws what `problemWith` says. */
function designFor(source: ChannelSource, spec: FilterSpec, start: FilterStart): FilterDesign {
  const problem = problemWith(source, spec);
  if (problem) throw new Error(problem);
  return designFilter(spec, source.rate, start);
}

/** A channel at one of its rates, with a filter made for that rate. */
export interface Tuned {
  source: ChannelSource;
  design: FilterDesign;
}

/** A filter as the page shows it, for each rate that the channel has in a window. */
export function tunedFor(source: ChannelSource, spec: FilterSpec, window: Span): Tuned[] {
  return source.atEachRate(window).map((one) => ({ source: one, design: designFor(one, spec, 'level') }));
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
 * A channel's rows, filtered, in stored units. The filter starts at the first sample and after each gap or NaN.
 * A window cuts rows out of that result, so it changes only a mean or trend.
 */
export async function* filteredRows(
  source: ChannelSource,
  spec: FilterSpec,
  window?: Span,
  { asShown, fitted = window, signal }: RowFiltering = {},
): AsyncGenerator<FilteredRows> {
  const ratesIn = (span: Span) =>
    asShown ? tunedFor(source, spec, span) : [{ source, design: designFor(source, spec, 'rest') }];
  const rowsIn = (span = ALL_TIME, line?: Line) => rowsThrough(ratesIn(span), line, span, signal);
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

/** The samples of a window, in stretches that include the filter's lead-in. */
export function slicesToFilter({ source, design }: Tuned, window: Span): Promise<Slice[]> {
  return slicesIn(source, window, design.lead + marginOf(design));
}

/** Rows through a filter, less a line. It runs on this thread from start to end, while the pool decodes. */
export async function* rowsThrough(
  rates: readonly Tuned[],
  line: Line | undefined,
  window: Span,
  signal?: AbortSignal,
): AsyncGenerator<FilteredRows> {
  const slices: (Slice & Tuned)[] = [];
  for (const tuned of rates)
    for (const slice of await slicesToFilter(tuned, window)) slices.push({ ...tuned, ...slice });
  // Rates can take turns.
  if (rates.length > 1) slices.sort((a, b) => startOf(a) - startOf(b));
  for (const { design, stretch, ...range } of slices) {
    const plan = stretch.plan(reachOf(design, range, stretch.count));
    const reader = stretch.reader(plan, signal);
    for await (const { from, values } of filterSeries(design, reader.series(plan, stretch.count), range)) {
      const times = (await reader.read(plan, { from, to: from + values.length })).times();
      const rows = { times, values: values.slice() };
      if (line) for (let i = 0; i < values.length; i++) rows.values[i]! -= lineAt(line, times[i]!);
      yield rows;
    }
  }
}
