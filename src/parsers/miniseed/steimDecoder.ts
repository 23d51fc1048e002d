import { FRAME_BYTES } from './layout';

/** The last word is unpacked whole, so the output needs this much room beyond the count. */
export const STEIM_SLACK = 7;
export const MAX_SAMPLES_PER_FRAME = 15 * 7;
export const ILLEGAL_WORD = -1;

/**
 * Both decoders take `frames` frames from `at` on, and give how many samples they wrote: `count` or a few more, fewer
 * if the frames ran out, or `ILLEGAL_WORD`. They sum from 0, and `anchor` then moves the first frame into place. That
 * discards the first difference without a test for each word.
 */
function anchor(out: Int32Array, written: number, firstSample: number): number {
  const shift = (firstSample - out[0]!) | 0;
  for (let i = 0; i < written; i++) out[i] = out[i]! + shift;
  return out[written - 1]!;
}

export function decodeSteim1(
  view: DataView,
  at: number,
  frames: number,
  little: boolean,
  count: number,
  out: Int32Array,
): number {
  let n = 0;
  let x = 0;
  for (let frame = at; frame < at + frames * FRAME_BYTES && n < count; frame += FRAME_BYTES) {
    const codes = view.getInt32(frame, little);
    const anchored = n > 0;
    for (let i = frame === at ? 3 : 1; i < 16 && n < count; i++) {
      const code = (codes >>> (30 - 2 * i)) & 3;
      if (code === 1) {
        const word = view.getInt32(frame + 4 * i);
        out[n] = x = (x + (word >> 24)) | 0;
        out[n + 1] = x = (x + ((word << 8) >> 24)) | 0;
        out[n + 2] = x = (x + ((word << 16) >> 24)) | 0;
        out[n + 3] = x = (x + ((word << 24) >> 24)) | 0;
        n += 4;
      } else if (code === 2) {
        out[n] = x = (x + view.getInt16(frame + 4 * i, little)) | 0;
        out[n + 1] = x = (x + view.getInt16(frame + 4 * i + 2, little)) | 0;
        n += 2;
      } else if (code === 3) out[n++] = x = (x + view.getInt32(frame + 4 * i, little)) | 0;
    }
    if (!anchored && n > 0) x = anchor(out, n, view.getInt32(at + 4, little));
  }
  return n;
}

export function decodeSteim2(
  view: DataView,
  at: number,
  frames: number,
  little: boolean,
  count: number,
  out: Int32Array,
): number {
  let n = 0;
  let x = 0;
  for (let frame = at; frame < at + frames * FRAME_BYTES && n < count; frame += FRAME_BYTES) {
    const codes = view.getInt32(frame, little);
    const anchored = n > 0;
    for (let i = frame === at ? 3 : 1; i < 16 && n < count; i++) {
      const code = (codes >>> (30 - 2 * i)) & 3;
      if (code === 0) continue;
      // Differences of a byte each stay in file order.
      const word = little && code !== 1 ? view.getInt32(frame + 4 * i, true) : view.getInt32(frame + 4 * i);
      switch (code === 1 ? 0 : 4 * code + (word >>> 30)) {
        case 0:
          out[n] = x = (x + (word >> 24)) | 0;
          out[n + 1] = x = (x + ((word << 8) >> 24)) | 0;
          out[n + 2] = x = (x + ((word << 16) >> 24)) | 0;
          out[n + 3] = x = (x + ((word << 24) >> 24)) | 0;
          n += 4;
          break;
        case 0b10_01:
          out[n++] = x = (x + ((word << 2) >> 2)) | 0;
          break;
        case 0b10_10:
          out[n] = x = (x + ((word << 2) >> 17)) | 0;
          out[n + 1] = x = (x + ((word << 17) >> 17)) | 0;
          n += 2;
          break;
        case 0b10_11:
          out[n] = x = (x + ((word << 2) >> 22)) | 0;
          out[n + 1] = x = (x + ((word << 12) >> 22)) | 0;
          out[n + 2] = x = (x + ((word << 22) >> 22)) | 0;
          n += 3;
          break;
        case 0b11_00:
          for (let shift = 2; shift < 32; shift += 6) out[n++] = x = (x + ((word << shift) >> 26)) | 0;
          break;
        case 0b11_01:
          for (let shift = 2; shift < 32; shift += 5) out[n++] = x = (x + ((word << shift) >> 27)) | 0;
          break;
        case 0b11_10:
          for (let shift = 4; shift < 32; shift += 4) out[n++] = x = (x + ((word << shift) >> 28)) | 0;
          break;
        default:
          return ILLEGAL_WORD;
      }
    }
    if (!anchored && n > 0) x = anchor(out, n, view.getInt32(at + 4, little));
  }
  return n;
}
