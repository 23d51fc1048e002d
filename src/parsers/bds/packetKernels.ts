import { kernelsAs, scratch, stage } from '../../signal/kernels/runtime';
import { INPUT_BYTES } from '../../signal/kernels/sizes';
import { expandCanadian, VALUES_PER_KEY } from './canadian';
import { type Checksum, checksumHolds, FIELD_END, METHODS } from './checksum';
import { AT } from './header';
import type { PacketStream } from './stream';

type Update = (state: number, from: number, to: number) => number;

const kernels = kernelsAs<
  Record<'sumBytes' | 'sumWords' | 'xorWords' | 'adler32' | 'advanceCrc32', Update> & {
    clearInputWord(at: number): void;
    expandCanadian(keys: number): void;
  }
>();

const UPDATES = kernels && {
  sumBytes: kernels.sumBytes,
  sumWords: kernels.sumWords,
  xorWords: kernels.xorWords,
  adler32: kernels.adler32,
  crc32: (state: number, from: number, to: number) => ~kernels.advanceCrc32(~state, from, to),
};

export type Packets = Pick<PacketStream, 'bytes' | 'view'>;

/** What `checksumHolds` says, faster. */
export function isIntact(checksum: Checksum, { bytes, view }: Packets, at: number, length: number): boolean {
  if (!kernels || !UPDATES || length > INPUT_BYTES) return checksumHolds(checksum, view, at, length);
  const { sum, first, sign, zeroed } = METHODS[checksum];
  const update = UPDATES[sum];
  stage(bytes, at, at + length);
  kernels.clearInputWord(AT.checksum);
  const state = update(update(first, 0, AT.checksum), zeroed ? AT.checksum : FIELD_END, length);
  return (sign * state) >>> 0 === view.getUint32(at + AT.checksum, true);
}

/** Restores the compressed series from `at` to `end`. Use the array before the next call or `await`. */
export function expandSeries({ bytes, view }: Packets, at: number, end: number, count: number): Int32Array {
  const room = count + VALUES_PER_KEY;
  const samples = room <= scratch.int32.length ? scratch.int32 : new Int32Array(room);
  if (kernels && samples === scratch.int32 && end - at <= INPUT_BYTES) {
    stage(bytes, at, end);
    kernels.expandCanadian(Math.ceil(count / VALUES_PER_KEY));
  } else expandCanadian(view, at, count, samples);
  return samples;
}
