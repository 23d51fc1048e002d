import { emptySpan, type Span, widen } from '../../model/time';

/**
 * Samples of one track that follow each other without a gap, on a nearly straight clock, within one chunk of a piece.
 * A run is at once a piece of clock, a seek point and the coarse level of the summary.
 */
export class Run {
  /** The first sample's time as the instrument wrote it. */
  start = 0;
  /** Where the next sample would be; in an irregular track, the last one's time. */
  end = 0;
  /** The first record's sample period; in an irregular track, how far apart points may be and still be joined. */
  step = 0;
  /** Added to `start` and `end` where the instrument's stamps were wrong. */
  repair = 0;
  min = 0;
  max = 0;
  count = 0;
  chunk = 0;
  /** How many of the track's samples in the chunk come before this run. */
  skip = 0;
  /** A run longer than one bin has bins from here on. */
  firstBin = 0;
}

const REALS_PER_RUN = 6;
const COUNTS_PER_RUN = 4;

export const BIN_TYPES = { float32: Float32Array, int32: Int32Array, float64: Float64Array };

/** Of the narrowest type that holds them exactly. */
export type Bins = Float32Array | Int32Array | Float64Array;

function narrowestType(bins: Bins): (typeof BIN_TYPES)[keyof typeof BIN_TYPES] {
  let [areFloats, areIntegers] = [true, true];
  for (let i = 0; i < bins.length; i++) {
    const value = bins[i]!;
    if (Math.fround(value) !== value) areFloats = false;
    if (!Object.is(value | 0, value)) areIntegers = false;
  }
  return areFloats ? Float32Array : areIntegers ? Int32Array : Float64Array;
}

/** The runs of one track in one piece, packed: a damaged card can have millions. */
export interface RunTable {
  irregular: boolean;
  reals: Float64Array;
  counts: Uint32Array;
  binSamples: number;
  /** Min and max of each bin. */
  bins: Bins;
  totals: TableTotals;
}

export interface TableTotals {
  samples: number;
  min: number;
  max: number;
  /** With repairs. */
  span: Span;
  /** Without them. */
  writtenSpan: Span;
  /** Set for 64-bit integers, which `min` and `max` only come close to. */
  exact?: { min: bigint; max: bigint };
  /** The value that marks missing data, if any sample has it. Extremes leave it out. */
  fill?: number;
  latest?: number | bigint;
  clipped: number;
  clippedSpan?: Span;
}

export function runCount(table: RunTable): number {
  return table.counts.length / COUNTS_PER_RUN;
}

/** Fills `run`, so that a loop over a table allocates nothing. */
export function loadRun({ reals, counts }: RunTable, index: number, run = new Run()): Run {
  const real = index * REALS_PER_RUN;
  const count = index * COUNTS_PER_RUN;
  run.start = reals[real]!;
  run.end = reals[real + 1]!;
  run.step = reals[real + 2]!;
  run.repair = reals[real + 3]!;
  run.min = reals[real + 4]!;
  run.max = reals[real + 5]!;
  run.count = counts[count]!;
  run.chunk = counts[count + 1]!;
  run.skip = counts[count + 2]!;
  run.firstBin = counts[count + 3]!;
  return run;
}

/** Gathers runs and packs them. */
export class RunList {
  readonly #reals: number[] = [];
  readonly #counts: number[] = [];
  readonly #totals: TableTotals = {
    samples: 0,
    min: Infinity,
    max: -Infinity,
    span: emptySpan(),
    writtenSpan: emptySpan(),
    clipped: 0,
  };

  add(run: Run): void {
    this.#reals.push(run.start, run.end, run.step, run.repair, run.min, run.max);
    this.#counts.push(run.count, run.chunk, run.skip, run.firstBin);
    const totals = this.#totals;
    totals.samples += run.count;
    totals.min = Math.min(totals.min, run.min);
    totals.max = Math.max(totals.max, run.max);
    widen(totals.span, run.start + run.repair, run.end + run.repair);
    widen(totals.writtenSpan, run.start, run.end);
  }

  /** One buffer holds all three arrays, since 50,000 files make as many tables. */
  pack(irregular: boolean, binSamples: number, bins: Bins, more: Partial<TableTotals>): RunTable {
    const Type = narrowestType(bins);
    const binsAt = this.#reals.length * 8;
    const countsAt = binsAt + bins.length * Type.BYTES_PER_ELEMENT;
    const buffer = new ArrayBuffer(countsAt + this.#counts.length * 4);
    const table = {
      irregular,
      reals: new Float64Array(buffer, 0, this.#reals.length),
      bins: new Type(buffer, binsAt, bins.length),
      counts: new Uint32Array(buffer, countsAt),
      binSamples,
      totals: { ...this.#totals, ...more },
    };
    table.reals.set(this.#reals);
    table.bins.set(bins);
    table.counts.set(this.#counts);
    return table;
  }
}

/** The table without the runs at these indexes. */
export function withoutRuns(table: RunTable, removed: ReadonlySet<number>): RunTable {
  const kept = new RunList();
  const run = new Run();
  for (let i = 0; i < runCount(table); i++) if (!removed.has(i)) kept.add(loadRun(table, i, run));
  const { exact, fill, latest, clipped, clippedSpan } = table.totals;
  return kept.pack(table.irregular, table.binSamples, table.bins, { exact, fill, latest, clipped, clippedSpan });
}
