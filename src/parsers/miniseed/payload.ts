import type { NumberSamples } from '../../model/samples';
import type { Header, Held } from './header';
import { Encoding, FRAME_BYTES, HEADER_2_BYTES, SAMPLE_BYTES } from './layout';
import { decodeSteim1, decodeSteim2, ILLEGAL_WORD, MOST_SAMPLES_PER_FRAME, STEIM_SLACK } from './steimDecoder';

/** Why a record's data cannot be read, as the end of a sentence about that record. */
export const PAYLOAD_FAULTS = {
  short: 'holds fewer samples than its header says',
  illegal: 'holds an illegal Steim word',
  offset: 'has an impossible data offset',
  rate: 'has an impossible sample rate',
} as const;

export type PayloadFault = keyof typeof PAYLOAD_FAULTS;

/** `suspect` samples do not end in the value that the Steim frames promise. `empty` records have no series. */
export type Payload = 'samples' | 'suspect' | 'text' | 'empty' | 'unsupported' | PayloadFault;

export function isPayloadFault(payload: Payload): payload is PayloadFault {
  return payload === 'short' || payload === 'illegal' || payload === 'offset' || payload === 'rate';
}

/** Enough for any version 2 record. Longer ones get memory of their own, which is not kept. */
const SCRATCH_SAMPLES = 65_535 + STEIM_SLACK;
const scratch = new ArrayBuffer(8 * SCRATCH_SAMPLES);
const [int32s, float32s, float64s] = [new Int32Array(scratch), new Float32Array(scratch), new Float64Array(scratch)];

function integers(count: number): Int32Array {
  return count <= SCRATCH_SAMPLES ? int32s : new Int32Array(count);
}

function readPlain(view: DataView, at: number, { encoding, count, dataLittle }: Header): NumberSamples {
  if (encoding === Encoding.float32) {
    const out = count <= SCRATCH_SAMPLES ? float32s : new Float32Array(count);
    for (let i = 0; i < count; i++) out[i] = view.getFloat32(at + 4 * i, dataLittle);
    return out;
  }
  if (encoding === Encoding.float64) {
    const out = count <= SCRATCH_SAMPLES ? float64s : new Float64Array(count);
    for (let i = 0; i < count; i++) out[i] = view.getFloat64(at + 8 * i, dataLittle);
    return out;
  }
  const out = integers(count);
  if (encoding === Encoding.int16) for (let i = 0; i < count; i++) out[i] = view.getInt16(at + 2 * i, dataLittle);
  else for (let i = 0; i < count; i++) out[i] = view.getInt32(at + 4 * i, dataLittle);
  return out;
}

/** Unpacks the data of records that are held whole. */
export class Unpacker {
  /** The last record's samples, first in the array. The memory is shared: use them before the next `await`. */
  values: NumberSamples = int32s;

  unpack(header: Header, { view, at }: Held): Payload {
    const { encoding, count, rateHz, dataAt } = header;
    const dataBytes = header.length - dataAt;
    const sampleBytes = SAMPLE_BYTES[encoding];
    const known = sampleBytes !== undefined || encoding === Encoding.steim1 || encoding === Encoding.steim2;
    // Opaque data has a length but no count.
    if (!known && (count > 0 || (dataAt > 0 && dataBytes > 0))) return 'unsupported';
    if (count === 0 || (rateHz === 0 && encoding !== Encoding.text)) return 'empty';
    if (dataBytes < 0 || (header.version === 2 && dataAt < HEADER_2_BYTES)) return 'offset';
    if (sampleBytes !== undefined && count * sampleBytes > dataBytes) return 'short';
    if (encoding === Encoding.text) return 'text';
    if (!header.hasPossibleRate) return 'rate';
    if (sampleBytes === undefined) return this.#unpackSteim(header, view, at + dataAt, dataBytes);
    this.values = readPlain(view, at + dataAt, header);
    return 'samples';
  }

  #unpackSteim({ encoding, count, dataLittle }: Header, view: DataView, at: number, dataBytes: number): Payload {
    const frames = Math.floor(dataBytes / FRAME_BYTES);
    if (count > frames * MOST_SAMPLES_PER_FRAME) return 'short';
    const out = integers(count + STEIM_SLACK);
    const written =
      encoding === Encoding.steim1
        ? decodeSteim1(view, at, frames, dataLittle, count, out)
        : decodeSteim2(view, at, frames, dataLittle, count, out);
    if (written < count) return written === ILLEGAL_WORD ? 'illegal' : 'short';
    this.values = out;
    return out[count - 1] === view.getInt32(at + 8, dataLittle) ? 'samples' : 'suspect';
  }
}
