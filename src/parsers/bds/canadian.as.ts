import { runningSums, splatLast } from '../../signal/kernels/lanes.as';
import { INPUT, SAMPLES } from '../../signal/kernels/memory.as';

/** For each even width: which bytes hold each of a group's four values, and the factor that moves it to the top. */
const RECIPE_BYTES = 32;
const FACTORS_AT = 16;
const RECIPES = memory.data(17 * RECIPE_BYTES, 16);

for (let width = 4; width <= 32; width += 2)
  for (let lane = 0; lane < 4; lane++) {
    const at = RECIPES + (width >> 1) * RECIPE_BYTES + 4 * lane;
    store<i32>(at, 0x00010203 + 0x01010101 * ((lane * width) >> 3));
    store<i32>(at, 1 << ((lane * width) & 7), FACTORS_AT);
  }

/** Works like `expandCanadian` in canadian.ts. */
export function expandCanadian(keys: i32): void {
  const keysEnd = INPUT + 2 * keys;
  let samples = i32x4.splat(bswap<i32>(load<i32>(keysEnd)));
  let slopes = i32x4.splat(0);
  let next = keysEnd + 4;
  let out = SAMPLES;
  for (let keyAt = INPUT; keyAt < keysEnd; keyAt += 2) {
    const key = ((<i32>load<u8>(keyAt)) << 8) | load<u8>(keyAt, 1);
    const wide = key >> 15;
    for (let shift = 12; shift >= 0; shift -= 3, out += 16) {
      const groupBytes = 2 + (((key >> shift) & 7) << wide);
      const recipe = RECIPES + groupBytes * RECIPE_BYTES;
      const tops = i32x4.mul(v128.swizzle(v128.load(next), v128.load(recipe)), v128.load(recipe, FACTORS_AT));
      const bends = inline.always(runningSums(i32x4.shr_s(tops, 32 - 2 * groupBytes)));
      const steps = i32x4.add(slopes, bends);
      const rises = inline.always(runningSums(steps));
      // Each value leads to the sample after its own.
      v128.store(out, i32x4.add(samples, i32x4.sub(rises, steps)));
      slopes = i32x4.add(slopes, splatLast(bends));
      samples = i32x4.add(samples, splatLast(rises));
      next += groupBytes;
    }
  }
}
