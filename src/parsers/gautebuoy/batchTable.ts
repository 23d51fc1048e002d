import { type Batch, BATCHES_PER_ID } from './batch';
import type { Position } from './gps';

/** Where a row's fields start. A full card has two million rows, so they are packed. */
const AT = { stamp: 0, offset: 8, latitude: 16, longitude: 20, samples: 24, clipped: 26, number: 28, bits: 29 };
const ROW_BYTES = 30;
const BIT = { status: 15, checksumFails: 16, flat: 32, brokenOff: 64 };

/** What is remembered of each batch of a file, in the file's order. */
export type BatchTable = DataView;

export class BatchTableBuilder {
  #bytes = new Uint8Array(BATCHES_PER_ID * ROW_BYTES);
  #view = new DataView(this.#bytes.buffer);
  #end = 0;

  add(batch: Batch, position: Position | undefined): void {
    if (this.#end === this.#bytes.length) this.#grow();
    const view = this.#view;
    const at = this.#end;
    const faults =
      (batch.checksumFails ? BIT.checksumFails : 0) |
      (batch.flat ? BIT.flat : 0) |
      (batch.brokenOff ? BIT.brokenOff : 0);
    view.setFloat64(at + AT.stamp, batch.stampUs);
    view.setFloat64(at + AT.offset, batch.offset);
    view.setFloat32(at + AT.latitude, position?.latitude ?? NaN);
    view.setFloat32(at + AT.longitude, position?.longitude ?? NaN);
    view.setUint16(at + AT.samples, batch.samples);
    view.setUint16(at + AT.clipped, batch.clipped);
    view.setUint8(at + AT.number, batch.number);
    view.setUint8(at + AT.bits, batch.status | faults);
    this.#end += ROW_BYTES;
  }

  finish(): BatchTable {
    return new DataView(this.#bytes.buffer.slice(0, this.#end));
  }

  #grow(): void {
    const grown = new Uint8Array(2 * this.#bytes.length);
    grown.set(this.#bytes);
    this.#bytes = grown;
    this.#view = new DataView(grown.buffer);
  }
}

export function batchCount(table: BatchTable): number {
  return table.byteLength / ROW_BYTES;
}

/** One row, unpacked. Loops load the same one again and again. */
export class BatchFacts {
  stampUs = 0;
  offset = 0;
  /** NaN without a position, and else good to about a metre. */
  latitude = NaN;
  longitude = NaN;
  samples = 0;
  clipped = 0;
  number = 0;
  status = 0;
  checksumFails = false;
  flat = false;
  brokenOff = false;

  get hasPosition(): boolean {
    return !Number.isNaN(this.latitude);
  }

  load(table: BatchTable, row: number): this {
    const at = row * ROW_BYTES;
    const bits = table.getUint8(at + AT.bits);
    this.stampUs = table.getFloat64(at + AT.stamp);
    this.offset = table.getFloat64(at + AT.offset);
    this.latitude = table.getFloat32(at + AT.latitude);
    this.longitude = table.getFloat32(at + AT.longitude);
    this.samples = table.getUint16(at + AT.samples);
    this.clipped = table.getUint16(at + AT.clipped);
    this.number = table.getUint8(at + AT.number);
    this.status = bits & BIT.status;
    this.checksumFails = (bits & BIT.checksumFails) !== 0;
    this.flat = (bits & BIT.flat) !== 0;
    this.brokenOff = (bits & BIT.brokenOff) !== 0;
    return this;
  }
}
