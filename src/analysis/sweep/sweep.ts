import type { TaskTools } from '../../engine/pool/task';
import type { Stretch } from '../../engine/read/channelSource';
import { readerIn, type SlicePlan } from '../../engine/read/sliceReader';
import { indexAt } from '../../engine/runs/search';
import type { FilterDesign } from '../../signal/filterDesign';
import { filterSeries, type SampleRange, type Series } from '../../signal/filterSeries';
import { type Line, lineAt } from '../../signal/moments';

/** One worker's share of a pass through a filtered channel. */
export interface SweepPart {
  design: FilterDesign;
  /** Each lies in a stretch of `count` samples, and its plan includes the filter's lead-in. */
  slices: (SampleRange & { count: number; plan: SlicePlan; times: ReturnType<Stretch['roughTimes']> })[];
  /** Taken from what the filter gives. */
  line?: Line;
  /** A trend that is taken from the samples before the filter, up to a constant. Per unit of the clock. */
  slope?: number;
  /** Taken from 64-bit integers before they become doubles. */
  origin?: bigint;
}

/** Values at the times `start`, `start + step` and so on. They hold until the next are asked for. */
export interface EvenValues {
  values: Float64Array;
  start: number;
  step: number;
}

function lessTrend(series: Series, rise: number): Series {
  return {
    count: series.count,
    async read(from, into) {
      const finite = await series.read(from, into);
      if (rise !== 0) for (let i = 0; i < into.length; i++) into[i]! -= rise * (from + i);
      return finite;
    },
  };
}

/** The filtered samples of a part, in row order. */
export async function* valuesOf({ design, slices, line, slope = 0, origin }: SweepPart, tools: TaskTools) {
  const reader = readerIn(
    tools,
    slices.map(({ plan }) => plan),
  );
  for (const { plan, count, times, ...range } of slices) {
    const series = lessTrend(reader.series(plan, count, origin), slope * times[0]!.step);
    for await (const filtered of filterSeries(design, series, range)) {
      const end = filtered.from + filtered.values.length;
      for (let index = indexAt(times, filtered.from), from = filtered.from; from < end; index++) {
        const { first, count: length, start, step } = times[index]!;
        const to = Math.min(end, first + length);
        const values = filtered.values.subarray(from - filtered.from, to - filtered.from);
        const even: EvenValues = { values, start: start + (from - first) * step, step };
        if (line) subtract(even, line);
        yield even;
        from = to;
      }
    }
  }
}

function subtract({ values, start, step }: EvenValues, line: Line): void {
  const [level, rise] = [lineAt(line, start), line.slope * step];
  for (let i = 0; i < values.length; i++) values[i]! -= level + rise * i;
}
