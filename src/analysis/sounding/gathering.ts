import { follows } from '../../model/rate';
import { PIECE_OVERLAP, type Reduced, type Reduction, reduceSeries, type Series } from './reduce';
import { mergeRows, type Row } from './rows';
import { MAX_ROWS } from './stages';

/** Decimated samples wait until there are this many, which make dozens of segments in each of their stages. */
const PIECE_SAMPLES = 2 ** 16;

function joined(parts: readonly Series[]): Series {
  const length = parts.reduce((sum, { values }) => sum + values[0]!.length, 0);
  const values = parts[0]!.values.map((_, channel) => {
    const all = new Float64Array(length);
    let at = 0;
    for (const part of parts) {
      all.set(part.values[channel]!, at);
      at += part.values[channel]!.length;
    }
    return all;
  });
  return { ...parts[0]!, values };
}

function endOf({ start, period, values }: Series): number {
  return start + period * values[0]!.length;
}

/**
 * Collects the rows of one rate in time order, and takes the decimated samples through the further stages. However long
 * the recording, it holds a bounded number of rows and samples for each stage.
 */
export class Gathering {
  readonly #reduction: Reduction;
  /** By level. `last` are the rows that came since the last `size` of them were summed to one. */
  #rows = new Map<number, { full: Row[]; last: Row[]; size: number }>();
  /** By level, the samples that are not reduced yet. */
  #waiting = new Map<number, Series[]>();

  constructor(reduction: Reduction) {
    this.#reduction = reduction;
  }

  add({ rows, rest }: Reduced): void {
    for (const [level, more] of rows) {
      const before = this.#rows.get(level) ?? { full: [], last: [], size: 1 };
      const { size } = before;
      const open = before.last.concat(more);
      const last = open.splice(open.length - (open.length % size));
      const full = before.full.concat(size > 1 ? mergeRows(open, size) : open);
      const by = full.length > 2 * MAX_ROWS ? 2 : 1;
      this.#rows.set(level, { full: by > 1 ? mergeRows(full, by) : full, last, size: by * size });
    }
    if (rest) this.#append(rest);
  }

  /** By level, as if the recording ended here. More may be added afterwards. */
  rows(): Map<number, Row[]> {
    const copy = new Gathering(this.#reduction);
    [copy.#rows, copy.#waiting] = [new Map(this.#rows), new Map(this.#waiting)];
    while (copy.#waiting.size > 0) copy.#flush(Math.min(...copy.#waiting.keys()));
    return new Map(
      Array.from(copy.#rows, ([level, { full, last, size }]) => [level, full.concat(mergeRows(last, size))]),
    );
  }

  #append(series: Series): void {
    const { level, start, period } = series;
    const last = this.#waiting.get(level)?.at(-1);
    if (last && !follows(start, endOf(last), period)) this.#flush(level);
    const parts = [...(this.#waiting.get(level) ?? []), series];
    this.#waiting.set(level, parts);
    if (endOf(series) - parts[0]!.start < (PIECE_SAMPLES + PIECE_OVERLAP + 1) * period) return;
    const all = joined(parts);
    const part = (from: number, to?: number) => all.values.map((values) => values.slice(from, to));
    const values = part(PIECE_SAMPLES);
    this.#waiting.set(level, [{ ...series, start: endOf(series) - values[0]!.length * period, values }]);
    this.add(reduceSeries({ ...all, values: part(0, PIECE_SAMPLES + PIECE_OVERLAP) }, this.#reduction));
  }

  #flush(level: number): void {
    const parts = this.#waiting.get(level)!;
    this.#waiting.delete(level);
    this.add(reduceSeries(joined(parts), this.#reduction));
  }
}
