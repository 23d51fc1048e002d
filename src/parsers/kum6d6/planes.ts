import type { ByteWindow } from '../../io/byteWindow';
import { kernelsAs, scratch, stage } from '../../signal/kernels/runtime';
import { WORD_BYTES } from './frames';

const kernels = kernelsAs<{
  splitFrames(count: number, channels: number, firstSlot: number, planeSamples: number): number;
}>();

/** The kernel takes four frames at a time. */
const SLACK_FRAMES = 3;
/** Fits the processor's first cache. */
const MAX_STAGED_BYTES = 16 * 1024;
const NONE = new Int32Array(0);

type Frames = Pick<ByteWindow, 'bytes' | 'view' | 'at'>;

/** Sample frames, split by channel: channel `c` has its samples in `values` from `c × stride` on. */
export class Planes {
  values: Int32Array = NONE;
  stride = 0;
  frames = 0;
  #own: Int32Array = NONE;
  readonly #channels: number;

  constructor(channels: number, expectedFrames: number) {
    this.#channels = channels;
    this.stride = expectedFrames + SLACK_FRAMES;
  }

  /** Starts anew, in the scratch if that has room. */
  clear(): void {
    this.frames = 0;
    this.values = scratch.int32;
    if (this.#channels * this.stride > scratch.int32.length) this.keep();
  }

  /** Moves out of the scratch, which must be done before an `await`. */
  keep(): void {
    if (this.values !== scratch.int32) return;
    const length = this.#channels * this.stride;
    if (this.#own.length < length) this.#own = new Int32Array(length);
    this.#copyPlanes(this.values, this.stride, this.frames, this.#own, 0);
    this.values = this.#own;
  }

  /** Adds up to `most` frames, and none from the first that holds an odd word on. Gives how many. */
  take(source: Frames, most: number): number {
    if (this.frames + SLACK_FRAMES === this.stride) this.#grow();
    const frameBytes = this.#channels * WORD_BYTES;
    const count = Math.min(most, this.stride - SLACK_FRAMES - this.frames, Math.ceil(MAX_STAGED_BYTES / frameBytes));
    const taken = this.#split(source, count);
    this.frames += taken;
    return taken;
  }

  #split(source: Frames, count: number): number {
    const channels = this.#channels;
    if (!kernels) return plainSplitFrames(source, count, channels, this);
    stage(source.bytes, source.at, source.at + count * channels * WORD_BYTES);
    if (this.values === scratch.int32) return kernels.splitFrames(count, channels, this.frames, this.stride);
    const taken = kernels.splitFrames(count, channels, 0, count + SLACK_FRAMES);
    this.#copyPlanes(scratch.int32, count + SLACK_FRAMES, taken, this.values, this.frames);
    return taken;
  }

  #grow(): void {
    const { values, stride } = this;
    this.stride = 2 * stride;
    this.values = this.#own = new Int32Array(this.#channels * this.stride);
    this.#copyPlanes(values, stride, this.frames, this.values, 0);
  }

  #copyPlanes(source: Int32Array, sourceStride: number, count: number, target: Int32Array, firstSlot: number): void {
    for (let channel = 0; channel < this.#channels; channel++) {
      const from = channel * sourceStride;
      target.set(source.subarray(from, from + count), channel * this.stride + firstSlot);
    }
  }
}

/** Writes frames behind those that `planes` holds, up to the first with an odd word. Gives how many. */
export function plainSplitFrames(
  { view, at: from }: Frames,
  count: number,
  channels: number,
  { values, stride, frames }: Pick<Planes, 'values' | 'stride' | 'frames'>,
): number {
  const planesEnd = channels * stride;
  let at = from;
  for (let i = 0; i < count; i++) {
    let bits = 0;
    for (let slot = frames + i; slot < planesEnd; slot += stride) {
      const sample = view.getInt32(at);
      values[slot] = sample;
      bits |= sample;
      at += WORD_BYTES;
    }
    if (bits & 1) return i;
  }
  return count;
}
