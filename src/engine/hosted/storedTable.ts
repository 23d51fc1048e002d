import * as v from 'valibot';
import { numberWhere } from '../../model/schema';
import { loadRun, Run, RunList, type RunTable, runCount } from '../runs/runTable';

/** The order of a run's numbers in the file, whatever it may become in memory. */
const RUN_FIELDS = ['start', 'end', 'step', 'repair', 'min', 'max', 'count', 'chunk', 'skip', 'firstBin'] as const;
const COUNT_FIELDS = ['count', 'chunk', 'skip', 'firstBin'] as const;

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < 2 ** 32;
}

const count = numberWhere(isCount, 'a count');
/** Unlike `v.number`, it takes NaN, which a sample may be. */
export const anyNumber = v.union([v.number(), v.nan()]);

export const StoredTableSchema = v.object({
  track: v.string(),
  irregular: v.boolean(),
  binSamples: v.pipe(count, v.minValue(1)),
  runs: v.pipe(count, v.minValue(1)),
  bins: count,
  exact: v.optional(v.object({ min: v.bigint(), max: v.bigint() })),
  latest: v.optional(v.union([anyNumber, v.bigint()])),
  fill: v.optional(anyNumber),
  clipped: count,
  clippedSpan: v.optional(v.object({ start: anyNumber, end: anyNumber })),
});

/** A track's table without its numbers. Those follow each other in one array: the runs, then two for each bin. */
export type StoredTable = v.InferOutput<typeof StoredTableSchema>;

export function must(holds: boolean, what: string): asserts holds {
  if (!holds) throw new Error(what);
}

export function numbersIn({ runs, bins }: StoredTable): number {
  return runs * RUN_FIELDS.length + 2 * bins;
}

export function storedTable(track: string, table: RunTable): StoredTable {
  const { irregular, binSamples, bins, totals } = table;
  const { exact, latest, fill, clipped, clippedSpan } = totals;
  return {
    track,
    irregular,
    binSamples,
    runs: runCount(table),
    bins: bins.length / 2,
    exact,
    latest,
    fill,
    clipped,
    clippedSpan,
  };
}

export function putNumbers(table: RunTable, numbers: Float64Array): void {
  const run = new Run();
  let at = 0;
  for (let index = 0; index < runCount(table); index++) {
    loadRun(table, index, run);
    for (const field of RUN_FIELDS) numbers[at++] = run[field];
  }
  numbers.set(table.bins, at);
}

/** Throws unless every index and count that drawing will follow lies within the table and its piece's `chunks`. */
export function restoredTable(stored: StoredTable, numbers: Float64Array, chunks: number): RunTable {
  const { irregular, binSamples, runs, bins, exact, latest, fill, clipped, clippedSpan } = stored;
  must(numbers.length === numbersIn(stored), 'numbers are missing');
  const list = new RunList();
  const run = new Run();
  let [at, binsUsed] = [0, 0];
  for (let index = 0; index < runs; index++) {
    for (const field of RUN_FIELDS) run[field] = numbers[at++]!;
    must(COUNT_FIELDS.every((field) => isCount(run[field])) && run.count > 0 && run.chunk < chunks, 'a run is wrong');
    must([run.start, run.end, run.repair].every(Number.isFinite) && run.step >= 0, "a run's time is wrong");
    if (!irregular && run.count > binSamples) {
      must(run.firstBin >= binsUsed, 'runs share bins');
      binsUsed = run.firstBin + Math.ceil(run.count / binSamples);
    }
    list.add(run);
  }
  must(binsUsed <= bins, 'bins are missing');
  return list.pack(irregular, binSamples, numbers.subarray(at), { exact, latest, fill, clipped, clippedSpan });
}
