import type { NumberSamples } from '../../model/samples';
import { scratch } from '../../signal/kernels/runtime';
import { NUMBER_TYPES, type NumberType, readSamples } from '../plainSamples';
import type { Header, Held } from './header';
import { Encoding, FRAME_BYTES, HEADER_2_BYTES, SAMPLE_BYTES } from './layout';
import { decodeSteim } from './recordKernels';
import { paddingStart } from './signature';
import { ILLEGAL_WORD, MAX_SAMPLES_PER_FRAME, STEIM_SLACK } from './steimDecoder';

/** Why a record's data cannot be read, as the end of a sentence about that record. */
export const PAYLOAD_FAULTS = {
  short: 'holds fewer samples than its header says',
  illegal: 'holds an illegal Steim word',
  offset: 'has an impossible data offset',
  rate: 'has an impossible sample rate',
} as const;

export type PayloadFault = keyof typeof PAYLOAD_FAULTS;

/**
 * `suspect` samples do not end in the value that the Steim frames promise. `empty` records have no series.
 * `mislabelled` ones claim to be text, but have a sample rate and binary data.
 */
export type Payload = 'samples' | 'suspect' | 'text' | 'mislabelled' | 'empty' | 'unsupported' | PayloadFault;

export function isPayloadFault(payload: Payload): payload is PayloadFault {
  return payload === 'short' || payload === 'illegal' || payload === 'offset' || payload === 'rate';
}

function numberTypeOf(encoding: number): NumberType<NumberSamples> {
  if (encoding === Encoding.int32) return NUMBER_TYPES.int32;
  if (encoding === Encoding.int16) return NUMBER_TYPES.int16;
  return encoding === Encoding.float32 ? NUMBER_TYPES.float32 : NUMBER_TYPES.float64;
}

/** Text has fewer control characters than this, apart from line ends and padding. Samples have many more. */
const MAX_CONTROL_SHARE = 0.05;

function isBinary({ dataAt, count, length }: Header, { bytes, at }: Held): boolean {
  const from = at + dataAt;
  const data = bytes.subarray(from, paddingStart(bytes, from, Math.min(from + count, at + length)));
  const controls = data.filter((byte) => byte < 9 || (byte > 13 && byte < 32) || byte === 0xff);
  return controls.length > MAX_CONTROL_SHARE * data.length;
}

/** Unpacks the data of records that are held whole. */
export class Unpacker {
  /** The last record's samples, first in the array. The memory is shared: use them before the next `await`. */
  values: NumberSamples = scratch.int32;

  unpack(header: Header, held: Held): Payload {
    const { encoding, count, rateHz, dataAt } = header;
    const dataBytes = header.length - dataAt;
    const sampleBytes = SAMPLE_BYTES[encoding];
    const known = sampleBytes !== undefined || encoding === Encoding.steim1 || encoding === Encoding.steim2;
    // Opaque data has a length but no count.
    if (!known && (count > 0 || (dataAt > 0 && dataBytes > 0))) return 'unsupported';
    if (count === 0 || (rateHz === 0 && encoding !== Encoding.text)) return 'empty';
    if (dataBytes < 0 || (header.version === 2 && dataAt < HEADER_2_BYTES)) return 'offset';
    if (encoding === Encoding.text && header.hasPossibleRate && isBinary(header, held)) return 'mislabelled';
    if (sampleBytes !== undefined && count * sampleBytes > dataBytes) return 'short';
    if (encoding === Encoding.text) return 'text';
    if (!header.hasPossibleRate) return 'rate';
    if (sampleBytes === undefined) return this.#unpackSteim(header, held, held.at + dataAt, dataBytes);
    this.values = readSamples(held.bytes, held.at + dataAt, count, numberTypeOf(encoding), header.dataLittle);
    return 'samples';
  }

  #unpackSteim(header: Header, held: Held, at: number, dataBytes: number): Payload {
    const { count, dataLittle } = header;
    const frames = Math.floor(dataBytes / FRAME_BYTES);
    if (count > frames * MAX_SAMPLES_PER_FRAME) return 'short';
    const out = count + STEIM_SLACK <= scratch.int32.length ? scratch.int32 : new Int32Array(count + STEIM_SLACK);
    const written = decodeSteim(held, at, frames, header, out);
    if (written < count) return written === ILLEGAL_WORD ? 'illegal' : 'short';
    this.values = out;
    return out[count - 1] === held.view.getInt32(at + 8, dataLittle) ? 'samples' : 'suspect';
  }
}
