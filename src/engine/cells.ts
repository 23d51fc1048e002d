import type { Span } from '../model/time';
import type { Trace } from '../model/trace';

export type Cells = Pick<Trace, 'first' | 'last' | 'min' | 'max' | 'breaks'>;

/** Takes finite samples, or stretches of them. `reach` is the latest time at which a next one is still joined. */
export interface CellSink {
  add(first: number, last: number, min: number, max: number, reach: number): void;
  finish(): Cells;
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

  finish(): Cells {
    const cells = new ListedCells();
    for (let i = 0; i < this.#first.length; i++)
      cells.push(this.#first[i]!, this.#last[i]!, this.#min[i]!, this.#max[i]!, this.#reach[i]!);
    return cells.finish();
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
    this.push(first, last, min, max, reach);
  }

  push(first: number, last: number, min: number, max: number, reach: number): void {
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
