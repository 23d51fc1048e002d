import { swapWords } from '../signal/kernels/lanes.as';
import { INPUT, SAMPLES } from '../signal/kernels/memory.as';

function swapShorts(shorts: v128): v128 {
  return i8x16.shuffle(shorts, shorts, 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14);
}

function swapLongs(longs: v128): v128 {
  return i8x16.shuffle(longs, longs, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
}

/** Reverses the bytes of each number, in place. */
export function swapBytes(address: usize, length: i32, numberBytes: i32): void {
  const end = address + length;
  if (numberBytes === 2) for (let at = address; at < end; at += 16) v128.store(at, swapShorts(v128.load(at)));
  if (numberBytes === 4) for (let at = address; at < end; at += 16) v128.store(at, swapWords(v128.load(at)));
  if (numberBytes === 8) for (let at = address; at < end; at += 16) v128.store(at, swapLongs(v128.load(at)));
}

function widenAll<T>(count: i32): void {
  for (let i: usize = 0; i < <usize>count; i += 4) {
    if (sizeof<T>() === 1) {
      const shorts = v128.load_ext<T>(INPUT + i);
      v128.store(SAMPLES + 4 * i, i32x4.extend_low_i16x8_s(shorts));
    } else if (sizeof<T>() === 2) v128.store(SAMPLES + 4 * i, v128.load_ext<T>(INPUT + 2 * i));
    else {
      v128.store(SAMPLES + 8 * i, f64x2.convert_low_i32x4_u(v128.load64_zero(INPUT + 4 * i)));
      v128.store(SAMPLES + 8 * i, f64x2.convert_low_i32x4_u(v128.load64_zero(INPUT + 4 * i, 8)), 16);
    }
  }
}

/** Makes Int32 of narrower integers, and Float64 of Uint32. */
export function widen(count: i32, numberBytes: i32, signed: bool): void {
  if (numberBytes === 4) widenAll<u32>(count);
  else if (numberBytes === 2 && signed) widenAll<i16>(count);
  else if (numberBytes === 2) widenAll<u16>(count);
  else if (signed) widenAll<i8>(count);
  else widenAll<u8>(count);
}
