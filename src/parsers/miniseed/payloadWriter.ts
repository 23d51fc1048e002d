import type { NumberSamples } from '../../model/samples';
import { viewOf } from '../../io/bytes';
import { Encoding, FRAME_BYTES, SAMPLE_BYTES } from './layout';
import { packSteim } from './steimPacker';

export type EncodingCode = (typeof Encoding)[keyof typeof Encoding];

/** What one record is to hold, as far as there is room. Steim needs an `Int32Array`, and text its bytes. */
export interface Run {
  values: NumberSamples | Uint8Array;
  from: number;
  to: number;
  /** The sample before `from` in the same unbroken series, if there is one. */
  previous?: number;
}

export interface WrittenPayload {
  /** Int32 where Steim2 was asked for and a difference does not fit. */
  encoding: EncodingCode;
  samples: number;
  bytes: number;
}

function writePlain(space: Uint8Array, encoding: EncodingCode, little: boolean, run: Run): WrittenPayload {
  const { values, from, to } = run;
  const view = viewOf(space);
  const size = SAMPLE_BYTES[encoding]!;
  const samples = Math.min(to - from, Math.floor(space.length / size));
  if (encoding === Encoding.int32) for (let i = 0; i < samples; i++) view.setInt32(4 * i, values[from + i]!, little);
  else if (encoding === Encoding.int16)
    for (let i = 0; i < samples; i++) view.setInt16(2 * i, values[from + i]!, little);
  else if (encoding === Encoding.float32)
    for (let i = 0; i < samples; i++) view.setFloat32(4 * i, values[from + i]!, little);
  else if (encoding === Encoding.float64)
    for (let i = 0; i < samples; i++) view.setFloat64(8 * i, values[from + i]!, little);
  else space.set(values.subarray(from, from + samples));
  return { encoding, samples, bytes: samples * size };
}

/** Fills zeroed `space`. `little` orders plain samples, and `steimLittle` frames: in version 3 they differ. */
export function writePayload(
  space: Uint8Array,
  encoding: EncodingCode,
  run: Run,
  little: boolean,
  steimLittle = little,
): WrittenPayload {
  if (run.to <= run.from) return { encoding, samples: 0, bytes: 0 };
  if (encoding !== Encoding.steim1 && encoding !== Encoding.steim2) return writePlain(space, encoding, little, run);
  const { values, from, to, previous = values[from]! } = run;
  if (!(values instanceof Int32Array)) throw new TypeError('Steim holds 32-bit integers only.');
  const frames = { view: viewOf(space), at: 0, frames: Math.floor(space.length / FRAME_BYTES), little: steimLittle };
  const packed = packSteim(encoding === Encoding.steim1 ? 1 : 2, values, from, to, previous, frames);
  if (packed) return { encoding, samples: packed.samples, bytes: packed.frames * FRAME_BYTES };
  return writePlain(space.fill(0), Encoding.int32, little, run);
}
