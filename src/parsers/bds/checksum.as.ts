import { sumOfLanes, xorOfLanes } from '../../signal/kernels/lanes.as';
import { INPUT } from '../../signal/kernels/memory.as';

// Each takes a running checksum over the input from `from` to `to`, like its namesake in checksum.ts.

/** The vector at `at`, with zeros from `end` on. */
function lastVector(at: usize, end: usize): v128 {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.and(v128.load(at), i8x16.lt_s(places, i8x16.splat(<i8>(end - at))));
}

function sumsOfFour(bytes: v128): v128 {
  return i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_u(bytes));
}

export function sumBytes(state: i32, from: usize, to: usize): i32 {
  let sums = i32x4.splat(0);
  let at = INPUT + from;
  for (; at + 16 <= INPUT + to; at += 16) sums = i32x4.add(sums, sumsOfFour(v128.load(at)));
  return state + sumOfLanes(i32x4.add(sums, sumsOfFour(lastVector(at, INPUT + to))));
}

export function sumWords(state: i32, from: usize, to: usize): i32 {
  let sums = i32x4.splat(0);
  let at = INPUT + from;
  for (; at + 16 <= INPUT + to; at += 16) sums = i32x4.add(sums, v128.load(at));
  return state + sumOfLanes(i32x4.add(sums, lastVector(at, INPUT + to)));
}

export function xorWords(state: i32, from: usize, to: usize): i32 {
  let sums = i32x4.splat(0);
  let at = INPUT + from;
  for (; at + 16 <= INPUT + to; at += 16) sums = v128.xor(sums, v128.load(at));
  return state ^ xorOfLanes(v128.xor(sums, lastVector(at, INPUT + to)));
}

const ADLER_MODULUS: u32 = 65521;
/** Over this many bytes both sums stay below 2^32. */
const ADLER_STRETCH_BYTES = 4096;

export function adler32(state: u32, from: usize, to: usize): u32 {
  let low = state & 0xffff;
  let high = state >>> 16;
  let at = INPUT + from;
  while (at < INPUT + to) {
    const stop = min(INPUT + to, at + ADLER_STRETCH_BYTES);
    let lows = i32x4(low, 0, 0, 0);
    let highs = i32x4(high, 0, 0, 0);
    for (; at + 16 <= stop; at += 16) {
      // A byte adds to `high` once for itself and once for each byte after it.
      const early = i32x4.dot_i16x8_s(v128.load8x8_u(at), i16x8(16, 15, 14, 13, 12, 11, 10, 9));
      const late = i32x4.dot_i16x8_s(v128.load8x8_u(at, 8), i16x8(8, 7, 6, 5, 4, 3, 2, 1));
      highs = i32x4.add(highs, i32x4.add(i32x4.shl(lows, 4), i32x4.add(early, late)));
      lows = i32x4.add(lows, sumsOfFour(v128.load(at)));
    }
    low = sumOfLanes(lows);
    high = sumOfLanes(highs);
    for (; at < stop; at++) {
      low += load<u8>(at);
      high += low;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return (high << 16) | low;
}
