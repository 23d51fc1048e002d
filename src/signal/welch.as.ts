// A complex FFT in 32-bit floats, of which only the power is kept. It works in place and leaves its output in bit-reversed
// order. Its data are blocks of four real parts followed by their four imaginary parts.

const BLOCK: usize = 32;

/**
 * Takes `length` doubles less their straight line and times their weights as the real or imaginary parts at `to`. Gives
 * false if one is not finite.
 */
export function taperSegment(from: usize, length: i32, weights: usize, scale: f64, to: usize): bool {
  const end = from + <usize>length * 8;
  // Summing differences keeps a small signal on a large offset, and leaves a constant at exactly 0.
  const first = v128.load64_splat(from);
  const middle = <f64>(length - 1) / 2;
  const firstPlaces = f64x2(-middle, 1 - middle);
  const two = f64x2.splat(2);
  let sums = f64x2.splat(0);
  let moments = sums;
  let places = firstPlaces;
  for (let at = from; at < end; at += 32) {
    const early = f64x2.sub(v128.load(at), first);
    const late = f64x2.sub(v128.load(at, 16), first);
    const both = f64x2.add(early, late);
    sums = f64x2.add(sums, both);
    moments = f64x2.add(moments, f64x2.add(f64x2.mul(both, places), f64x2.add(late, late)));
    places = f64x2.add(places, f64x2.add(two, two));
  }
  const count = <f64>length;
  const mean = (f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)) / count;
  const slope =
    (12 * (f64x2.extract_lane(moments, 0) + f64x2.extract_lane(moments, 1))) / (count * (count * count - 1));
  if (!isFinite(mean + slope)) return false;

  const rise = f64x2.splat(2 * slope);
  const scales = f64x2.splat(scale);
  let line = f64x2.add(f64x2.splat(mean), f64x2.mul(firstPlaces, f64x2.splat(slope)));
  for (let at = from, weight = weights, into = to; at < end; at += 32, weight += 16, into += BLOCK) {
    const early = f64x2.mul(f64x2.sub(f64x2.sub(v128.load(at), first), line), scales);
    const late = f64x2.mul(f64x2.sub(f64x2.sub(v128.load(at, 16), first), f64x2.add(line, rise)), scales);
    const four = i64x2.shuffle(f32x4.demote_f64x2_zero(early), f32x4.demote_f64x2_zero(late), 0, 2);
    v128.store(into, f32x4.mul(four, v128.load(weight)));
    line = f64x2.add(line, f64x2.add(rise, rise));
  }
  return true;
}

/** Stores a block times the twiddle factors at `twiddle`. */
function storeTurned(at: usize, real: v128, imaginary: v128, twiddle: usize): void {
  const cos = v128.load(twiddle);
  const sin = v128.load(twiddle, 16);
  v128.store(at, f32x4.sub(f32x4.mul(real, cos), f32x4.mul(imaginary, sin)));
  v128.store(at, f32x4.add(f32x4.mul(real, sin), f32x4.mul(imaginary, cos)), 16);
}

function splitInTwo(data: usize, half: usize, twiddles: usize): void {
  for (let at = data, twiddle = twiddles; at < data + half; at += BLOCK, twiddle += BLOCK) {
    const real = v128.load(at);
    const imaginary = v128.load(at, 16);
    const laterReal = v128.load(at + half);
    const laterImaginary = v128.load(at + half, 16);
    v128.store(at, f32x4.add(real, laterReal));
    v128.store(at, f32x4.add(imaginary, laterImaginary), 16);
    inline.always(storeTurned(at + half, f32x4.sub(real, laterReal), f32x4.sub(imaginary, laterImaginary), twiddle));
  }
}

function splitInFour(data: usize, quarter: usize, twiddles: usize): void {
  for (let at = data, twiddle = twiddles; at < data + quarter; at += BLOCK, twiddle += 3 * BLOCK) {
    const second = at + quarter;
    const third = second + quarter;
    const fourth = third + quarter;
    const evenSumRe = f32x4.add(v128.load(at), v128.load(third));
    const evenDiffRe = f32x4.sub(v128.load(at), v128.load(third));
    const evenSumIm = f32x4.add(v128.load(at, 16), v128.load(third, 16));
    const evenDiffIm = f32x4.sub(v128.load(at, 16), v128.load(third, 16));
    const oddSumRe = f32x4.add(v128.load(second), v128.load(fourth));
    const oddDiffRe = f32x4.sub(v128.load(second), v128.load(fourth));
    const oddSumIm = f32x4.add(v128.load(second, 16), v128.load(fourth, 16));
    const oddDiffIm = f32x4.sub(v128.load(second, 16), v128.load(fourth, 16));
    v128.store(at, f32x4.add(evenSumRe, oddSumRe));
    v128.store(at, f32x4.add(evenSumIm, oddSumIm), 16);
    inline.always(storeTurned(second, f32x4.sub(evenSumRe, oddSumRe), f32x4.sub(evenSumIm, oddSumIm), twiddle + BLOCK));
    inline.always(storeTurned(third, f32x4.add(evenDiffRe, oddDiffIm), f32x4.sub(evenDiffIm, oddDiffRe), twiddle));
    inline.always(
      storeTurned(fourth, f32x4.sub(evenDiffRe, oddDiffIm), f32x4.add(evenDiffIm, oddDiffRe), twiddle + 2 * BLOCK),
    );
  }
}

function addSquares(sums: usize, real: v128, imaginary: v128): void {
  v128.store(sums, f32x4.add(v128.load(sums), f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary))));
}

/** Elements 0 and 1 of the block at `at` and of the next, in turn. `highPairs` gives elements 2 and 3. */
function lowPairs(at: usize): v128 {
  return f32x4.shuffle(v128.load(at), v128.load(at + BLOCK), 0, 4, 1, 5);
}

function highPairs(at: usize): v128 {
  return f32x4.shuffle(v128.load(at), v128.load(at + BLOCK), 2, 6, 3, 7);
}

/** The last step lies within each block, so four blocks are transposed. Their power stays transposed in `sums`. */
function finishFourBlocks(data: usize, sums: usize): void {
  const later = data + 2 * BLOCK;
  const sumRe = f32x4.add(inline.always(lowPairs(data)), inline.always(highPairs(data)));
  const diffRe = f32x4.sub(inline.always(lowPairs(data)), inline.always(highPairs(data)));
  const sumIm = f32x4.add(inline.always(lowPairs(data + 16)), inline.always(highPairs(data + 16)));
  const diffIm = f32x4.sub(inline.always(lowPairs(data + 16)), inline.always(highPairs(data + 16)));
  const laterSumRe = f32x4.add(inline.always(lowPairs(later)), inline.always(highPairs(later)));
  const laterDiffRe = f32x4.sub(inline.always(lowPairs(later)), inline.always(highPairs(later)));
  const laterSumIm = f32x4.add(inline.always(lowPairs(later + 16)), inline.always(highPairs(later + 16)));
  const laterDiffIm = f32x4.sub(inline.always(lowPairs(later + 16)), inline.always(highPairs(later + 16)));
  const evenSumRe = i64x2.shuffle(sumRe, laterSumRe, 0, 2);
  const oddSumRe = i64x2.shuffle(sumRe, laterSumRe, 1, 3);
  const evenSumIm = i64x2.shuffle(sumIm, laterSumIm, 0, 2);
  const oddSumIm = i64x2.shuffle(sumIm, laterSumIm, 1, 3);
  inline.always(addSquares(sums, f32x4.add(evenSumRe, oddSumRe), f32x4.add(evenSumIm, oddSumIm)));
  inline.always(addSquares(sums + 16, f32x4.sub(evenSumRe, oddSumRe), f32x4.sub(evenSumIm, oddSumIm)));
  const evenDiffRe = i64x2.shuffle(diffRe, laterDiffRe, 0, 2);
  const oddDiffRe = i64x2.shuffle(diffRe, laterDiffRe, 1, 3);
  const evenDiffIm = i64x2.shuffle(diffIm, laterDiffIm, 0, 2);
  const oddDiffIm = i64x2.shuffle(diffIm, laterDiffIm, 1, 3);
  inline.always(addSquares(sums + 32, f32x4.add(evenDiffRe, oddDiffIm), f32x4.sub(evenDiffIm, oddDiffRe)));
  inline.always(addSquares(sums + 48, f32x4.sub(evenDiffRe, oddDiffIm), f32x4.add(evenDiffIm, oddDiffRe)));
}

/** Parts of up to this many bytes fit the processor's nearest cache, and are worked step by step. */
const CACHED_BYTES: usize = 8192;

/**
 * Adds the power of the transform of `length` points to `sums`. Each step takes its twiddle factors from behind those of
 * the step before. A large transform is finished part by part, so that each part is still in the cache.
 */
export function addTransformPower(data: usize, length: i32, twiddles: usize, sums: usize): void {
  const bytes = <usize>length * 8;
  if (ctz(length) & 1) {
    splitInTwo(data, bytes / 2, twiddles);
    addTransformPower(data, length / 2, twiddles + bytes / 2, sums);
    addTransformPower(data + bytes / 2, length / 2, twiddles + bytes / 2, sums + bytes / 4);
  } else if (bytes > CACHED_BYTES) {
    splitInFour(data, bytes / 4, twiddles);
    for (let at: usize = 0; at < bytes; at += bytes / 4)
      addTransformPower(data + at, length / 4, twiddles + 3 * (bytes / 4), sums + at / 2);
  } else {
    for (let part = bytes, twiddle = twiddles; part > BLOCK; part /= 4, twiddle += 3 * part)
      for (let at = data; at < data + bytes; at += part) inline.always(splitInFour(at, part / 4, twiddle));
    for (let at: usize = 0; at < bytes; at += 4 * BLOCK) inline.always(finishFourBlocks(data + at, sums + at / 2));
  }
}
