import { runningSums, splatLast } from '../../signal/kernels/lanes.as';
import { INPUT, SAMPLES } from '../../signal/kernels/memory.as';

/**
 * A recipe unpacks one kind of word without a branch: order its bytes, multiply eight copies so that each has one
 * difference at the top, and shift them down. Each version and byte order has 16, by the word's code and top two bits.
 */
const RECIPE_BYTES = 64;
const FACTORS_AT = 16;
const SHIFT_AT = 48;
const WRITTEN_AT = 52;
const RECIPES = memory.data(4 * 16 * RECIPE_BYTES, 16);

const BIG_ENDIAN = 0x00010203;
const LITTLE_ENDIAN = 0x03020100;
const LITTLE_SHORTS = 0x01000302;
/** An illegal word claims this many differences, which ends the loop. */
const ILLEGAL = 1 << 24;

function recipesOf(steim2: bool, little: bool): usize {
  return RECIPES + (2 * i32(steim2) + i32(little)) * 16 * RECIPE_BYTES;
}

function setRecipe(recipe: usize, order: i32, differences: i32, bits: i32): void {
  v128.store(recipe, i32x4.splat(order));
  for (let i = 0; i < 8; i++) store<i32>(recipe + 4 * i, 1 << (32 - (differences - i) * bits), FACTORS_AT);
  store<i32>(recipe, 32 - bits, SHIFT_AT);
  store<i32>(recipe, 4 * differences, WRITTEN_AT);
}

function setRecipes(little: bool): void {
  const order = little ? LITTLE_ENDIAN : BIG_ENDIAN;
  const steim1 = recipesOf(false, little);
  const steim2 = recipesOf(true, little);
  for (let top = 0; top < 4; top++) {
    setRecipe(steim1 + (4 + top) * RECIPE_BYTES, BIG_ENDIAN, 4, 8);
    setRecipe(steim1 + (8 + top) * RECIPE_BYTES, little ? LITTLE_SHORTS : BIG_ENDIAN, 2, 16);
    setRecipe(steim1 + (12 + top) * RECIPE_BYTES, order, 1, 32);
    setRecipe(steim2 + (4 + top) * RECIPE_BYTES, BIG_ENDIAN, 4, 8);
    setRecipe(steim2 + (8 + top) * RECIPE_BYTES, order, top === 0 ? ILLEGAL : top, 30 / max(top, 1));
    setRecipe(steim2 + (12 + top) * RECIPE_BYTES, order, top === 3 ? ILLEGAL : 5 + top, 6 - top);
  }
}

setRecipes(false);
setRecipes(true);

/** Gives the end of the differences. */
function unpackDifferences(frames: i32, count: i32, recipes: usize, little: bool): usize {
  const topByte: usize = little ? 3 : 0;
  const inputEnd = INPUT + 64 * frames;
  const enough = SAMPLES + 4 * count;
  let out = SAMPLES;
  for (let frame = INPUT, skipped = 3; frame < inputEnd; frame += 64, skipped = 1) {
    let codes = (little ? load<u32>(frame) : bswap<u32>(load<u32>(frame))) << (2 * skipped);
    for (let at = frame + 4 * skipped; at < frame + 64; at += 4, codes <<= 2) {
      if (out >= enough) return out;
      const recipe = recipes + ((codes >>> 30) << 8) + (<u32>load<u8>(at + topByte) & 0xc0);
      const word = v128.swizzle(v128.load32_splat(at), v128.load(recipe));
      const shift = load<i32>(recipe, SHIFT_AT);
      v128.store(out, i32x4.shr_s(i32x4.mul(word, v128.load(recipe, FACTORS_AT)), shift));
      v128.store(out, i32x4.shr_s(i32x4.mul(word, v128.load(recipe, FACTORS_AT + 16)), shift), 16);
      out += load<u32>(recipe, WRITTEN_AT);
    }
  }
  return out;
}

/** Works like the decoders in steimDecoder.ts. */
export function decodeSteim(frames: i32, count: i32, steim2: bool, little: bool): i32 {
  const end = unpackDifferences(frames, count, recipesOf(steim2, little), little);
  const written = i32(end - SAMPLES) >> 2;
  if (written >= ILLEGAL) return -1;
  // The first sample is stated, and takes the place of the first difference.
  store<i32>(SAMPLES, little ? load<i32>(INPUT, 4) : bswap<i32>(load<i32>(INPUT, 4)));
  let before = i32x4.splat(0);
  for (let at = SAMPLES; at < end; at += 16) {
    const sums = inline.always(runningSums(v128.load(at)));
    v128.store(at, i32x4.add(before, sums));
    before = i32x4.add(before, splatLast(sums));
  }
  return written;
}
