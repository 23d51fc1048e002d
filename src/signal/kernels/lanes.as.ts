export function swapWords(words: v128): v128 {
  return i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

/** Each lane plus those before it. */
export function runningSums(lanes: v128): v128 {
  const pairs = i32x4.add(lanes, i64x2.shl(lanes, 32));
  return i32x4.add(pairs, v128.swizzle(pairs, i32x4(-1, -1, 0x07060504, 0x07060504)));
}

export function splatLast(lanes: v128): v128 {
  return v128.shuffle<i32>(lanes, lanes, 3, 3, 3, 3);
}

export function swapHalves(lanes: v128): v128 {
  return v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1);
}

export function swapNeighbours(lanes: v128): v128 {
  return v128.shuffle<i32>(lanes, lanes, 1, 0, 3, 2);
}

export function sumOfLanes(lanes: v128): i32 {
  const halves = i32x4.add(lanes, swapHalves(lanes));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

export function xorOfLanes(lanes: v128): i32 {
  const halves = v128.xor(lanes, swapHalves(lanes));
  return i32x4.extract_lane(halves, 0) ^ i32x4.extract_lane(halves, 1);
}
