import type { ByteWindow } from '../../io/byteWindow';
import { blankStart } from '../blankStart';
import type { DecodeRange } from '../format';
import { NUMBER_TYPES, type NumberType, readSamples } from '../plainSamples';
import type { Sink } from '../sink';
import type { Store } from './encodings/store';
import { type Notes, type Params, type Tail, trackOf } from './pieces';
import type { SampleType } from './sampleTypes';

/** Long blocks spare calls. A small file gets short ones, since its seek points can lie no closer than they do. */
const BLOCK_BYTES = { short: 16 * 1024, long: 64 * 1024 };
const LARGE_FILE_BYTES = 16e6;

const STORED_AS: Partial<Record<SampleType, NumberType>> = {
  UINT8: NUMBER_TYPES.uint8,
  INT8: NUMBER_TYPES.int8,
  UINT16: NUMBER_TYPES.uint16,
  INT16: NUMBER_TYPES.int16,
  UINT32: NUMBER_TYPES.uint32,
  INT32: NUMBER_TYPES.int32,
  UINT64: NUMBER_TYPES.uint64,
  INT64: NUMBER_TYPES.int64,
  FLOAT32: NUMBER_TYPES.float32,
  FLOAT64: NUMBER_TYPES.float64,
};

/** Whether a store's samples go from the file to the sink as they are, with nothing to compute. */
export function isPlain({ type, order }: Store): boolean {
  return type in STORED_AS && !(order.arm && type === 'FLOAT64');
}

/** Takes in the next bytes of a file, which lie at `offset`. */
export function extendTail(tail: Tail, bytes: Uint8Array, offset: number): void {
  const content = blankStart(bytes);
  if (content > 0) tail.contentTo = offset + content;
  tail.lastByte = bytes.at(-1) ?? tail.lastByte;
}

/** Decodes a RAW field whose store `isPlain` and not encoded. Most of a dirfile's bytes take this way. */
export async function decodeRaw(
  range: DecodeRange<Params>,
  store: Store,
  window: ByteWindow,
  sink: Sink,
): Promise<Notes> {
  const { code, expression, first } = range.params;
  const type = STORED_AS[store.type]!;
  const to = Math.ceil(range.to / type.bytes);
  let sample = Math.ceil(range.from / type.bytes);
  const track = sink.track(trackOf(code));
  track.record(0, expression.rate, first + sample);
  const tail = { contentTo: 0, lastByte: 0 };
  window.seek(sample * type.bytes);
  const blockBytes = BLOCK_BYTES[window.size > LARGE_FILE_BYTES ? 'long' : 'short'];
  while (sample < to) {
    const wanted = Math.min(blockBytes / type.bytes, to - sample);
    if (window.available < wanted * type.bytes) await window.need(wanted * type.bytes);
    const count = Math.min(wanted, Math.floor(window.available / type.bytes));
    if (count === 0) break;
    sink.mark(window.position);
    extendTail(tail, window.bytes.subarray(window.at, window.at + count * type.bytes), window.position);
    track.write(readSamples(window.bytes, window.at, count, type, !store.order.big), 0, count);
    window.at += count * type.bytes;
    sample += count;
  }
  return { end: first + sample, time: undefined, tail };
}
