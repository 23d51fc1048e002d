import { entryOf } from '../../model/collections';
import type { NoiseColumn, NoiseHistogram, Percentiles } from '../../model/noise';
import type { Span } from '../../model/time';

/** Percentiles come from counts in steps this fine, and so err by at most 0.01 dB. */
const STEPS_PER_DB = 50;
export const MAX_COLUMNS = 400;
/** A histogram reaches no further from the middle level, whatever a damaged window holds. */
const MAX_REACH_DB = 200;

/** Sums up the curves of any number of windows, in any order, in memory that does not grow with them. */
export class Tally {
  windows = 0;
  /** For each period, the count of each fine step. */
  readonly #counts: Map<number, number>[];
  /** For each period, the start of a window in each whole dB. */
  readonly #examples: Map<number, number>[];
  readonly #columns = new Map<number, Span & { windows: number; sums: Float64Array }>();
  readonly #span: Span;

  constructor(periods: number, span: Span) {
    this.#counts = Array.from({ length: periods }, () => new Map<number, number>());
    this.#examples = Array.from({ length: periods }, () => new Map<number, number>());
    this.#span = span;
  }

  add({ start, end }: Span, decibels: Float64Array): void {
    this.windows++;
    const share = ((start + end) / 2 - this.#span.start) / (this.#span.end - this.#span.start);
    const fresh = () => ({ start, end, windows: 0, sums: new Float64Array(decibels.length) });
    const column = entryOf(this.#columns, Math.floor(share * MAX_COLUMNS), fresh);
    column.start = Math.min(column.start, start);
    column.end = Math.max(column.end, end);
    column.windows++;
    for (const [period, level] of decibels.entries()) {
      column.sums[period]! += level;
      if (!Number.isFinite(level)) continue;
      const [counts, examples] = [this.#counts[period]!, this.#examples[period]!];
      const step = Math.floor(level * STEPS_PER_DB);
      counts.set(step, (counts.get(step) ?? 0) + 1);
      const whole = Math.floor(step / STEPS_PER_DB);
      examples.set(whole, Math.min(start, examples.get(whole) ?? Infinity));
    }
  }

  percentiles(): Percentiles {
    const all = this.#counts.map((counts) => percentilesOf(counts, [0.1, 0.5, 0.9]));
    const [p10, p50, p90] = [0, 1, 2].map((i) => Float64Array.from(all, (levels) => levels[i]!));
    return { p10: p10!, p50: p50!, p90: p90! };
  }

  histogram(): NoiseHistogram {
    const wholes = Float64Array.from(this.#examples.flatMap((examples) => [...examples.keys()])).sort();
    const middle = wholes[wholes.length >> 1] ?? 0;
    const lowDb = Math.max(wholes[0] ?? 0, middle - MAX_REACH_DB);
    const levels = Math.min(wholes.at(-1) ?? 0, middle + MAX_REACH_DB) + 1 - lowDb;
    const counts = new Uint32Array(this.#counts.length * levels);
    const examples = new Float64Array(counts.length);
    for (const [period, fine] of this.#counts.entries())
      for (const [step, count] of fine) {
        const whole = Math.floor(step / STEPS_PER_DB);
        const cell = period * levels + Math.max(0, Math.min(levels - 1, whole - lowDb));
        counts[cell]! += count;
        examples[cell] = this.#examples[period]!.get(whole)!;
      }
    return { lowDb, levels, counts, examples };
  }

  columns(): NoiseColumn[] {
    return Array.from(this.#columns.values(), ({ sums, ...column }) => ({
      ...column,
      decibels: Float32Array.from(sums, (sum) => sum / column.windows),
    })).sort((a, b) => a.start - b.start);
  }
}

/** Each lies on the straight line between the two nearest ranks, as in NumPy. */
function percentilesOf(counts: ReadonlyMap<number, number>, shares: readonly number[]): number[] {
  const steps = Int32Array.from(counts.keys()).sort();
  let total = 0;
  const upTo = Array.from(steps, (step) => (total += counts.get(step)!));
  const levelAt = (rank: number) => ((steps[upTo.findIndex((count) => count > rank)] ?? NaN) + 0.5) / STEPS_PER_DB;
  return shares.map((share) => {
    const rank = share * (total - 1);
    const [below, above] = [levelAt(Math.floor(rank)), levelAt(Math.ceil(rank))];
    return below + (above - below) * (rank % 1);
  });
}
