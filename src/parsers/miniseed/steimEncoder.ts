import { FRAME_BYTES } from './layout';

/** Zeroed memory for frames. */
export interface FrameSpace {
  view: DataView;
  at: number;
  frames: number;
  little: boolean;
}

export interface Packed {
  samples: number;
  frames: number;
}

/** By the number of differences in a Steim2 word: the bits of each, the word's code, and its own top bits. */
const BITS_2 = Uint8Array.of(0, 30, 15, 10, 8, 6, 5, 4);
const CODES_2 = Uint8Array.of(0, 2, 2, 2, 1, 3, 3, 3);
const TOP_BITS_2 = Uint8Array.of(0, 1, 2, 3, 0, 0, 1, 2);

/** How many of the differences from `values[from]` on fit one Steim2 word; 0 if the first needs over 30 bits. */
function fitSteim2(values: Int32Array, from: number, to: number, previous: number): number {
  const most = Math.min(7, to - from);
  let last = previous;
  let magnitudes = 0;
  for (let taken = 0; taken < most; taken++) {
    const value = values[from + taken]!;
    const difference = (value - last) | 0;
    // A difference that wrapped at 32 bits only looks small.
    if (((value ^ last) & (value ^ difference)) < 0) return taken;
    magnitudes |= difference ^ (difference >> 31);
    if (magnitudes >> (BITS_2[taken + 1]! - 1) !== 0) return taken;
    last = value;
  }
  return most;
}

/** How many fit one Steim1 word: 4, 2 or 1. The widest may wrap, as the decoder's sum does. */
function fitSteim1(values: Int32Array, from: number, to: number, previous: number): number {
  let last = previous;
  let magnitudes = 0;
  let fit = 1;
  for (let taken = 1; taken <= 4 && from + taken <= to; taken++) {
    const difference = (values[from + taken - 1]! - last) | 0;
    magnitudes |= difference ^ (difference >> 31);
    last = values[from + taken - 1]!;
    if (taken === 2 && magnitudes < 0x8000) fit = 2;
    if (taken === 4 && magnitudes < 0x80) fit = 4;
  }
  return fit;
}

function packDifferences(values: Int32Array, from: number, count: number, previous: number, bits: number): number {
  const mask = -1 >>> (32 - bits);
  let last = previous;
  let word = 0;
  for (let i = from; i < from + count; i++) {
    word = (word << bits) | ((values[i]! - last) & mask);
    last = values[i]!;
  }
  return word;
}

/**
 * Packs as many of `values[from]` up to `values[to]` as the frames hold, at least one, with the most differences that
 * fit in each word. `previous` is the sample before them. Gives undefined if a difference is too wide for Steim2; the
 * frames are then no longer zero.
 */
export function encodeSteim(
  steim: 1 | 2,
  values: Int32Array,
  from: number,
  to: number,
  previous: number,
  { view, at, frames, little }: FrameSpace,
): Packed | undefined {
  let next = from;
  let last = previous;
  let frame = 0;
  for (; frame < frames && next < to; frame++) {
    const start = at + frame * FRAME_BYTES;
    let codes = 0;
    for (let i = frame === 0 ? 3 : 1; i < 16 && next < to; i++) {
      const count = steim === 2 ? fitSteim2(values, next, to, last) : fitSteim1(values, next, to, last);
      if (count === 0) return undefined;
      let word = packDifferences(values, next, count, last, steim === 2 ? BITS_2[count]! : 32 / count);
      // In little-endian data, differences of one or two whole bytes stay in file order.
      if (steim === 2) word |= TOP_BITS_2[count]! << 30;
      else if (little && count === 2) word = (word << 16) | (word >>> 16);
      view.setInt32(start + 4 * i, word, little && count !== 4);
      codes |= (steim === 2 ? CODES_2[count]! : 3 - (count >> 1)) << (30 - 2 * i);
      next += count;
      last = values[next - 1]!;
    }
    view.setInt32(start, codes, little);
  }
  view.setInt32(at + 4, values[from]!, little);
  view.setInt32(at + 8, last, little);
  return { samples: next - from, frames: frame };
}
