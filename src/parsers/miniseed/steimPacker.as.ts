import { sumOfLanes, swapWords } from '../../signal/kernels/lanes.as';
import { INPUT, RESULTS, SAMPLES } from '../../signal/kernels/memory.as';

/** For each sample: its difference, the fullest word that could hold that, and how many fit a word from there on. */
const DIFFERENCES = SAMPLES;
const ROOMS = SAMPLES + 64 * 1024;
const FITS = ROOMS + 17 * 1024;
/** Samples are judged as far as the packing has come, this many at a time. */
const BATCH = 256;
const MAX_IN_A_FRAME = 15 * 7;

/** By the number of differences in a word: eight factors that put each in its place, their mask, top bits and code. */
const SHAPE_BYTES = 64;
const MASK_AT = 32;
const TOP_AT = 48;
const CODE_AT = 52;
const SHAPES = memory.data(8 * SHAPE_BYTES, 16);

for (let count = 1; count <= 7; count++) {
  const shape = SHAPES + count * SHAPE_BYTES;
  const bits = count === 4 ? 8 : 30 / count;
  for (let i = 0; i < count; i++) store<i32>(shape + 4 * i, 1 << ((count - 1 - i) * bits));
  v128.store(shape, i32x4.splat((1 << bits) - 1), MASK_AT);
  store<i32>(shape, (count < 4 ? count : max(0, count - 5)) << 30, TOP_AT);
  store<i32>(shape, count < 4 ? 2 : count === 4 ? 1 : 3, CODE_AT);
}

/** Stores four differences and gives their sizes in eighths. One that no word holds is negative. */
function differ(sample: i32): v128 {
  const last = v128.load(INPUT + 4 * sample);
  const value = v128.load(INPUT + 4 * sample, 4);
  const difference = i32x4.sub(value, last);
  v128.store(DIFFERENCES + 4 * sample, difference);
  // The sign is that of the true difference, so one that wrapped at 32 bits comes out huge.
  const size = i32x4.shr_u(v128.xor(difference, i32x4.gt_s(last, value)), 3);
  return v128.or(size, i32x4.gt_s(size, i32x4.splat((1 << 26) - 1)));
}

/** The fullest word that could hold each of 16 differences, from 7 down to 0. */
function roomsOf(sample: i32): v128 {
  const low = i16x8.narrow_i32x4_s(inline.always(differ(sample)), inline.always(differ(sample + 4)));
  const high = i16x8.narrow_i32x4_s(inline.always(differ(sample + 8)), inline.always(differ(sample + 12)));
  const fine = i8x16.narrow_i16x8_s(low, high);
  const coarse = i8x16.narrow_i16x8_s(i16x8.shr_s(low, 6), i16x8.shr_s(high, 6));
  // Below 8, 16, 32 and 128 by the table, past which a swizzle gives 0; then below 512 and 16384.
  const small = v128.swizzle(i8x16(4, 3, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1), fine);
  const large = i8x16.add(i8x16.eq(coarse, i8x16.splat(0)), i8x16.lt_s(coarse, i8x16.splat(32)));
  return v128.andnot(i8x16.sub(i8x16.add(small, i8x16.splat(1)), large), i8x16.lt_s(fine, i8x16.splat(0)));
}

/** Works out the fits of a batch. No word reaches past `count`. */
function judge(from: i32, count: i32): void {
  for (let i = from; i <= from + BATCH; i += 16) v128.store(ROOMS + i, inline.always(roomsOf(i)));
  v128.store(ROOMS + count, i32x4.splat(0));
  for (let i = from; i < from + BATCH; i += 16) {
    let least = v128.load(ROOMS + i);
    let fit = i8x16.neg(i8x16.gt_s(least, i8x16.splat(0)));
    least = i8x16.min_s(least, v128.load(ROOMS + i, 1));
    fit = i8x16.sub(fit, i8x16.gt_s(least, i8x16.splat(1)));
    least = i8x16.min_s(least, v128.load(ROOMS + i, 2));
    fit = i8x16.sub(fit, i8x16.gt_s(least, i8x16.splat(2)));
    least = i8x16.min_s(least, v128.load(ROOMS + i, 3));
    fit = i8x16.sub(fit, i8x16.gt_s(least, i8x16.splat(3)));
    least = i8x16.min_s(least, v128.load(ROOMS + i, 4));
    fit = i8x16.sub(fit, i8x16.gt_s(least, i8x16.splat(4)));
    least = i8x16.min_s(least, v128.load(ROOMS + i, 5));
    fit = i8x16.sub(fit, i8x16.gt_s(least, i8x16.splat(5)));
    least = i8x16.min_s(least, v128.load(ROOMS + i, 6));
    v128.store(FITS + i, i8x16.sub(fit, i8x16.gt_s(least, i8x16.splat(6))));
  }
}

/**
 * Works like `encodeSteim` for big-endian Steim2. The input is the sample before and `count` more; frames go to the
 * results. Gives the frames used times 65536 plus the samples taken, or -1.
 */
export function packSteim2(count: i32, frames: i32): i32 {
  let next = 0;
  let judged = 0;
  let frame = 0;
  for (; frame < frames && next < count; frame++) {
    if (judged < next + MAX_IN_A_FRAME) {
      judge(judged, count);
      judged += BATCH;
    }
    const start = RESULTS + 64 * frame;
    let codes = 0;
    for (let i = frame === 0 ? 3 : 1; i < 16; i++) {
      // Behind the last sample nothing fits, which gives the empty word.
      const fit = <i32>load<u8>(FITS + next);
      if (fit === 0 && next < count) return -1;
      const shape = SHAPES + fit * SHAPE_BYTES;
      const mask = v128.load(shape, MASK_AT);
      const low = i32x4.mul(v128.and(v128.load(DIFFERENCES + 4 * next), mask), v128.load(shape));
      const high = i32x4.mul(v128.and(v128.load(DIFFERENCES + 4 * next, 16), mask), v128.load(shape, 16));
      store<i32>(start + 4 * i, inline.always(sumOfLanes(i32x4.add(low, high))) | load<i32>(shape, TOP_AT));
      codes = (codes << 2) | load<i32>(shape, CODE_AT);
      next += fit;
    }
    store<i32>(start, codes);
  }
  store<i32>(RESULTS, load<i32>(INPUT, 4), 4);
  store<i32>(RESULTS, load<i32>(INPUT + 4 * next), 8);
  for (let at = RESULTS; at < RESULTS + 64 * frame; at += 16) v128.store(at, inline.always(swapWords(v128.load(at))));
  return (frame << 16) | next;
}
