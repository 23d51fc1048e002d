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

/** Of the group whose code lies `shift` bits up in its key. */
function bytesOfGroup(key: i32, shift: i32): usize {
  return 2 + (((key >> shift) & 7) << (key >> 15));
}

function valuesAt(at: usize, groupBytes: usize): v128 {
  const recipe = RECIPES + groupBytes * RECIPE_BYTES;
  const tops = i32x4.mul(v128.swizzle(v128.load(at), v128.load(recipe)), v128.load(recipe, FACTORS_AT));
  return i32x4.shr_s(tops, 32 - 2 * <i32>groupBytes);
}

/** Works like `expandCanadian` in canadian.ts, and writes one sample more. */
export function expandCanadian(keys: i32): void {
  const keysEnd = INPUT + 2 * keys;
  let samples = i32x4.splat(bswap<i32>(load<i32>(keysEnd)));
  let slopes = i32x4.splat(0);
  let next = keysEnd + 4;
  v128.store(SAMPLES, samples);
  // Each value leads to the sample after its own.
  let out = SAMPLES + 4;
  for (let keyAt = INPUT; keyAt < keysEnd; keyAt += 2) {
    const key = ((<i32>load<u8>(keyAt)) << 8) | load<u8>(keyAt, 1);
    for (let shift = 12; shift >= 0; shift -= 3, out += 16) {
      const groupBytes = inline.always(bytesOfGroup(key, shift));
      slopes = i32x4.add(splatLast(slopes), inline.always(runningSums(inline.always(valuesAt(next, groupBytes)))));
      samples = i32x4.add(splatLast(samples), inline.always(runningSums(slopes)));
      v128.store(out, samples);
      next += groupBytes;
    }
  }
}
