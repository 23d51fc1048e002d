import { firstWhere } from '../../engine/runs/search';
import type { NumberSamples } from '../../model/samples';
import type { Span } from '../../model/time';

/**
 * Samples of one channel with their clock, as straight pieces. A gigabyte has millions of pieces, so each is a row of
 * numbers in `clock`, and is named by the index at which its row starts.
 */
export interface Strip {
  values: NumberSamples;
  clock: Float64Array;
}

/** The places in a row. The piece's sample `first + i` lies `offset + (index + i) × step` microseconds after `date`. */
export const Row = {
  first: 0,
  index: 1,
  date: 2,
  offset: 3,
  step: 4,
  /** What a header should say, in Hz. */
  rate: 5,
  /** Its time less the instrument's is `shift + (index + i) × shiftStep`. */
  shift: 6,
  shiftStep: 7,
  /** 1 within a leap second, whose times repeat those of the second before. */
  leap: 8,
} as const;
export const ROW_SIZE = 9;

/** A long strip has this much room before its values, so that what is left of the one before can join it there. */
export const HEADROOM_SAMPLES = 8192;

/** The next strip of one of several channels. The last may be empty. */
export interface ChannelStrip {
  channel: number;
  strip: Strip;
  last: boolean;
}

function indexOf(clock: Float64Array, piece: number, sample: number): number {
  return clock[piece + Row.index]! + sample - clock[piece + Row.first]!;
}

/** How long after `time` a sample lies, unrounded. */
export function timeSince(clock: Float64Array, piece: number, sample: number, time: number): number {
  const afterDate = clock[piece + Row.offset]! + indexOf(clock, piece, sample) * clock[piece + Row.step]!;
  return clock[piece + Row.date]! - time + afterDate;
}

/** To the nearest microsecond. */
export function timeAt(clock: Float64Array, piece: number, sample: number): number {
  const date = clock[piece + Row.date]!;
  return date + Math.round(timeSince(clock, piece, sample, date));
}

export function shiftAt(clock: Float64Array, piece: number, sample: number): number {
  return clock[piece + Row.shift]! + indexOf(clock, piece, sample) * clock[piece + Row.shiftStep]!;
}

/** The sample behind a piece. `end` is the one behind the last piece. */
export function pieceEnd(clock: Float64Array, piece: number, end: number): number {
  return piece + ROW_SIZE < clock.length ? clock[piece + ROW_SIZE + Row.first]! : end;
}

/** The first of a piece's samples `from` up to `to` that is not before `time`; `to` if all are. */
export function sampleFrom(clock: Float64Array, piece: number, from: number, to: number, time: number): number {
  if (timeAt(clock, piece, to - 1) < time) return to;
  return timeAt(clock, piece, from) >= time ? from : firstWhere(from, to, (at) => timeAt(clock, piece, at) >= time);
}

/** Leaves out what lies outside the window. It reuses the strip's arrays. */
export function cropStrip({ values, clock }: Strip, window: Span): Strip {
  let [count, rows] = [0, 0];
  for (let piece = 0; piece < clock.length; piece += ROW_SIZE) {
    const [first, end] = [clock[piece + Row.first]!, pieceEnd(clock, piece, values.length)];
    const from = sampleFrom(clock, piece, first, end, window.start);
    const to = sampleFrom(clock, piece, first, end, window.end);
    if (to <= from) continue;
    if (from > count) values.copyWithin(count, from, to);
    if (piece > rows) clock.copyWithin(rows, piece, piece + ROW_SIZE);
    clock[rows + Row.first] = count;
    clock[rows + Row.index]! += from - first;
    count += to - from;
    rows += ROW_SIZE;
  }
  return { values: values.subarray(0, count), clock: clock.subarray(0, rows) };
}

export function samplesLike(model: NumberSamples, length: number): NumberSamples {
  return new (model.constructor as new (length: number) => NumberSamples)(length);
}
