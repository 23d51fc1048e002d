import { gzipSync } from 'fflate';
import { viewOf } from '../../io/bytes';
import type { SampleFile } from '../format';
import { ENDINGS } from './encodings/store';
import { type ByteOrder, LITTLE_ENDIAN, putNumber, reorder, SAMPLE_TYPES, type SampleType } from './sampleTypes';

/** Real and imaginary parts alternate in a complex field. */
export type Numbers = ArrayLike<number | bigint>;

export interface RawField {
  name: string;
  type: SampleType;
  /** Samples a frame. */
  rate: number;
  /** Called once for each sample, in order. A complex field gives two numbers. */
  value(sample: number): number | bigint | [number, number];
}

export interface Layout {
  order?: ByteOrder;
  /** Each of these can be appended to, so a large file can be written piece by piece. */
  encoding?: 'none' | 'gzip' | 'text' | 'sie';
}

export function encodeSamples(type: SampleType, numbers: Numbers, order = LITTLE_ENDIAN): Uint8Array<ArrayBuffer> {
  const { word } = SAMPLE_TYPES[type];
  const bytes = new Uint8Array(numbers.length * word);
  const view = viewOf(bytes);
  for (let i = 0; i < numbers.length; i++) putNumber(view, i * word, type, numbers[i]!);
  reorder(bytes, type, order);
  return bytes;
}

function encodeText(type: SampleType, numbers: Numbers): Uint8Array<ArrayBuffer> {
  const complex = SAMPLE_TYPES[type].kind === 'complex';
  const texts = Array.from(
    numbers,
    (value, i) => `${Object.is(value, -0) ? '-0' : value}${complex && i % 2 === 0 ? ';' : '\n'}`,
  );
  return new TextEncoder().encode(texts.join(''));
}

function encodeRuns(
  samples: Uint8Array,
  size: number,
  firstSample: number,
  { big }: ByteOrder,
): Uint8Array<ArrayBuffer> {
  const records = new Uint8Array((samples.length / size) * (8 + size));
  let length = 0;
  for (let at = 0; at < samples.length; at += size) {
    const value = samples.subarray(at, at + size);
    if (value.every((byte, i) => byte === samples[at + size + i])) continue;
    viewOf(records).setBigInt64(length, BigInt(firstSample + at / size), !big);
    records.set(value, length + 8);
    length += 8 + size;
  }
  return records.slice(0, length);
}

/** The bytes that frames `from` up to `to`, counted from the first in the file, add to a field's file. */
export function writeFrames(field: RawField, from: number, to: number, layout: Layout = {}): Uint8Array<ArrayBuffer> {
  const { order = LITTLE_ENDIAN, encoding = 'none' } = layout;
  const numbers: (number | bigint)[] = [];
  const first = Math.round(from * field.rate);
  for (let sample = first; sample < Math.round(to * field.rate); sample++) {
    const value = field.value(sample);
    if (Array.isArray(value)) numbers.push(...value);
    else numbers.push(value);
  }
  if (encoding === 'text') return encodeText(field.type, numbers);
  const samples = encodeSamples(field.type, numbers, order);
  if (encoding === 'sie') return encodeRuns(samples, SAMPLE_TYPES[field.type].bytes, first, order);
  return encoding === 'gzip' ? new Uint8Array(gzipSync(samples, { mtime: 0 })) : samples;
}

export function textFile(path: string, lines: readonly string[]): SampleFile {
  return { path, bytes: new TextEncoder().encode(`${lines.join('\n')}\n`) };
}

export interface DirfileLayout extends Layout {
  folder: string;
  fields: readonly RawField[];
  frames: number;
  frameOffset?: number;
  /** Further lines of `format`, such as derived fields. */
  lines?: readonly string[];
}

/** `format` and then a file for each field. With 0 frames, it is a start for `writeFrames` to add to. */
export function writeDirfile({
  folder,
  fields,
  frames,
  frameOffset = 0,
  lines = [],
  ...layout
}: DirfileLayout): SampleFile[] {
  const { order = LITTLE_ENDIAN, encoding = 'none' } = layout;
  const format = textFile(`${folder}/format`, [
    '/VERSION 10',
    `/ENDIAN ${order.big ? 'big' : 'little'}${order.arm ? ' arm' : ''}`,
    `/ENCODING ${encoding}`,
    `/FRAMEOFFSET ${frameOffset}`,
    ...fields.map(({ name, type, rate }) => `${name} RAW ${type} ${rate}`),
    ...lines,
  ]);
  const fileOf = (field: RawField) => ({
    path: `${folder}/${field.name}${ENDINGS[encoding][0]}`,
    bytes: writeFrames(field, 0, frames, layout),
  });
  return [format, ...fields.map(fileOf)];
}
