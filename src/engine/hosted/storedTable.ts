import { isJsonObject } from '../../model/json';
import { loadRun, Run, RunList, type RunTable, runCount, type TableTotals } from '../runs/runTable';

/** The order of a run's numbers in the file, whatever it may become in memory. */
const RUN_FIELDS = ['start', 'end', 'step', 'repair', 'min', 'max', 'count', 'chunk', 'skip', 'firstBin'] as const;
const COUNT_FIELDS = ['count', 'chunk', 'skip', 'firstBin'] as const;

/** A track's table without its numbers. Those follow each other in one array: the runs, then two for each bin. */
export interface StoredTable extends Pick<TableTotals, 'exact' | 'latest' | 'fill' | 'clipped' | 'clippedSpan'> {
  track: string;
  irregular: boolean;
  binSamples: number;
  runs: number;
  bins: number;
}

export function must(holds: boolean, what: string): asserts holds {
  if (!holds) throw new Error(what);
}

/** What a file states, before it is checked. */
export type Stated<Shape> = Partial<Record<keyof Shape, unknown>>;

export function statedList<Shape>(value: unknown): Stated<Shape>[] {
  must(Array.isArray(value) && value.every(isJsonObject), 'a list is wrong');
  return value as Stated<Shape>[];
}

function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < 2 ** 32;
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

function isPair(value: unknown, keys: readonly string[], type: 'number' | 'bigint'): boolean {
  return isJsonObject(value) && keys.every((key) => typeof value[key] === type);
}

export function requireTable(stated: Stated<StoredTable>): asserts stated is StoredTable {
  const { track, irregular, binSamples, runs, bins, exact, latest, fill, clipped, clippedSpan } = stated;
  must(typeof track === 'string' && typeof irregular === 'boolean', 'a track has no name or kind');
  must([binSamples, runs, bins, clipped].every(isCount) && binSamples !== 0 && runs !== 0, 'a count is wrong');
  must(exact === undefined || isPair(exact, ['min', 'max'], 'bigint'), 'an extreme is wrong');
  must(['number', 'bigint', 'undefined'].includes(typeof latest), 'a last value is wrong');
  must(fill === undefined || typeof fill === 'number', 'a fill value is wrong');
  must(clippedSpan === undefined || isPair(clippedSpan, ['start', 'end'], 'number'), 'a span is wrong');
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
