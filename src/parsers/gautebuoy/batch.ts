import { SECOND_US } from '../../model/time';
import { digestWords } from './words';

export const RATE_HZ = 250;
export const SAMPLE_US = SECOND_US / RATE_HZ;
export const BATCH_SAMPLES = 1024;
export const BATCH_US = BATCH_SAMPLES * SAMPLE_US;
export const BATCHES_PER_ID = 40;
export const FULL_SCALE_VOLTS = 2.5;
export const FULL_SCALE_COUNTS = 2 ** 31;

const EARLIEST_STAMP_US = Date.UTC(1900, 0) * 1000;
const LATEST_STAMP_US = Date.UTC(2250, 0) * 1000;

/** A reference and its samples. A walk fills the same one again and again. */
export class Batch {
  /** Where the reference starts in its file. */
  offset = 0;
  number = 0;
  stampUs = 0;
  status = 0;
  latitudeText = '';
  longitudeText = '';
  /** As int32, like the words. */
  checksum = 0;
  samples = 0;
  /** Raw words, and after `digest` counts. They start the array, which may be the scratch. */
  readonly values: Int32Array;
  /** Whether it is short because of an unreadable line, and not because the rest is absent. */
  brokenOff = false;
  /** Only a whole batch can fail its checksum, or be flat. */
  checksumFails = false;
  flat = false;
  clipped = 0;

  constructor(values: Int32Array = new Int32Array(BATCH_SAMPLES)) {
    this.values = values;
  }
}

/** Hears what a walk through a data file finds, in the file's order. */
export interface BatchVisitor {
  /** A batch with at least one sample. */
  batch(batch: Batch): void;
  /** Bytes that belong to no batch. */
  skipped?(offset: number, length: number): void;
  /** A reference that is cut short, or that no sample follows. */
  cut?(offset: number): void;
}

/** Turns a batch's words into counts, and notes what only the words can tell. */
export function digest(batch: Batch): void {
  const { values, samples } = batch;
  const { checksum, clipped, varies } = digestWords(values, samples);
  batch.clipped = clipped;
  batch.checksumFails = samples === BATCH_SAMPLES && checksum !== batch.checksum;
  batch.flat = samples === BATCH_SAMPLES && !varies;
}

/**
 * A 64-bit stamp as a time. One near 2^64 is a counter that ran below zero, so stamps count as signed. Wilder ones are
 * held where a double still counts microseconds, or adding their repair would not give the exact time.
 */
export function stampTime(stamp: bigint): number {
  return heldStamp(Number(BigInt.asIntN(64, stamp)));
}

/** The same for a stamp that is already a signed number. */
export function heldStamp(stampUs: number): number {
  return Math.min(LATEST_STAMP_US, Math.max(EARLIEST_STAMP_US, stampUs));
}

/** A batch's place in the buoy's unbroken count. */
export function slotOf(id: number, number: number): number {
  return id * BATCHES_PER_ID + number;
}
