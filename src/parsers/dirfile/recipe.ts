import type { InputFile } from '../../io/inputFile';
import { entryOf, sumOf } from '../../model/collections';
import { contentHash } from '../contentId';
import type { DataFiles } from './dataFiles';
import type { Store } from './encodings/store';
import { type Expression, stepsOf } from './expression';
import { SAMPLE_TYPES } from './sampleTypes';
import type { Field } from './schema';

/** The bytes of a computed sample. */
const DOUBLE_BYTES = 8;
const MAX_SAMPLE_BYTES = 4096;

/** What it takes to compute a field. */
export interface Recipe {
  steps: Expression[];
  stores: Store[];
  files: InputFile[];
  tables: InputFile[];
  streamed: boolean;
  /** The bytes of work for each sample. */
  sampleBytes: number;
  /** Changes with the definition of the field or of any input. */
  hash: string;
}

/** File ids differ from drop to drop, and remembered scans are found by the hash. */
const FILE_IDS = new Set(['fileId', 'tableId']);

/** JSON alone would make the same of NaN and Infinity, and of 0 and −0, and fail on exact integers. */
function exactly(key: string, value: unknown): unknown {
  if (FILE_IDS.has(key)) return undefined;
  return Object.is(value, -0) ? '-0' : typeof value === 'number' || typeof value === 'bigint' ? String(value) : value;
}

const hashes = new WeakMap<Expression, string>();

/** Which step feeds which, and which of them read the same file, numbered in order of appearance. */
function wiringOf(steps: readonly Expression[]): string {
  const numbers = new Map<unknown, number>();
  const numberOf = (one: unknown) => entryOf(numbers, one, () => numbers.size);
  const fileOf = ({ operation }: Expression) =>
    operation.kind === 'raw' ? operation.store.fileId : operation.kind === 'linterp' && operation.tableId;
  return steps.map((step) => [step, fileOf(step), ...step.inputs].map(numberOf).join()).join(' ');
}

export function recipeOf({ expression }: Field, data: DataFiles, tableFiles: ReadonlyMap<number, InputFile>): Recipe {
  const steps = stepsOf(expression);
  const raws = steps.flatMap(({ operation, rate }) =>
    operation.kind === 'raw' ? { store: operation.store, rate } : [],
  );
  const stores = raws.map(({ store }) => store);
  const tables = steps.flatMap(({ operation }) =>
    operation.kind === 'linterp' ? tableFiles.get(operation.tableId)! : [],
  );
  const readBytes = Math.ceil(
    sumOf(raws, ({ store, rate }) => SAMPLE_TYPES[store.type].bytes * rate) / expression.rate,
  );
  for (const step of steps) {
    const { inputs, ...own } = step;
    if (!hashes.has(step))
      hashes.set(step, contentHash(JSON.stringify(own, exactly), ...inputs.map((input) => hashes.get(input)!)));
  }
  return {
    steps,
    stores,
    files: [...new Set(stores.map(({ fileId }) => data.samples.get(fileId)!))],
    tables: [...new Set(tables)],
    streamed: stores.some(({ scheme }) => scheme !== 'none'),
    sampleBytes:
      steps.length === 1 && readBytes > 0 ? readBytes : Math.min(MAX_SAMPLE_BYTES, Math.max(DOUBLE_BYTES, readBytes)),
    hash: contentHash(hashes.get(expression)!, wiringOf(steps)),
  };
}
