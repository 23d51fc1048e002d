import { viewOf } from '../../../src/io/bytes';
import { FRAME_BYTES, type Header, HEADER_BYTES, SAMPLES_PER_FRAME } from '../../../src/parsers/phoenix/header';
import { writeHeader } from '../../../src/parsers/phoenix/writer';

/** `counts` holds 20 samples a frame. Frames count on from the file's place, unless `frameOf` says otherwise. */
export function writeNative(
  header: Header,
  counts: ArrayLike<number>,
  frameOf: (index: number) => { number?: number; saturation?: number } = () => ({}),
): Uint8Array<ArrayBuffer> {
  const frames = counts.length / SAMPLES_PER_FRAME;
  const bytes = writeHeader(header, frames * FRAME_BYTES);
  const view = viewOf(bytes);
  const first = (header.sequence * header.periodS * header.rateHz) / SAMPLES_PER_FRAME;
  for (let frame = 0; frame < frames; frame++) {
    const at = HEADER_BYTES + frame * FRAME_BYTES;
    for (let i = 0; i < SAMPLES_PER_FRAME; i++) view.setInt32(at + 3 * i, counts[frame * SAMPLES_PER_FRAME + i]! << 8);
    const { number = first + frame, saturation = 0 } = frameOf(frame);
    view.setUint32(at + 60, (number % 2 ** 28) + saturation * 2 ** 28, true);
  }
  return bytes;
}
