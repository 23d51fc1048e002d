import * as v from 'valibot';
import type { FileStat } from '../../io/disk';
import { sumOf } from '../../model/collections';
import type { Summary } from '../pool/jobs';
import { BIN_TYPES, type Bins, type RunTable } from '../runs/runTable';
import { type Fingerprint, FingerprintSchema } from './store';

const NUMBER_BYTES = 8;

/** A piece's result, with paths in the place of the engine's file ids. */
export interface KeptResult extends Pick<Summary, 'chunks' | 'tables' | 'notes' | 'ranOut'> {
  files: (FileStat & { path: string })[];
  from: number;
  to: number;
  variant: string;
}

/** Its arrays lie in the page's buffer, and only their lengths are here. */
type PackedTable = Omit<RunTable, 'reals' | 'bins' | 'counts'> &
  Record<'reals' | 'bins' | 'counts', number> & { binType: keyof typeof BIN_TYPES };

/** Results that were written together. One buffer stores and loads far faster than one for each table. */
interface Page {
  witness: Fingerprint;
  results: (Omit<KeptResult, 'tables'> & { tables: [track: string, table: PackedTable][] })[];
  numbers: ArrayBuffer;
  checksum: number;
}

export interface OpenPage {
  fingerprint: Fingerprint;
  results: KeptResult[];
}

export function tableBytes({ tables }: Pick<Summary, 'tables'>): number {
  return sumOf(tables.values(), ({ reals, bins, counts }) => reals.byteLength + bins.byteLength + counts.byteLength);
}

/** Roughly what a value takes when it is stored. */
export function storedBytes(value: unknown): number {
  if (typeof value === 'string') return value.length + 2;
  if (typeof value !== 'object' || value === null) return NUMBER_BYTES;
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value.byteLength;
  if (Symbol.iterator in value) return sumOf(value as Iterable<unknown>, storedBytes);
  let bytes = 0;
  for (const key in value) bytes += key.length + storedBytes((value as Record<string, unknown>)[key]);
  return bytes;
}

function typeOf(bins: Bins): PackedTable['binType'] {
  return bins instanceof Float32Array ? 'float32' : bins instanceof Int32Array ? 'int32' : 'float64';
}

export function packPage(results: readonly KeptResult[], fingerprint: Fingerprint): Page {
  const numbers = new Uint8Array(sumOf(results, tableBytes));
  let at = 0;
  const put = ({ buffer, byteOffset, byteLength, length }: Bins | Uint32Array) => {
    numbers.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
    return length;
  };
  const packed = results.map((result) => ({
    ...result,
    tables: Array.from(result.tables, ([track, table]): [string, PackedTable] => [
      track,
      {
        ...table,
        binType: typeOf(table.bins),
        reals: put(table.reals),
        bins: put(table.bins),
        counts: put(table.counts),
      },
    ]),
  }));
  return {
    witness: fingerprint,
    results: packed,
    numbers: numbers.buffer,
    checksum: checksumOf(packed, numbers.buffer),
  };
}

/** All of a page, or nothing if it is damaged. */
export function unpackPage(stored: unknown): OpenPage | undefined {
  try {
    const { witness: fingerprint, results, numbers, checksum } = stored as Page;
    if (!v.is(FingerprintSchema, fingerprint) || checksumOf(results, numbers) !== checksum) return undefined;
    let at = 0;
    const reserve = (bytes: number) => (at += bytes) - bytes;
    const unpack = ({ binType, ...table }: PackedTable): RunTable => ({
      ...table,
      reals: new Float64Array(numbers, reserve(table.reals * 8), table.reals),
      bins: new BIN_TYPES[binType](numbers, reserve(table.bins * BIN_TYPES[binType].BYTES_PER_ELEMENT), table.bins),
      counts: new Uint32Array(numbers, reserve(table.counts * 4), table.counts),
    });
    const unpacked = results.map((result) => ({
      ...result,
      tables: new Map(result.tables.map(([track, table]) => [track, unpack(table)])),
    }));
    return { fingerprint, results: unpacked };
  } catch {
    return undefined;
  }
}

const bits = new DataView(new ArrayBuffer(NUMBER_BYTES));

function mix(hash: number, word: number): number {
  return Math.imul(((hash << 5) | (hash >>> 27)) ^ word, 0x01000193);
}

function mixWords(hash: number, words: Uint8Array | Int32Array): number {
  for (let i = 0; i < words.length; i++) hash = mix(hash, words[i]!);
  return hash;
}

function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array | Int32Array {
  const isAligned = byteOffset % 4 === 0 && byteLength % 4 === 0;
  return isAligned
    ? new Int32Array(buffer, byteOffset, byteLength / 4)
    : new Uint8Array(buffer, byteOffset, byteLength);
}

/** Takes in all that structured cloning preserves, since a format's notes can have any shape. */
function mixValue(hash: number, value: unknown): number {
  if (typeof value === 'number' && !Number.isNaN(value)) {
    bits.setFloat64(0, value);
    return mix(mix(hash, bits.getInt32(0)), bits.getInt32(4));
  }
  if (typeof value !== 'object' || value === null) {
    const text = String(value);
    for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
    return mix(hash, text.length);
  }
  if (ArrayBuffer.isView(value)) return mixWords(hash, wordsOf(value));
  if (Symbol.iterator in value) for (const item of value as Iterable<unknown>) hash = mixValue(hash, item);
  else for (const key in value) hash = mixValue(mixValue(hash, key), (value as Record<string, unknown>)[key]);
  return mix(hash, 1);
}

/** A browser keeps large values in plain files, which nothing else checks. */
function checksumOf(results: Page['results'], numbers: ArrayBuffer): number {
  return mixWords(mixValue(1, results), new Int32Array(numbers));
}
