import type { Knot } from '../../model/correction';
import type { Span } from '../../model/time';
import type { Trace } from '../../model/trace';
import type { Run, RunTable } from '../runs/runTable';

export type Cells = Pick<Trace, 'first' | 'last' | 'min' | 'max' | 'breaks'>;

/** Takes finite samples, or stretches of them. `reach` is the latest time at which a next one is still joined. */
export interface CellSink {
  add(first: number, last: number, min: number, max: number, reach: number): void;
  finish(): Cells;
}

/** Ends the line at each of these spans, which come in order. */
export function brokenAt(skipped: readonly Span[], cells: Cells): Cells {
  let at = 0;
  for (const { start, end } of skipped) {
    while (cells.first[at]! < (start + end) / 2) at++;
    if (at > 0 && at < cells.first.length && cells.last[at - 1]! < (start + end) / 2) cells.breaks[at] = 1;
  }
  return cells;
}

/** One cell for each column of a window. Stretches may come in any order. */
export class ColumnCells implements CellSink {
  readonly columnWidth: number;
  readonly #window: Span;
  readonly #first: Float64Array;
  readonly #last: Float64Array;
  readonly #min: Float64Array;
  readonly #max: Float64Array;
  readonly #reach: Float64Array;

  constructor(window: Span, columns: number) {
    this.#window = window;
    this.columnWidth = (window.end - window.start) / columns;
    this.#first = new Float64Array(columns).fill(Infinity);
    this.#last = new Float64Array(columns).fill(-Infinity);
    this.#min = this.#first.slice();
    this.#max = this.#last.slice();
    this.#reach = this.#last.slice();
  }

  /** A stretch goes whole to the column of its middle, so that no column claims an extreme that it does not hold. */
  add(first: number, last: number, min: number, max: number, reach: number): void {
    if (min > max || last < this.#window.start || first > this.#window.end) return;
    const column = this.#columnOf(first + (last - first) / 2);
    if (first < this.#first[column]!) this.#first[column] = first;
    if (last > this.#last[column]!) this.#last[column] = last;
    if (min < this.#min[column]!) this.#min[column] = min;
    if (max > this.#max[column]!) this.#max[column] = max;
    if (reach > this.#reach[column]!) this.#reach[column] = reach;
  }

  /**
   * Adds the bins of a run that one knot serves, in groups. It is the inner loop of every picture, and calls
   * nothing: a double that is passed on becomes garbage.
   */
  addBins(
    { bins, binSamples }: RunTable,
    run: Run,
    groupSamples: number,
    { from, to, scale }: Knot,
    repair: number,
    slack: number,
  ): void {
    const { start, count } = run;
    const step = (run.end - start) / count;
    const { start: left, end: right } = this.#window;
    const [firsts, lasts, mins, maxes, reaches] = [this.#first, this.#last, this.#min, this.#max, this.#reach];
    for (let sample = 0, bin = run.firstBin * 2; sample < count; sample += groupSamples) {
      const stop = Math.min(count, sample + groupSamples);
      let min = Infinity;
      let max = -Infinity;
      for (let at = sample; at < stop; at += binSamples, bin += 2) {
        if (bins[bin]! < min) min = bins[bin]!;
        if (bins[bin + 1]! > max) max = bins[bin + 1]!;
      }
      const first = to + (start + sample * step + repair - from) * scale;
      const last = to + (start + (stop - 1) * step + repair - from) * scale;
      if (min > max || last < left || first > right) continue;
      const reach = (stop < count ? to + (start + stop * step + repair - from) * scale : last) + slack;
      const column = Math.max(
        0,
        Math.min(firsts.length - 1, Math.floor((first + (last - first) / 2 - left) / this.columnWidth) || 0),
      );
      if (first < firsts[column]!) firsts[column] = first;
      if (last > lasts[column]!) lasts[column] = last;
      if (min < mins[column]!) mins[column] = min;
      if (max > maxes[column]!) maxes[column] = max;
      if (reach > reaches[column]!) reaches[column] = reach;
    }
  }

  /** Leaves out the empty columns. Nothing can be added afterwards. */
  finish(): Cells {
    const [first, last, min, max] = [this.#first, this.#last, this.#min, this.#max];
    const breaks = new Uint8Array(first.length);
    let count = 0;
    for (let i = 0, reach = -Infinity; i < first.length; i++) {
      if (min[i]! > max[i]!) continue;
      breaks[count] = first[i]! > reach ? 1 : 0;
      reach = Math.max(reach, this.#reach[i]!);
      first[count] = first[i]!;
      last[count] = last[i]!;
      min[count] = min[i]!;
      max[count++] = max[i]!;
    }
    return {
      first: first.subarray(0, count),
      last: last.subarray(0, count),
      min: min.subarray(0, count),
      max: max.subarray(0, count),
      breaks: breaks.subarray(0, count),
    };
  }

  #columnOf(time: number): number {
    const column = Math.floor((time - this.#window.start) / this.columnWidth) || 0;
    return Math.max(0, Math.min(this.#first.length - 1, column));
  }
}

/** One cell for each sample, in the order given. */
export class ListedCells implements CellSink {
  readonly #first: number[] = [];
  readonly #last: number[] = [];
  readonly #min: number[] = [];
  readonly #max: number[] = [];
  readonly #breaks: number[] = [];
  #reach = -Infinity;

  add(first: number, last: number, min: number, max: number, reach: number): void {
    // Where time steps back, a new line starts.
    if (first < (this.#last.at(-1) ?? first)) this.#reach = -Infinity;
    if (min > max) return;
    this.#first.push(first);
    this.#last.push(last);
    this.#min.push(min);
    this.#max.push(max);
    this.#breaks.push(first > this.#reach ? 1 : 0);
    this.#reach = Math.max(this.#reach, reach);
  }

  finish(): Cells {
    return {
      first: Float64Array.from(this.#first),
      last: Float64Array.from(this.#last),
      min: Float64Array.from(this.#min),
      max: Float64Array.from(this.#max),
      breaks: Uint8Array.from(this.#breaks),
    };
  }
}
