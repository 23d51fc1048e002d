import { SECOND_US } from '../../model/time';
import type { Backlog } from '../strips/backlog';
import { pieceEnd, Row, ROW_SIZE, sampleFrom, timeSince } from '../strips/strip';

/**
 * How far, in periods, a sample may lie from where its record's start and rate put it. Below a half, so that no reader
 * finds a gap or an overlap between two records that follow each other. Where the clock jumps, it must fit better.
 */
const MAX_STRAY = 0.4;
const MAX_STRAY_AT_A_JUMP = 0.1;
/** Stamps are whole microseconds, so less is no jump. */
const MIN_JUMP_US = 2;
const SAME_RATE = 1e-3;

/** A record that is about to be written. */
export interface RecordStart {
  piece: number;
  sample: number;
  timeUs: number;
  /** Where its file ends. */
  untilUs: number;
}

/** The first sample, `most` at the latest, that a record cannot hold because of its time. */
export function recordLimit({ clock, end }: Backlog, start: RecordStart, most: number): number {
  const rate = clock[start.piece + Row.rate]!;
  const step = SECOND_US / rate;
  const startsInLeap = clock[start.piece + Row.leap]!;
  let strayBefore = 0;
  for (let piece = start.piece, from = start.sample; from < most; piece += ROW_SIZE) {
    const stop = pieceEnd(clock, piece, end);
    const leapUs = (clock[piece + Row.leap]! - startsInLeap) * SECOND_US;
    const stray = timeSince(clock, piece, from, start.timeUs) + leapUs - (from - start.sample) * step;
    if (piece > start.piece) {
      const jump = Math.abs(stray - strayBefore);
      const allowed = jump > MIN_JUMP_US ? MAX_STRAY_AT_A_JUMP : MAX_STRAY;
      if (jump > step / 2 || Math.abs(stray) > allowed * step) return from;
      if (Math.abs(clock[piece + Row.rate]! - rate) > SAME_RATE * rate) return from;
      // Many readers refuse a start at second 60, so a leap second's record starts with the sample before it.
      if (clock[piece + Row.leap]! > clock[piece - ROW_SIZE + Row.leap]! && from - 1 > start.sample) return from - 1;
      if (clock[piece + Row.leap]! < clock[piece - ROW_SIZE + Row.leap]!) return from;
    }
    const to = Math.min(stop, most);
    const slope = clock[piece + Row.step]! - step;
    let limit = sampleFrom(clock, piece, from, to, start.untilUs);
    if (slope !== 0 && Math.abs(stray + (to - from) * slope) > MAX_STRAY * step)
      limit = Math.min(limit, from + Math.max(0, Math.floor((Math.sign(slope) * MAX_STRAY * step - stray) / slope)));
    if (limit < to) return Math.max(limit, start.sample + 1);
    strayBefore = stray + (stop - from) * slope;
    from = stop;
  }
  return most;
}
