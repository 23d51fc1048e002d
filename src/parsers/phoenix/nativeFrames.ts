import type { ByteWindow } from '../../io/byteWindow';
import { kernelsAs, results, scratch, stage } from '../../signal/kernels/runtime';
import { FRAME_BYTES } from './header';

export const COUNTER_RANGE = 2 ** 28;
export const FOOTER_AT = 60;

const kernels = kernelsAs<{ unpackNativeFrames(most: number, counterBits: number): number }>();

type Frames = Pick<ByteWindow, 'bytes' | 'view' | 'at'>;

export interface Unpacked {
  frames: number;
  /** The OR of their footers. */
  footerBits: number;
}

/** Unpacks up to `most` frames into the scratch, for as long as they count on from the first. */
export function unpackFrames(source: Frames, most: number): Unpacked {
  if (!kernels) return plainUnpackFrames(source, most);
  stage(source.bytes, source.at, source.at + most * FRAME_BYTES);
  return { frames: kernels.unpackNativeFrames(most, COUNTER_RANGE - 1), footerBits: results[0]! };
}

export function plainUnpackFrames({ view, at: from }: Frames, most: number): Unpacked {
  const samples = scratch.int32;
  const first = view.getInt32(from + FOOTER_AT, true);
  let footerBits = 0;
  let frames = 0;
  for (let at = from, out = 0; frames < most; frames++, at += FRAME_BYTES) {
    const footer = view.getInt32(at + FOOTER_AT, true);
    if (((footer ^ (first + frames)) & (COUNTER_RANGE - 1)) !== 0) break;
    footerBits |= footer;
    // Each sample is the top three bytes of a big-endian word.
    for (let sample = at; sample < at + FOOTER_AT; sample += 3) samples[out++] = view.getInt32(sample) >> 8;
  }
  return { frames, footerBits };
}
