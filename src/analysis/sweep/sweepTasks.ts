import { isBig } from '../../model/samples';
import type { Span } from '../../model/time';
import { binExtremes, exactExtremes, MAX_BLOCK_SAMPLES } from '../../signal/binExtremes';
import { addMoments, type Moments, momentsOf, noMoments } from '../../signal/moments';
import { readSlices } from '../../engine/read/stretches';
import { type Segment, segmentsOf, type SweepPart } from './sweep';
import type { Task } from '../../engine/pool/task';

/** The arguments of `CellSink.add`. */
export type Cell = [first: number, last: number, min: number, max: number, reach: number];

/** Adds the extremes of a segment within each column that it crosses. */
function addCells({ values, start, step }: Segment, window: Span, columnWidth: number, cells: Cell[]): void {
  const columnOf = (time: number) => Math.floor((time - window.start) / columnWidth);
  for (let from = 0; from < values.length; ) {
    if (Number.isNaN(values[from])) {
      from += 1;
      continue;
    }
    const first = start + from * step;
    const border = window.start + (columnOf(first) + 1) * columnWidth;
    const fitting = Math.min(MAX_BLOCK_SAMPLES, Math.max(1, Math.ceil((border - first) / Math.abs(step))));
    let to = Math.min(values.length, from + fitting);
    while (Number.isNaN(values[to - 1])) to -= 1;
    const [min = 0, max = 0] = binExtremes(values, from, to, to - from, to - from);
    const last = start + (to - 1) * step;
    const cell: Cell = [Math.min(first, last), Math.max(first, last), min, max, last + 1.5 * step];
    const before = cells.at(-1);
    if (before && before[1] <= cell[0] && columnOf(before[0]) === columnOf(cell[1]))
      cells[cells.length - 1] = [before[0], cell[1], Math.min(before[2], min), Math.max(before[3], max), cell[4]];
    else cells.push(cell);
    from = to;
  }
}

export const cellsTask: Task<SweepPart & { window: Span; columns: number }, Cell[]> = {
  name: 'filtered cells',
  async run({ window, columns, ...part }, tools) {
    const cells: Cell[] = [];
    for await (const segment of segmentsOf(part, tools))
      addCells(segment, window, (window.end - window.start) / columns, cells);
    return cells;
  },
};

/** Times count from `since`. */
export const momentsTask: Task<SweepPart & { since: number }, Moments> = {
  name: 'moments',
  async run({ since, ...part }, tools) {
    const total = noMoments();
    for await (const { values, start, step } of segmentsOf(part, tools))
      addMoments(total, momentsOf(values, start - since, step));
    return total;
  },
};

/** The least and the greatest of each record of 64-bit integers, as stored. */
export const bigExtremesTask: Task<SweepPart, bigint[]> = {
  name: '64-bit extremes',
  async run({ pieces }, tools) {
    const found: bigint[] = [];
    for (const { from, to, slices } of pieces) {
      let first = slices[0]!.first;
      for await (const blocks of readSlices(
        slices.flatMap((slice) => slice.joined ?? slice),
        tools,
      ))
        for (const { values } of blocks) {
          const [start, end] = [Math.max(0, from - first), Math.min(values.length, to - first)];
          if (end > start && isBig(values)) found.push(...Object.values(exactExtremes(values, start, end)));
          first += values.length;
        }
    }
    return found;
  },
};

/** The sample nearest to each of the times `since`, `since + tick` and so on, in rows from tick number `at`. */
export const ticksTask: Task<SweepPart & { since: number; tick: number }, { at: number; values: Float64Array }[]> = {
  name: 'ticks',
  async run({ since, tick, ...part }, tools) {
    const rows = [];
    for await (const { values, start, step } of segmentsOf(part, tools)) {
      const tickAt = (sample: number) => Math.max(0, Math.ceil((start - since + (sample - 0.5) * step) / tick));
      const at = tickAt(0);
      const picked = new Float64Array(Math.max(0, tickAt(values.length) - at));
      for (let i = 0; i < picked.length; i++)
        picked[i] = values[Math.round((since - start + (at + i) * tick) / step)] ?? values.at(i === 0 ? 0 : -1)!;
      if (picked.length > 0) rows.push({ at, values: picked });
    }
    return rows;
  },
};

export const SWEEP_TASKS = [cellsTask, momentsTask, bigExtremesTask, ticksTask];
