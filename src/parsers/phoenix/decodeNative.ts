import type { ByteWindow } from '../../io/byteWindow';
import { SECOND_US } from '../../model/time';
import { scratch } from '../../signal/kernels/runtime';
import type { Sink, TrackWriter } from '../sink';
import { FRAME_BYTES, type Header, originalSequence, SAMPLES_PER_FRAME } from './header';
import { COUNTER_RANGE, FOOTER_AT, unpackFrames } from './nativeFrames';
import type { Notes } from './notes';

const SATURATION_BITS = 0x7000_0000;
const FARTHEST_S = 3600;
const BATCH_FRAMES = 256;

/** The frame with which a file should open. */
function expectedFrame(header: Header): number {
  return (originalSequence(header) * header.periodS * header.rateHz) / SAMPLES_PER_FRAME;
}

/** The time of frame 0, which lies before the id of a recording that was cut. */
function originUs({ recordingId, periodS, cut }: Header): number {
  return (recordingId - (cut?.files ?? 0) * periodS) * SECOND_US;
}

/** Counted from the recording's start: the counter, plus the wraps that bring it nearest the file's place. */
export function frameNumber(footer: number, header: Header): number {
  const counter = footer & (COUNTER_RANGE - 1);
  return counter + Math.round((expectedFrame(header) - counter) / COUNTER_RANGE) * COUNTER_RANGE;
}

export function frameTimeUs(header: Header, frame: number): number {
  return originUs(header) + (frame * SAMPLES_PER_FRAME * SECOND_US) / header.rateHz;
}

function isBlank(bytes: Uint8Array, at: number): boolean {
  const fill = bytes[at];
  return (fill === 0 || fill === 0xff) && bytes.subarray(at, at + FRAME_BYTES).every((byte) => byte === fill);
}

/** Reads the frames of a `.bin` file. */
export class NativeDecoder {
  #last: number;
  /** Where the frames that are being skipped began. */
  #skippingFrom: number | undefined;

  constructor(
    readonly header: Header,
    readonly notes: Notes,
    readonly sink: Sink,
    readonly track: TrackWriter,
    after = -1,
  ) {
    this.#last = after;
  }

  async decode(window: ByteWindow, to: number): Promise<void> {
    while (window.position < to && (window.available >= FRAME_BYTES || (await window.need(FRAME_BYTES)))) {
      const number = frameNumber(window.view.getUint32(window.at + FOOTER_AT, true), this.header);
      if (this.#isSound(number, window)) {
        this.#begin(number, window.position);
        const room = Math.min(window.available / FRAME_BYTES, Math.ceil((to - window.position) / FRAME_BYTES));
        this.#takeFrames(window, number, Math.min(BATCH_FRAMES, Math.floor(room)));
      } else {
        this.#skippingFrom ??= window.position;
        window.at += FRAME_BYTES;
      }
    }
    this.#endSkip(window.position, undefined);
    if (window.position < to && window.available > 0)
      this.notes.faults.push({ kind: 'part-frame', offset: window.position, length: window.available });
    const { first, last } = this.notes;
    if (first !== undefined && last !== undefined) this.notes.span = this.#span(first, last + 1);
  }

  #isSound(number: number, { bytes, at }: ByteWindow): boolean {
    if (number <= this.#last || Math.abs(number - expectedFrame(this.header)) > this.#farthest) return false;
    // Near a wrap of the counter, an erased sector looks like a jump ahead.
    return (
      number === Math.max(this.#last + 1, this.notes.last === undefined ? expectedFrame(this.header) : 0) ||
      !isBlank(bytes, at)
    );
  }

  get #farthest(): number {
    return (FARTHEST_S * this.header.rateHz) / SAMPLES_PER_FRAME;
  }

  #begin(number: number, offset: number): void {
    const { notes, header } = this;
    this.sink.mark(offset, number - 1);
    this.track.record(originUs(header), header.rateHz, number * SAMPLES_PER_FRAME);
    const skipped = this.#endSkip(offset, number);
    const frames = number - (notes.last ?? number) - 1 - skipped;
    if (frames > 0)
      notes.faults.push({
        kind: 'lost-frames',
        offset,
        length: FRAME_BYTES,
        frames,
        span: this.#span(number - frames, number),
      });
    notes.first ??= number;
  }

  /** Gives the number of frames that were skipped. */
  #endSkip(offset: number, next: number | undefined): number {
    const from = this.#skippingFrom;
    if (from === undefined) return 0;
    this.#skippingFrom = undefined;
    const frames = (offset - from) / FRAME_BYTES;
    const start = this.notes.last === undefined ? expectedFrame(this.header) : this.notes.last + 1;
    const span = this.#span(start, Math.max(start, next ?? start + frames));
    this.notes.faults.push({ kind: 'bad-frames', offset: from, length: offset - from, frames, span });
    return frames;
  }

  /** Takes frames for as long as they count on from `first`. */
  #takeFrames(window: ByteWindow, first: number, most: number): void {
    const limit = Math.min(most, Math.floor(expectedFrame(this.header) + this.#farthest - first) + 1);
    const { frames, footerBits } = unpackFrames(window, limit);
    if (footerBits & SATURATION_BITS)
      for (let i = 0, at = window.at + FOOTER_AT; i < frames; i++, at += FRAME_BYTES)
        if (window.view.getInt32(at, true) & SATURATION_BITS) this.#noteSaturated(first + i);
    window.at += frames * FRAME_BYTES;
    this.track.write(scratch.int32, 0, frames * SAMPLES_PER_FRAME);
    this.notes.samples += frames * SAMPLES_PER_FRAME;
    this.notes.last = this.#last = first + frames - 1;
  }

  #noteSaturated(frame: number): void {
    const saturated = (this.notes.saturated ??= { frames: 0, span: this.#span(frame, frame) });
    saturated.frames += 1;
    saturated.span.end = frameTimeUs(this.header, frame + 1);
  }

  #span(from: number, to: number) {
    return { start: frameTimeUs(this.header, from), end: frameTimeUs(this.header, to) };
  }
}
