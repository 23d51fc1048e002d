import { INPUT, RESULTS, SAMPLES } from '../../signal/kernels/memory.as';

/** Four big-endian samples of three bytes. */
function widenSamples(bytes: v128): v128 {
  return i32x4.shr_s(i8x16.shuffle(bytes, bytes, 2, 2, 1, 0, 5, 5, 4, 3, 8, 8, 7, 6, 11, 11, 10, 9), 8);
}

/** Works like `plainUnpackFrames` in nativeFrames.ts. The OR of the footers is the first result. */
export function unpackNativeFrames(most: i32, counterBits: i32): i32 {
  const first = load<i32>(INPUT, 60);
  let footers = 0;
  let frames = 0;
  for (let at = INPUT, out = SAMPLES; frames < most; frames++, at += 64, out += 80) {
    const footer = load<i32>(at, 60);
    if ((footer ^ (first + frames)) & counterBits) break;
    footers |= footer;
    v128.store(out, widenSamples(v128.load(at)));
    v128.store(out, widenSamples(v128.load(at, 12)), 16);
    v128.store(out, widenSamples(v128.load(at, 24)), 32);
    v128.store(out, widenSamples(v128.load(at, 36)), 48);
    v128.store(out, widenSamples(v128.load(at, 48)), 64);
  }
  store<f64>(RESULTS, footers);
  return frames;
}
