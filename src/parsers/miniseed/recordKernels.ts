import { kernelsAs, scratch, stage } from '../../signal/kernels/runtime';
import { INPUT_BYTES } from '../../signal/kernels/sizes';
import { recordCrc } from './crc';
import type { Header, Held } from './header';
import { CRC_AT, Encoding, FRAME_BYTES } from './layout';
import { decodeSteim1, decodeSteim2 } from './steimDecoder';

const kernels = kernelsAs<{
  decodeSteim(frames: number, count: number, steim2: boolean, little: boolean): number;
  advanceCrc32c(state: number, from: number, to: number): number;
  clearInputWord(at: number): void;
}>();

/** What `decodeSteim1` or `decodeSteim2` does, and faster if `out` is the scratch. */
export function decodeSteim(
  { bytes, view }: Held,
  at: number,
  frames: number,
  { encoding, dataLittle: little, count }: Pick<Header, 'encoding' | 'dataLittle' | 'count'>,
  out: Int32Array,
): number {
  const steim2 = encoding === Encoding.steim2;
  const length = frames * FRAME_BYTES;
  if (!kernels || out !== scratch.int32 || length > INPUT_BYTES)
    return (steim2 ? decodeSteim2 : decodeSteim1)(view, at, frames, little, count, out);
  stage(bytes, at, at + length);
  return kernels.decodeSteim(frames, count, steim2, little);
}

/** Whether the version 3 record at `at` holds its own CRC. */
export function crcHolds({ bytes, view, at }: Held, length: number): boolean {
  const stated = view.getUint32(at + CRC_AT, true);
  if (!kernels || length > INPUT_BYTES) return recordCrc(view, at, length) === stated;
  stage(bytes, at, at + length);
  kernels.clearInputWord(CRC_AT);
  return ~kernels.advanceCrc32c(-1, 0, length) >>> 0 === stated;
}
