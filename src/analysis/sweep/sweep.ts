import type { FilterDesign } from '../../signal/filterDesign';
import { filterSeries, type SampleRange, type Series } from '../../signal/filterSeries';
import { type Line, lineAt } from '../../signal/moments';
import type { LongSlice } from '../../engine/read/longSlices';
import { indexAt } from '../../engine/runs/search';
import { SliceReader } from '../../engine/read/sliceReader';
import type { TaskTools } from '../../engine/pool/task';

/** From sample `first` on, times are `start`, `start + step` and so on, on the clock that is shown. */
export interface ClockPiece {
  first: number;
  start: number;
  step: number;
}

/** Samples of a stretch of `count`, with the slices that they and their lead-in lie in. */
export interface SweepPiece extends SampleRange {
  count: number;
  slices: (LongSlice & { first: number })[];
  clock: ClockPiece[];
}

/** One worker's share of a pass through a filtered channel. */
export interface SweepPart {
  design: FilterDesign;
  pieces: SweepPiece[];
  /** Taken from what the filter gives. */
  line?: Line;
  /** A trend that is taken from the samples before the filter, up to a constant. Per unit of the clock. */
  slope?: number;
  /** Taken from 64-bit integers before they become doubles. */
  origin?: bigint;
}

/** Evenly spaced values, which hold until the next are asked for. */
export interface Segment {
  values: Float64Array;
  start: number;
  step: number;
}

function seriesOf({ count, slices, clock }: SweepPiece, reader: SliceReader, slope = 0): Series {
  const rise = slope * clock[0]!.step;
  return {
    count,
    async read(from, into) {
      const end = from + into.length;
      let finite = true;
      for (let index = indexAt(slices, from); index < slices.length && slices[index]!.first < end; index++) {
        const { first } = slices[index]!;
        const { values, integers } = await reader.read(slices[index]!, slices[index + 1]);
        into.set(values.subarray(Math.max(0, from - first), end - first), Math.max(0, first - from));
        finite &&= integers;
      }
      if (rise !== 0) for (let i = 0; i < into.length; i++) into[i]! -= rise * (from + i);
      return finite;
    },
  };
}

/** The filtered samples of a part, in row order. */
export async function* segmentsOf({ design, pieces, line, slope, origin }: SweepPart, tools: TaskTools) {
  const reader = new SliceReader(tools, origin);
  for (const piece of pieces) {
    const { clock } = piece;
    for await (const block of filterSeries(design, seriesOf(piece, reader, slope), piece)) {
      const end = block.from + block.values.length;
      for (let index = indexAt(clock, block.from), from = block.from; from < end; index++) {
        const { first, start, step } = clock[index]!;
        const to = Math.min(end, clock[index + 1]?.first ?? end);
        const values = block.values.subarray(from - block.from, to - block.from);
        const segment: Segment = { values, start: start + (from - first) * step, step };
        if (line) subtract(segment, line);
        yield segment;
        from = to;
      }
    }
  }
}

function subtract({ values, start, step }: Segment, line: Line): void {
  const [level, rise] = [lineAt(line, start), line.slope * step];
  for (let i = 0; i < values.length; i++) values[i]! -= level + rise * i;
}
