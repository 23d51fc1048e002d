import * as v from 'valibot';
import { joinBytes } from '../../io/bytes';
import { sumOf } from '../../model/collections';
import { plainBytes } from '../../model/wording';
import type { Piece } from '../../parsers/format';
import type { Summary } from '../pool/jobs';
import { anyNumber, must, numbersIn, putNumbers, restoredTable, StoredTableSchema, storedTable } from './storedTable';
import { fromTagged, toTagged } from './tagged';

/** The summaries file of a listing. See docs/sharing.md, which is binding. */

export const MAX_SUMMARIES_BYTES = 500_000_000;
const LENGTH_BYTES = 4;
const NUMBER_BYTES = 8;

/** What the scan learnt of each piece, by `publishedKey`. */
export type Summaries = Map<string, Pick<Summary, 'chunks' | 'tables' | 'notes' | 'ranOut'>>;

const ResultsSchema = v.array(
  v.object({
    key: v.string(),
    chunks: v.array(v.object({ from: v.pipe(v.number(), v.safeInteger()), resume: v.optional(anyNumber) })),
    ranOut: v.boolean(),
    notes: v.optional(v.unknown()),
    tables: v.array(StoredTableSchema),
  }),
);

type StoredResult = v.InferOutput<typeof ResultsSchema>[number];

/** Paths lose their first step, the name of the folder, which is not part of the recording. */
export function publishedKey({ files, from, to, variant = '' }: Piece): string {
  return JSON.stringify([files.map(({ path }) => path.slice(path.indexOf('/') + 1)), from, String(to), variant]);
}

/** Turns rows into columns. The like bytes of many doubles, mostly zeros, then lie together and pack well. */
function transpose(from: Uint8Array, to: Uint8Array, rows: number): void {
  const columns = from.length / rows;
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) to[column * rows + row] = from[row * columns + column]!;
}

function tooLarge(): Error {
  return new Error(`they unpack to more than the limit of ${plainBytes(MAX_SUMMARIES_BYTES)}`);
}

async function through(bytes: Uint8Array<ArrayBuffer>, codec: CompressionStream): Promise<Uint8Array<ArrayBuffer>> {
  let at = 0;
  // A browser unpacks each part whole, so short ones keep a false file from filling memory before the limit is seen.
  const parts = new ReadableStream<BufferSource>({
    pull: (stream) => (at < bytes.length ? stream.enqueue(bytes.subarray(at, (at += 64 * 1024))) : stream.close()),
  });
  const reader = parts.pipeThrough<Uint8Array<ArrayBuffer>>(codec).getReader();
  const output: Uint8Array<ArrayBuffer>[] = [];
  for (let length = 0, part; (part = (await reader.read()).value); ) {
    output.push(part);
    if ((length += part.length) <= MAX_SUMMARIES_BYTES) continue;
    await reader.cancel();
    throw tooLarge();
  }
  return joinBytes(output);
}

export function packSummaries(summaries: Summaries): Promise<Uint8Array<ArrayBuffer>> {
  const results = Array.from(summaries, ([key, { chunks, ranOut, notes, tables }]): StoredResult => {
    return { key, chunks, ranOut, notes, tables: Array.from(tables, ([track, table]) => storedTable(track, table)) };
  });
  const stored = results.flatMap(({ tables }) => tables);
  const numbers = new Float64Array(sumOf(stored, numbersIn));
  let at = 0;
  for (const [i, table] of [...summaries.values()].flatMap(({ tables }) => [...tables.values()]).entries())
    putNumbers(table, numbers.subarray(at, (at += numbersIn(stored[i]!))));

  const head = new TextEncoder().encode(JSON.stringify(toTagged(results)));
  const length = LENGTH_BYTES + head.length + numbers.byteLength;
  if (length > MAX_SUMMARIES_BYTES) throw tooLarge();
  const bytes = new Uint8Array(length);
  new DataView(bytes.buffer).setUint32(0, head.length, true);
  bytes.set(head, LENGTH_BYTES);
  transpose(new Uint8Array(numbers.buffer), bytes.subarray(LENGTH_BYTES + head.length), numbers.length);
  return through(bytes, new CompressionStream('gzip'));
}

/** All of them, or an error. */
export async function unpackSummaries(packed: Uint8Array<ArrayBuffer>): Promise<Summaries> {
  try {
    return restore(await through(packed, new DecompressionStream('gzip')));
  } catch (error) {
    throw error instanceof Error && error.message === tooLarge().message ? error : new Error('they are damaged');
  }
}

function restore(bytes: Uint8Array<ArrayBuffer>): Summaries {
  must(bytes.length >= LENGTH_BYTES, 'they are empty');
  const numbersAt = LENGTH_BYTES + new DataView(bytes.buffer).getUint32(0, true);
  const head = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, numbersAt));
  const results = v.parse(ResultsSchema, fromTagged(JSON.parse(head)), { abortEarly: true });
  must(numbersAt <= bytes.length && (bytes.length - numbersAt) % NUMBER_BYTES === 0, 'a number is cut');
  const numbers = new Float64Array((bytes.length - numbersAt) / NUMBER_BYTES);
  transpose(bytes.subarray(numbersAt), new Uint8Array(numbers.buffer), NUMBER_BYTES);

  const summaries: Summaries = new Map();
  let at = 0;
  for (const { key, chunks, ranOut, notes, ...result } of results) {
    must(
      chunks.length > 0 && chunks.every(({ from }, i) => from >= (chunks[i - 1]?.from ?? 0)),
      'seek points are wrong',
    );
    const tables = result.tables.map((table) => {
      const own = numbers.subarray(at, (at += numbersIn(table)));
      return [table.track, restoredTable(table, own, chunks.length)] as const;
    });
    summaries.set(key, { chunks, ranOut, notes, tables: new Map(tables) });
  }
  must(at === numbers.length, 'numbers are left over');
  return summaries;
}
