import type { ByteWindow } from '../../io/byteWindow';
import { DAY_US, SECOND_US, unite } from '../../model/time';
import { NUMBER_TYPES, readSamples } from '../plainSamples';
import type { Sink, TrackWriter } from '../sink';
import { type Header, HEADER_BYTES, periodStartUs, SEGMENT_HEADER_BYTES } from './header';
import type { Notes } from './notes';

const SAMPLE_BYTES = 4;
const BATCH_SAMPLES = 16 * 1024;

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
  return count > 0 && stamp >= header.recordingId && stamp > previousStamp && stamp * SECOND_US <= latestUs;
}

/** The filters take the recording's first second to fill, so only the first file starts late. */
export function continuousStartUs(header: Header): number {
  return periodStartUs(header) + (header.sequence === 1 ? SECOND_US : 0);
}

/** Reads the floats of a `td_*` file. */
export class DecimatedDecoder {
  constructor(
    readonly header: Header,
    readonly notes: Notes,
    readonly sink: Sink,
    readonly track: TrackWriter,
  ) {}

  async decodeContinuous(window: ByteWindow, to: number): Promise<void> {
    await this.#takeSamples(window, to, continuousStartUs(this.header), HEADER_BYTES, 0);
    if (window.position < to && window.available > 0)
      this.notes.faults.push({ kind: 'part-sample', offset: window.position, length: window.available });
  }

  /** `open` is the segment in which the window stands, if it starts inside one. */
  async decodeSegments(window: ByteWindow, to: number, after = -1, open?: Segment): Promise<void> {
    const { notes } = this;
    for (let segment = open; window.position < to && window.position < window.size; segment = undefined) {
      const offset = window.position;
      const rest = { offset, length: window.size - offset };
      if (!segment) {
        if (!(await window.need(SEGMENT_HEADER_BYTES)))
          return void notes.faults.push({ kind: 'part-segment', ...rest });
        segment = segmentAt(window.view, window.at, offset);
        if (!isSoundSegment(segment, this.header, notes.last ?? after))
          return void notes.faults.push({ kind: 'bad-segment', ...rest });
        window.at += SEGMENT_HEADER_BYTES;
      }
      notes.first ??= segment.stamp;
      notes.last = segment.stamp;
      const end = Math.min(to, segmentEnd(segment));
      await this.#takeSamples(
        window,
        end,
        segment.stamp * SECOND_US,
        segment.offset + SEGMENT_HEADER_BYTES,
        segment.offset,
      );
      if (window.position >= end) continue;
      const start = segment.stamp * SECOND_US;
      const span = { start, end: Math.max(start, notes.span?.end ?? start) };
      return void notes.faults.push({ kind: 'part-segment', ...rest, span });
    }
  }

  /** Takes whole samples up to `to`. The one at `originOffset` has the time `originUs`. */
  async #takeSamples(window: ByteWindow, to: number, originUs: number, originOffset: number, resume: number) {
    const { notes, track, header } = this;
    const indexNow = () => (window.position - originOffset) / SAMPLE_BYTES;
    const first = indexNow();
    track.record(originUs, header.rateHz, first);
    while (window.position < to && (window.available >= SAMPLE_BYTES || (await window.need(SAMPLE_BYTES)))) {
      const wanted = Math.ceil((to - window.position) / SAMPLE_BYTES);
      const count = Math.min(BATCH_SAMPLES, wanted, Math.floor(window.available / SAMPLE_BYTES));
      this.sink.mark(window.position, resume);
      track.write(readSamples(window.bytes, window.at, count, NUMBER_TYPES.float32, true), 0, count);
      window.at += count * SAMPLE_BYTES;
    }
    const timeOf = (index: number) => originUs + (index * SECOND_US) / header.rateHz;
    notes.samples += indexNow() - first;
    if (indexNow() > first) notes.span = unite(notes.span, { start: timeOf(first), end: timeOf(indexNow()) });
  }
}
