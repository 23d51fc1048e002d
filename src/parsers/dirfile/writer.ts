import { viewOf } from '../../io/bytes';
import type { SampleFile } from '../format';
import { LITTLE_ENDIAN, putNumber, reorder, SAMPLE_TYPES, type SampleType } from './sampleTypes';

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

export function encodeSamples(type: SampleType, numbers: Numbers, order = LITTLE_ENDIAN): Uint8Array<ArrayBuffer> {
  const { word } = SAMPLE_TYPES[type];
  const bytes = new Uint8Array(numbers.length * word);
  const view = viewOf(bytes);
  for (let i = 0; i < numbers.length; i++) putNumber(view, i * word, type, numbers[i]!);
  reorder(bytes, type, order);
  return bytes;
}

export function textFile(path: string, lines: readonly string[]): SampleFile {
  return { path, bytes: new TextEncoder().encode(`${lines.join('\n')}\n`) };
}
