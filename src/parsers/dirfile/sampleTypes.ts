import type { Samples } from '../../model/samples';
import { viewOf } from '../../io/bytes';

/** `bytes` is the size of a sample, and `word` that of each number in it. */
export const SAMPLE_TYPES = {
  UINT8: { bytes: 1, word: 1, kind: 'integer', array: Uint8Array },
  INT8: { bytes: 1, word: 1, kind: 'integer', array: Int8Array },
  UINT16: { bytes: 2, word: 2, kind: 'integer', array: Uint16Array },
  INT16: { bytes: 2, word: 2, kind: 'integer', array: Int16Array },
  UINT32: { bytes: 4, word: 4, kind: 'integer', array: Uint32Array },
  INT32: { bytes: 4, word: 4, kind: 'integer', array: Int32Array },
  UINT64: { bytes: 8, word: 8, kind: 'integer', array: BigUint64Array },
  INT64: { bytes: 8, word: 8, kind: 'integer', array: BigInt64Array },
  FLOAT32: { bytes: 4, word: 4, kind: 'real', array: Float32Array },
  FLOAT64: { bytes: 8, word: 8, kind: 'real', array: Float64Array },
  COMPLEX64: { bytes: 8, word: 4, kind: 'complex', array: Float32Array },
  COMPLEX128: { bytes: 16, word: 8, kind: 'complex', array: Float64Array },
} as const;

export type SampleType = keyof typeof SAMPLE_TYPES;

export interface ByteOrder {
  big: boolean;
  /** The halves of each double are swapped. */
  arm: boolean;
}

export const LITTLE_ENDIAN: ByteOrder = { big: false, arm: false };

const OTHER_NAMES = new Map<string, SampleType>([
  ['FLOAT', 'FLOAT32'],
  ['DOUBLE', 'FLOAT64'],
  ['c', 'UINT8'],
  ['u', 'UINT16'],
  ['s', 'INT16'],
  ['U', 'UINT32'],
  ['i', 'INT32'],
  ['S', 'INT32'],
  ['f', 'FLOAT32'],
  ['d', 'FLOAT64'],
]);

export function sampleTypeNamed(name: string): SampleType | undefined {
  return Object.hasOwn(SAMPLE_TYPES, name) ? (name as SampleType) : OTHER_NAMES.get(name);
}

/** Turns a file's byte order into little-endian, which typed arrays have wherever browsers run, or back. In place. */
export function reorder(bytes: Uint8Array, type: SampleType, { big, arm }: ByteOrder): void {
  const { word, kind } = SAMPLE_TYPES[type];
  const view = viewOf(bytes);
  if (big && word === 2) for (let at = 0; at < bytes.length; at += 2) view.setUint16(at, view.getUint16(at), true);
  if (big && word >= 4) for (let at = 0; at < bytes.length; at += 4) view.setInt32(at, view.getInt32(at), true);
  if (word === 8 && big !== (arm && kind !== 'integer')) swapHalves(view);
}

function swapHalves(view: DataView): void {
  for (let at = 0; at < view.byteLength; at += 8) {
    const first = view.getInt32(at, true);
    view.setInt32(at, view.getInt32(at + 4, true), true);
    view.setInt32(at + 4, first, true);
  }
}

/** The numbers in whole samples; real and imaginary parts alternate. It takes `bytes` over. */
export function numbersIn(bytes: Uint8Array<ArrayBuffer>, type: SampleType, order: ByteOrder): Samples {
  const { word, array } = SAMPLE_TYPES[type];
  const aligned = bytes.byteOffset % word === 0 ? bytes : bytes.slice();
  reorder(aligned, type, order);
  const numbers = new array(aligned.buffer, aligned.byteOffset, aligned.length / word);
  if (numbers instanceof Uint32Array) return new Float64Array(numbers);
  return word < 4 ? new Int32Array(numbers as ArrayLike<number>) : (numbers as Samples);
}

/** Stores one number, little-endian. Integer types round it, and wrap what does not fit. */
export function putNumber(view: DataView, at: number, type: SampleType, value: number | bigint): void {
  const { word, kind } = SAMPLE_TYPES[type];
  if (kind !== 'integer') {
    if (word === 4) view.setFloat32(at, Number(value), true);
    else view.setFloat64(at, Number(value), true);
    return;
  }
  const whole = typeof value === 'bigint' ? value : Math.sign(value) * Math.round(Math.abs(value));
  if (word === 8) view.setBigInt64(at, BigInt(whole), true);
  else if (word === 4) view.setInt32(at, Number(whole), true);
  else if (word === 2) view.setInt16(at, Number(whole), true);
  else view.setInt8(at, Number(whole));
}
