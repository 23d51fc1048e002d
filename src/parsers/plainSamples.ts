import type { Samples } from '../model/samples';
import { INPUT_ADDRESS, kernelsAs, SAMPLES_ADDRESS, scratch, stage } from '../signal/kernels/runtime';
import { INPUT_BYTES } from '../signal/kernels/sizes';

const kernels = kernelsAs<{
  swapBytes(address: number, length: number, numberBytes: number): void;
  widen(count: number, numberBytes: number, signed: boolean): void;
}>();

/** How uncompressed samples are stored, and the part of the scratch that takes them. */
export interface NumberType<Values extends Samples = Samples> {
  bytes: number;
  values: Values;
  /** Set for integers that become a wider type. */
  narrow: 'signed' | 'unsigned' | undefined;
  read(view: DataView, at: number, little: boolean): number | bigint;
}

function numberType<Values extends Samples>(
  bytes: number,
  values: Values,
  read: NumberType['read'],
  narrow?: NumberType['narrow'],
): NumberType<Values> {
  return { bytes, values, narrow, read };
}

export const NUMBER_TYPES = {
  int8: numberType(1, scratch.int32, (view, at) => view.getInt8(at), 'signed'),
  uint8: numberType(1, scratch.int32, (view, at) => view.getUint8(at), 'unsigned'),
  int16: numberType(2, scratch.int32, (view, at, little) => view.getInt16(at, little), 'signed'),
  uint16: numberType(2, scratch.int32, (view, at, little) => view.getUint16(at, little), 'unsigned'),
  int32: numberType(4, scratch.int32, (view, at, little) => view.getInt32(at, little)),
  uint32: numberType(4, scratch.float64, (view, at, little) => view.getUint32(at, little), 'unsigned'),
  int64: numberType(8, scratch.int64, (view, at, little) => view.getBigInt64(at, little)),
  uint64: numberType(8, scratch.uint64, (view, at, little) => view.getBigUint64(at, little)),
  float32: numberType(4, scratch.float32, (view, at, little) => view.getFloat32(at, little)),
  float64: numberType(8, scratch.float64, (view, at, little) => view.getFloat64(at, little)),
};

/** Gives an array that starts with `count` samples from `bytes[at]` on. Use it before the next call or `await`. */
export function readSamples<Values extends Samples>(
  bytes: Uint8Array,
  at: number,
  count: number,
  type: NumberType<Values>,
  little: boolean,
): Values {
  const length = count * type.bytes;
  if (!kernels || length > INPUT_BYTES) return plainReadSamples(bytes, at, count, type, little);
  if (type.narrow) stage(bytes, at, at + length);
  else scratch.bytes.set(bytes.subarray(at, at + length));
  if (!little) kernels.swapBytes(type.narrow ? INPUT_ADDRESS : SAMPLES_ADDRESS, length, type.bytes);
  if (type.narrow) kernels.widen(count, type.bytes, type.narrow === 'signed');
  return type.values;
}

export function plainReadSamples<Values extends Samples>(
  bytes: Uint8Array,
  at: number,
  count: number,
  type: NumberType<Values>,
  little: boolean,
): Values {
  const Type = type.values.constructor as new (length: number) => Values;
  const values = count <= type.values.length ? type.values : new Type(count);
  if (little && !type.narrow) {
    new Uint8Array(values.buffer, values.byteOffset).set(bytes.subarray(at, at + count * type.bytes));
    return values;
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + at);
  for (let i = 0; i < count; i++) values[i] = type.read(view, i * type.bytes, little);
  return values;
}
