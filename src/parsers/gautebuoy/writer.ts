/** Writes a buoy's files, for the sample, tests and benchmarks. A large card is many small files, made one by one. */

import { sumOf } from '../../model/collections';
import { viewOf } from '../../io/bytes';
import { BATCH_SAMPLES, BATCHES_PER_ID } from './batch';
import { INDEX_BYTES, LAST_VERSION } from './indexFiles';
import { FIELD, POSITION_BYTES, REFERENCE_BYTES, SAMPLE_BYTES } from './walkCard';

export interface WrittenBatch {
  number: number;
  stampUs: number | bigint;
  status: number;
  latitude: string;
  longitude: string;
  words: Int32Array;
  /** By default, the right one. */
  checksum?: number;
}

export interface WrittenIndex {
  id: number;
  references?: number;
  storeVersion?: number;
  cardLagged?: boolean;
}

const utf8 = new TextEncoder();

/** The converter's word for a value in counts: bit 0 repeats the sign, unless it clipped. */
export function wordOf(counts: number): number {
  if (counts >= 2 ** 31) return 0x7fffffff;
  if (counts < -(2 ** 31)) return -0x80000000;
  const even = Math.floor(counts) & ~1;
  return even < 0 ? even | 1 : even;
}

/** `8457.0720N`, `00312.3420E`. */
export function nmeaText(degrees: number, sides: 'NS' | 'EW'): string {
  const steps = Math.round(Math.abs(degrees) * 600_000);
  const whole = String(Math.floor(steps / 600_000)).padStart(sides === 'NS' ? 2 : 3, '0');
  return whole + ((steps % 600_000) / 10_000).toFixed(4).padStart(7, '0') + sides[degrees < 0 ? 1 : 0];
}

export function checksumOf({ checksum, words }: WrittenBatch): number {
  return (checksum ?? words.reduce((all, word) => all ^ word, 0)) >>> 0;
}

export function writeDat(batches: readonly WrittenBatch[]): Uint8Array<ArrayBuffer> {
  const sizeOf = ({ words }: WrittenBatch) => REFERENCE_BYTES + words.length * SAMPLE_BYTES;
  const bytes = new Uint8Array(sumOf(batches, sizeOf));
  const view = viewOf(bytes);
  let at = 0;
  for (const batch of batches) {
    view.setUint32(at + FIELD.number, batch.number, true);
    view.setBigUint64(at + FIELD.stamp, BigInt(batch.stampUs), true);
    view.setUint32(at + FIELD.status, batch.status, true);
    bytes.set(utf8.encode(batch.latitude).subarray(0, POSITION_BYTES), at + FIELD.latitude);
    bytes.set(utf8.encode(batch.longitude).subarray(0, POSITION_BYTES), at + FIELD.longitude);
    view.setUint32(at + FIELD.checksum, checksumOf(batch), true);
    for (let i = 0; i < batch.words.length; i++)
      view.setInt32(at + REFERENCE_BYTES + i * SAMPLE_BYTES, batch.words[i]!, true);
    at += sizeOf(batch);
  }
  return bytes;
}

export function writeInd({
  id,
  references = BATCHES_PER_ID,
  storeVersion = LAST_VERSION,
  cardLagged,
}: WrittenIndex): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(storeVersion >= 9 ? INDEX_BYTES + 1 : INDEX_BYTES);
  const view = viewOf(bytes);
  view.setUint16(0, storeVersion, true);
  view.setUint32(2, id, true);
  view.setUint16(6, SAMPLE_BYTES, true);
  view.setUint32(8, references * BATCH_SAMPLES, true);
  view.setUint32(12, BATCH_SAMPLES, true);
  view.setUint32(16, references, true);
  if (storeVersion >= 9) view.setUint8(INDEX_BYTES, cardLagged ? 1 : 0);
  return bytes;
}
