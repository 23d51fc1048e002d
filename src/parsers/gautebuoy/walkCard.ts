import type { ByteWindow } from '../../io/byteWindow';
import { fieldText } from '../../io/text';
import { NUMBER_TYPES, readSamples } from '../plainSamples';
import { Batch, BATCH_SAMPLES, BATCHES_PER_ID, type BatchVisitor, digest, heldStamp } from './batch';
import { HEALTHY } from './gps';

export const REFERENCE_BYTES = 68;
export const SAMPLE_BYTES = 4;
export const BATCH_BYTES = REFERENCE_BYTES + BATCH_SAMPLES * SAMPLE_BYTES;
export const PADDING_BYTES = 12;
export const POSITION_BYTES = 12;
/** Where a reference's fields start. */
export const FIELD = { number: 12, stamp: 16, status: 24, latitude: 28, longitude: 40, checksum: 52, padding: 56 };

/** A batch, and the rest of a reference that starts in its last byte. */
const REACH_BYTES = BATCH_BYTES + REFERENCE_BYTES - 1;

function isZero(view: DataView, from: number, to: number): boolean {
  for (let at = from; at < to; at += 4) if (view.getInt32(at) !== 0) return false;
  return true;
}

function isReference(view: DataView, at: number): boolean {
  return (
    isZero(view, at, at + PADDING_BYTES) &&
    view.getUint32(at + FIELD.number, true) < BATCHES_PER_ID &&
    view.getUint32(at + FIELD.status, true) <= HEALTHY &&
    isZero(view, at + FIELD.padding, at + REFERENCE_BYTES) &&
    !isZero(view, at + FIELD.number, at + FIELD.padding)
  );
}

/** The first reference that starts from `from` up to `to`, or else `to`. */
function findReference(view: DataView, from: number, to: number): number {
  let at = from;
  while (at < to && !isReference(view, at)) at += 1;
  return at;
}

/** Reads the batch at the window's position, or as much of it as lies in the next `length` bytes. */
function readBatch(window: ByteWindow, batch: Batch, length = window.available): void {
  const { bytes, view, at } = window;
  batch.offset = window.position;
  batch.number = view.getUint32(at + FIELD.number, true);
  batch.stampUs = heldStamp(
    view.getInt32(at + FIELD.stamp + 4, true) * 2 ** 32 + view.getUint32(at + FIELD.stamp, true),
  );
  batch.status = view.getUint32(at + FIELD.status, true);
  batch.latitudeText = fieldText(bytes, at + FIELD.latitude, POSITION_BYTES);
  batch.longitudeText = fieldText(bytes, at + FIELD.longitude, POSITION_BYTES);
  batch.checksum = view.getInt32(at + FIELD.checksum, true);
  batch.samples = Math.min(BATCH_SAMPLES, Math.max(0, Math.floor((length - REFERENCE_BYTES) / SAMPLE_BYTES)));
  readSamples(bytes, at + REFERENCE_BYTES, batch.samples, NUMBER_TYPES.int32, true);
  digest(batch);
}

/** Reads the batch at the window's position. If there is none worth keeping, it moves on and gives false. */
function takeBatch(window: ByteWindow, batch: Batch): boolean {
  const { view, at, end } = window;
  const searchEnd = end - REFERENCE_BYTES + 1;
  window.at = findReference(view, at, Math.min(searchEnd, at + BATCH_BYTES));
  if (window.at > at) return false;
  readBatch(window, batch);
  if (!batch.checksumFails) return true;
  // A reference among the samples means that bytes were lost, and nobody knows where.
  const samplesEnd = Math.min(searchEnd, at + BATCH_BYTES);
  const inside = findReference(view, at + REFERENCE_BYTES, samplesEnd);
  if (inside < samplesEnd) window.at = inside;
  return inside >= samplesEnd;
}

/** Whether the blank bytes that end the file begin inside this batch, and are not just a dead hydrophone's samples. */
function turnsBlank({ offset, checksumFails }: Batch, blankFrom: number, size: number): boolean {
  const isNotDead =
    checksumFails || blankFrom <= offset + FIELD.longitude || size >= offset + BATCH_BYTES + REFERENCE_BYTES;
  return blankFrom < offset + BATCH_BYTES && isNotDead;
}

/** Visits the batches of a DAT that start before `to`. `findBlankTail` is asked at the first batch that looks odd. */
export async function walkCard(
  window: ByteWindow,
  to: number,
  visitor: BatchVisitor,
  findBlankTail: () => Promise<number | undefined>,
): Promise<void> {
  let blankFrom: number | undefined;
  const batch = new Batch(NUMBER_TYPES.int32.values);
  let due = window.position;
  while (window.position < to) {
    if (window.available < REACH_BYTES) await window.need(REACH_BYTES);
    if (window.available < REFERENCE_BYTES) return visitTail(window, due, visitor);
    if (!takeBatch(window, batch)) continue;
    const isOdd = batch.checksumFails || batch.flat;
    if (isOdd && blankFrom === undefined) {
      // The samples are in the scratch, so the batch is read again afterwards.
      blankFrom = (await findBlankTail()) ?? Infinity;
      continue;
    }
    if (batch.offset > due) visitor.skipped?.(due, batch.offset - due);
    if (isOdd && turnsBlank(batch, blankFrom!, window.size)) return visitBlanked(window, batch, blankFrom!, visitor);
    if (batch.samples > 0) visitor.batch(batch);
    else visitor.cut?.(batch.offset);
    window.at += Math.min(BATCH_BYTES, window.available);
    due = window.position;
  }
}

function visitBlanked(window: ByteWindow, batch: Batch, blankFrom: number, visitor: BatchVisitor): void {
  readBatch(window, batch, blankFrom - batch.offset);
  const soundTo = batch.offset + (batch.samples > 0 ? REFERENCE_BYTES + batch.samples * SAMPLE_BYTES : 0);
  if (batch.samples > 0) visitor.batch(batch);
  visitor.skipped?.(soundTo, window.size - soundTo);
}

function visitTail({ bytes, at, end, position, size }: ByteWindow, due: number, visitor: BatchVisitor): void {
  if (due >= size) return;
  const padding = bytes.subarray(at, Math.min(end, at + PADDING_BYTES));
  if (position === due && padding.every((byte) => byte === 0)) visitor.cut?.(due);
  else visitor.skipped?.(due, size - due);
}
