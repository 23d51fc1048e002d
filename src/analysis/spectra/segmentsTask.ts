import type { Task } from '../../engine/pool/task';
import { type BlockPlan, type BlockSamples, readBlocks } from '../../engine/read/blockSamples';
import type { Taper } from '../../model/spectrum';
import type { Span } from '../../model/time';
import { addCross, addPower, Periodogram } from '../../signal/periodogram';

/** A spectrogram's cells: equal columns of time, and bands of bins. */
export interface Grid {
  window: Span;
  columns: number;
  bands: number[];
}

export interface SegmentsInput {
  segment: number;
  taper: Taper;
  /** From one sample to the next, on the clock that is shown. */
  period: number;
  /** Of one channel, or of a channel and its reference. */
  blocks: BlockPlan[];
  grid?: Grid;
}

/** Sums over the segments of one column or, without a grid, of all. Its span is what their middle halves cover. */
export interface Cell extends Span {
  column: number;
  segments: number;
  sums: Float64Array;
}

/** What became of one block's segments. */
interface Tally {
  used: number;
  spoilt: number;
  /** How many of those used follow one that was used. */
  joined: number;
  usedFirst: boolean;
  usedLast: boolean;
}

export interface SegmentsOutput {
  cells: Cell[];
  tallies: Tally[];
}

/** Setting one up takes as long as dozens of transforms. */
let latest: Periodogram | undefined;

function sumBands(sums: Float64Array, bands: readonly number[]): Float64Array {
  const banded = new Float64Array(bands.length - 1);
  // The two outermost bins have no mirror image, so a one-sided spectrum counts them half.
  sums[0]! /= 2;
  sums[sums.length - 1]! /= 2;
  for (let band = 0; band < banded.length; band++)
    for (let k = bands[band]!; k < bands[band + 1]!; k++) banded[band]! += sums[k]!;
  return banded;
}

/** Sums the periodograms of a batch of blocks: in one cell, by column, or crossed with a reference. */
export const segmentsTask: Task<SegmentsInput, SegmentsOutput> = {
  name: 'segments',
  buffersOf: ({ cells }) => cells.map(({ sums }) => sums.buffer as ArrayBuffer),

  async run(input, tools) {
    const { segment, taper, period, grid, blocks } = input;
    const periodogram = (latest =
      latest?.segment === segment && latest.taper === taper ? latest : new Periodogram(segment, taper));
    const { bins } = periodogram;
    const hop = segment / 2;
    const transforms = blocks[0]!.slices.map(() => periodogram.newTransform());
    const [own, other] = [transforms[0]!, transforms[1]];
    const { cells, tallies }: SegmentsOutput = { cells: [], tallies: [] };

    const closeCell = () => {
      const cell = cells.at(-1);
      if (cell && grid) cell.sums = sumBands(cell.sums, grid.bands);
    };
    const cellAt = (time: number): Cell => {
      const column = grid
        ? Math.floor(((time - grid.window.start) * grid.columns) / (grid.window.end - grid.window.start))
        : 0;
      if (cells.at(-1)?.column !== column) {
        closeCell();
        const sums = new Float64Array(other ? 4 * bins : bins);
        cells.push({ column, segments: 0, sums, start: Infinity, end: -Infinity });
      }
      return cells.at(-1)!;
    };

    const addBlock = (block: BlockSamples): Tally => {
      const tally: Tally = { used: 0, spoilt: 0, joined: 0, usedFirst: false, usedLast: false };
      for (let from = 0; from + segment <= block.count; from += hop) {
        const aligned = block.take(from, from + segment);
        const used = aligned?.values.every((values, i) => periodogram.transform(values, 0, transforms[i]!)) ?? false;
        if (used && tally.usedLast) tally.joined += 1;
        if (from === 0) tally.usedFirst = used;
        tally.usedLast = used;
        if (aligned && !used) tally.spoilt += 1;
        if (!used) continue;
        tally.used += 1;
        const middle = grid ? block.timeAt(from + hop) : 0;
        const cell = cellAt(middle);
        cell.segments += 1;
        cell.start = Math.min(cell.start, middle - (hop * period) / 2);
        cell.end = Math.max(cell.end, middle + (hop * period) / 2);
        if (other) addCross(own, other, aligned!.late[1]!, cell.sums, bins);
        else addPower(own, cell.sums, 0, bins);
      }
      return tally;
    };

    for await (const block of readBlocks(blocks, tools)) tallies.push(addBlock(block));
    closeCell();
    return { cells, tallies };
  },
};
