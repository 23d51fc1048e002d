import type { ByteWindow } from '../../io/byteWindow';
import { DAY_US, SECOND_US, type Span, unite } from '../../model/time';
import { NUMBER_TYPES, readSamples } from '../plainSamples';
import type { Sink, TrackWriter } from '../sink';
import { findErased, MIN_ZERO_BYTES, SAMPLE_BYTES, skipRun } from './erased';
import { type Header, HEADER_BYTES, originalSequence, periodStartUs, SEGMENT_HEADER_BYTES } from './header';
import type { Hints, Notes } from './notes';

const BATCH_SAMPLES = 16 * 1024;
const ZEROS = new Float32Array(BATCH_SAMPLES);
const MIN_HELD_BYTES = 2 * MIN_ZERO_BYTES;
const MAX_SEGMENT_SAMPLES = 2 ** 31;

export interface Segment {
  /** Of its sub-header. */
  offset: number;
  stamp: number;
  count: number;
}

export function segmentAt(view: DataView, at: number, offset: number): Segment {
  return { offset, stamp: view.getUint32(at, true), count: view.getUint32(at + 4, true) };
}

export function segmentEnd({ offset, count }: Segment): number {
  return offset + SEGMENT_HEADER_BYTES + count * SAMPLE_BYTES;
}

/** An erased sector of FF passes the other tests, and would put a burst in the year 2106. */
export function isSoundSegment({ stamp, count }: Segment, header: Header, previousStamp: number): boolean {
  const latestUs = periodStartUs(header, header.sequence + 1) + DAY_US;
  // A cut may name a time in the middle of its first file.
  const earliest = header.recordingId - (header.cut ? header.periodS : 0);
  return (
    count > 0 &&
    count < MAX_SEGMENT_SAMPLES &&
    stamp >= earliest &&
    stamp > previousStamp &&
    stamp * SECOND_US <= latestUs
  );
}

/** The filters take the recording's first second to fill, so only the first file starts late. */
export function continuousStartUs(header: Header): number {
  return periodStartUs(header) + (originalSequence(header) === 1 ? SECOND_US : 0);
}

/** The samples of a burst or of a continuous file, by file offsets. */
interface Samples {
  from: number;
  to: number;
  startUs: number;
  /** What a mark among them needs to be decoded from. */
  resume: number;
}

/** Reads the floats of a `td_*` file. */
export class DecimatedDecoder {
  constructor(
    readonly header: Header,
    readonly notes: Notes,
    readonly sink: Sink,
    readonly track: TrackWriter,
    readonly hints: Hints,
  ) {}

  async decodeContinuous(window: ByteWindow, to: number): Promise<void> {
    const samples = { from: HEADER_BYTES, to: window.size, startUs: continuousStartUs(this.header), resume: 0 };
    await this.#takeSamples(window, to, samples);
    // Asking past the end also tells the engine to read the file again when it grows.
    if (window.position < to && !(await window.need(SAMPLE_BYTES)) && window.available > 0)
      this.notes.faults.push({ kind: 'part-sample', offset: window.position, length: window.available });
  }

  /** `open` is the segment in which the window stands, if it starts inside one. */
  async decodeSegments(window: ByteWindow, to: number, open?: Segment): Promise<void> {
    const { notes } = this;
    for (let segment = open; window.position < to && (await window.need(1)); segment = undefined) {
      const offset = window.position;
      const rest = { offset, length: window.size - offset };
      if (!segment) {
        if (!(await window.need(SEGMENT_HEADER_BYTES)))
          return void notes.faults.push({ kind: 'part-segment', ...rest });
        segment = segmentAt(window.view, window.at, offset);
        if (!isSoundSegment(segment, this.header, notes.last ?? this.hints.after ?? -1))
          return void notes.faults.push({ kind: 'bad-segment', ...rest });
        window.at += SEGMENT_HEADER_BYTES;
      }
      notes.first ??= segment.stamp;
      notes.last = segment.stamp;
      const [from, start] = [segment.offset + SEGMENT_HEADER_BYTES, segment.stamp * SECOND_US];
      const samples = { from, to: segmentEnd(segment), startUs: start, resume: segment.offset };
      await this.#takeSamples(window, to, samples);
      if (window.position > samples.to) {
        // The erased bytes have taken the next burst's header, and with it the way to all later ones.
        const erased = notes.faults.at(-1)!;
        return void (erased.length = window.size - erased.offset);
      }
      if (window.position >= Math.min(to, samples.to)) continue;
      const span = { start, end: Math.max(start, notes.span?.end ?? start) };
      return void notes.faults.push({ kind: 'part-segment', ...rest, span });
    }
  }

  /** Takes the whole samples that start before `to`. It goes further only to pass erased bytes. */
  async #takeSamples(window: ByteWindow, to: number, samples: Samples): Promise<void> {
    const end = Math.min(to, samples.to);
    this.#startRecord(window.position, samples);
    while (window.position < end) {
      if (window.available < MIN_HELD_BYTES) await window.need(MIN_HELD_BYTES);
      const spare = window.position + window.available < window.size ? MIN_ZERO_BYTES : 0;
      const wanted = Math.ceil((end - window.position) / SAMPLE_BYTES);
      const count = Math.min(BATCH_SAMPLES, wanted, Math.floor((window.available - spare) / SAMPLE_BYTES));
      if (count === 0) return;
      this.sink.mark(window.position, samples.resume);
      const erasedAt = findErased(window, count * SAMPLE_BYTES);
      // A run at the very end of the batch matters only if it has begun inside the last sample.
      const isTorn =
        erasedAt !== undefined && erasedAt > window.at && window.bytes[erasedAt - 1] === window.bytes[erasedAt];
      const sound = erasedAt === undefined ? count : (erasedAt - window.at) / SAMPLE_BYTES - Number(isTorn);
      this.#write(
        readSamples(window.bytes, window.at, sound, NUMBER_TYPES.float32, true),
        sound,
        window.position,
        samples,
      );
      window.at += sound * SAMPLE_BYTES;
      if (sound < count) await this.#passErased(window, samples, isTorn);
    }
  }

  /** A run that `isTorn` begins inside the sample at the window's position, and so ends inside one too. */
  async #passErased(window: ByteWindow, samples: Samples, isTorn: boolean): Promise<void> {
    const from = window.position;
    if (isTorn) window.at += SAMPLE_BYTES;
    const fill = window.bytes[window.at];
    await skipRun(window);
    if (isTorn && window.available >= SAMPLE_BYTES && window.bytes[window.at] === fill) window.at += SAMPLE_BYTES;
    const to = window.position;
    const coversAll =
      from === samples.from && to <= samples.to && to > Math.min(samples.to, window.size) - SAMPLE_BYTES;
    if (fill === 0 && coversAll && !this.hints.isLive) return this.#keepZeros(to, samples);
    const span = this.#spanOf(from, Math.min(to, samples.to), samples);
    this.notes.faults.push({ kind: 'erased', offset: from, length: to - from, span });
    this.#startRecord(to, samples);
  }

  /** Zeros from the first sample to the last are a dead channel's. */
  #keepZeros(to: number, samples: Samples): void {
    const { from } = samples;
    for (let at = from; at < to; at += ZEROS.byteLength)
      this.#write(ZEROS, Math.min(BATCH_SAMPLES, (to - at) / SAMPLE_BYTES), at, samples);
    this.notes.zeros = (this.notes.zeros ?? 0) + (to - from) / SAMPLE_BYTES;
  }

  #startRecord(offset: number, { from, startUs }: Samples): void {
    this.track.record(startUs, this.header.rateHz, (offset - from) / SAMPLE_BYTES);
  }

  #write(values: Float32Array, count: number, offset: number, samples: Samples): void {
    if (count === 0) return;
    this.track.write(values, 0, count);
    this.notes.samples += count;
    this.notes.span = unite(this.notes.span, this.#spanOf(offset, offset + count * SAMPLE_BYTES, samples));
  }

  #spanOf(from: number, to: number, samples: Samples): Span {
    const timeOf = (offset: number) =>
      samples.startUs + (((offset - samples.from) / SAMPLE_BYTES) * SECOND_US) / this.header.rateHz;
    return { start: timeOf(from), end: timeOf(to) };
  }
}
