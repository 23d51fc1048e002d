import { sumOfLanes, xorOfLanes } from '../../signal/kernels/lanes.as';
import { RESULTS, SAMPLES } from '../../signal/kernels/memory.as';

/** Works like `plainDigestWords` in words.ts, on a multiple of four words. The results are in the order of its fields. */
export function digestWords(count: i32): void {
  const first = v128.load32_splat(SAMPLES);
  const valueBits = i32x4.splat(~1);
  const highest = i32x4.splat(i32.MAX_VALUE);
  let checksums = i32x4.splat(0);
  let changedBits = checksums;
  let clipped = checksums;
  for (let at = SAMPLES; at < SAMPLES + 4 * count; at += 16) {
    const words = v128.load(at);
    checksums = v128.xor(checksums, words);
    changedBits = v128.or(changedBits, v128.xor(words, first));
    // Inverting the negative words makes the lowest the highest.
    clipped = i32x4.sub(clipped, i32x4.eq(v128.xor(words, i32x4.shr_s(words, 31)), highest));
    v128.store(at, v128.and(words, valueBits));
  }
  store<f64>(RESULTS, xorOfLanes(checksums));
  store<f64>(RESULTS, sumOfLanes(clipped), 8);
  store<f64>(RESULTS, i32(v128.any_true(v128.and(changedBits, valueBits))), 16);
}
