import { swapWords } from '../../signal/kernels/lanes.as';
import { INPUT, SAMPLES } from '../../signal/kernels/memory.as';

function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 0, 4, 1, 5);
}

function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 2, 6, 3, 7);
}

/** Stores four frames of up to four channels, and gives the OR of each frame's samples. */
function transpose(at: usize, frameBytes: usize, channels: i32, out: usize, planeBytes: usize): v128 {
  const first = swapWords(v128.load(at));
  const second = swapWords(v128.load(at + frameBytes));
  const third = swapWords(v128.load(at + 2 * frameBytes));
  const fourth = swapWords(v128.load(at + 3 * frameBytes));
  let odds = zipLow(first, third);
  let evens = zipLow(second, fourth);
  let bits = zipLow(odds, evens);
  v128.store(out, bits);
  if (channels > 1) {
    v128.store(out + planeBytes, zipHigh(odds, evens));
    bits = v128.or(bits, zipHigh(odds, evens));
  }
  if (channels > 2) {
    odds = zipHigh(first, third);
    evens = zipHigh(second, fourth);
    v128.store(out + 2 * planeBytes, zipLow(odds, evens));
    bits = v128.or(bits, zipLow(odds, evens));
  }
  if (channels > 3) {
    v128.store(out + 3 * planeBytes, zipHigh(odds, evens));
    bits = v128.or(bits, zipHigh(odds, evens));
  }
  return bits;
}

/** Works like `plainSplitFrames` in planes.ts. It writes up to three samples more to each plane. */
export function splitFrames(count: i32, channels: i32, firstSlot: i32, planeSamples: i32): i32 {
  const frameBytes: usize = 4 * channels;
  const planeBytes: usize = 4 * planeSamples;
  let at = INPUT;
  let out = SAMPLES + 4 * firstSlot;
  for (let frame = 0; frame < count; frame += 4, at += 4 * frameBytes, out += 16) {
    let bits = inline.always(transpose(at, frameBytes, channels, out, planeBytes));
    for (let channel = 4; channel < channels; channel += 4) {
      const plane = out + channel * planeBytes;
      bits = v128.or(
        bits,
        inline.always(transpose(at + 4 * channel, frameBytes, channels - channel, plane, planeBytes)),
      );
    }
    const oddFrames = i32x4.bitmask(i32x4.shl(bits, 31));
    if (oddFrames !== 0) return min(count, frame + ctz(oddFrames));
  }
  return count;
}
