import { isBig } from '../../model/samples';
import type { Span } from '../../model/time';
import { binExtremes, exactExtremes, MAX_BLOCK_SAMPLES } from '../../signal/binExtremes';
import { addMoments, type Moments, momentsOf, noMoments } from '../../signal/moments';
import { readerIn } from '../../engine/read/sliceReader';
import { type EvenValues, valuesOf, type SweepPart } from './sweep';
import type { Task } from '../../engine/pool/task';

/** The arguments of `CellSink.add`. */
export type Cell = [first: number, last: number, min: number, max: number, reach: number];

/** Adds the extremes of some values within each column that it crosses. */
function addCells({ values, start, step }: EvenValues, window: Span, columnWidth: number, cells: Cell[]): void {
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
    for await (const even of valuesOf(part, tools))
      addCells(even, window, (window.end - window.start) / columns, cells);
    return cells;
  },
};

/** Times count from `since`. */
export const momentsTask: Task<SweepPart & { since: number }, Moments> = {
  name: 'moments',
  async run({ since, ...part }, tools) {
    const total = noMoments();
    for await (const { values, start, step } of valuesOf(part, tools))
      addMoments(total, momentsOf(values, start - since, step));
    return total;
  },
};

/** 64-bit integers as stored, among which are the least and the greatest. */
export const bigExtremesTask: Task<SweepPart, bigint[]> = {
  name: '64-bit extremes',
  async run({ slices }, tools) {
    const found: bigint[] = [];
    const plans = slices.map(({ plan }) => plan);
    const reader = readerIn(tools, plans);
    for (const { plan, from, to } of slices)
      for (let at = from; at < to; at += MAX_BLOCK_SAMPLES)
        for (const values of (await reader.read(plan, { from: at, to: Math.min(to, at + MAX_BLOCK_SAMPLES) })).stored())
          if (isBig(values)) found.push(...Object.values(exactExtremes(values, 0, values.length)));
    return found;
  },
};

/** The sample nearest to each of the times `since`, `since + tick` and so on, in rows from tick number `at`. */
export const ticksTask: Task<SweepPart & { since: number; tick: number }, { at: number; values: Float64Array }[]> = {
  name: 'ticks',
  async run({ since, tick, ...part }, tools) {
    const rows = [];
    for await (const { values, start, step } of valuesOf(part, tools)) {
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
