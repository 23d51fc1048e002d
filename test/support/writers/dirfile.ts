/** Dirfiles in any byte order, and in each encoding that can be appended to. */

import { gzipSync } from 'fflate';
import { viewOf } from '../../../src/io/bytes';
import { ENDINGS } from '../../../src/parsers/dirfile/encodings/store';
import { type ByteOrder, LITTLE_ENDIAN, SAMPLE_TYPES, type SampleType } from '../../../src/parsers/dirfile/sampleTypes';
import { encodeSamples, type Numbers, type RawField, textFile } from '../../../src/parsers/dirfile/writer';
import type { SampleFile } from '../../../src/parsers/format';

export interface Layout {
  order?: ByteOrder;
  /** Each of these can be appended to, so a large file can be written piece by piece. */
  encoding?: 'none' | 'gzip' | 'text' | 'sie';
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
