import { INPUT_ADDRESS, kernelsAs, results, scratch } from '../../signal/kernels/runtime';
import { FRAME_BYTES } from './layout';
import { encodeSteim } from './steimEncoder';

const kernels = kernelsAs<{ packSteim2(count: number, frames: number): number }>();

/** The kernel's tables have room for this many frames. */
const MAX_FRAMES = 128;
const MAX_SAMPLES_A_FRAME = 15 * 7;

const input = kernels && new Int32Array(scratch.int32.buffer, INPUT_ADDRESS, 1 + MAX_FRAMES * MAX_SAMPLES_A_FRAME);
const packed = new Uint8Array(results.buffer, results.byteOffset, MAX_FRAMES * FRAME_BYTES);

/** What `encodeSteim` does, and faster for big-endian Steim2. It overwrites the scratch. */
export const packSteim: typeof encodeSteim = (steim, values, from, to, previous, space) => {
  const { view, at, frames, little } = space;
  if (!kernels || !input || steim === 1 || little || frames > MAX_FRAMES)
    return encodeSteim(steim, values, from, to, previous, space);
  const count = Math.min(to - from, frames * MAX_SAMPLES_A_FRAME);
  input[0] = previous;
  input.set(values.subarray(from, from + count), 1);
  const outcome = kernels.packSteim2(count, frames);
  if (outcome < 0) return undefined;
  const used = outcome >> 16;
  new Uint8Array(view.buffer, view.byteOffset + at).set(packed.subarray(0, used * FRAME_BYTES));
  return { samples: outcome & 0xffff, frames: used };
};
