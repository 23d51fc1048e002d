import { SECOND_US } from '../../model/time';
import { viewOf } from '../../io/bytes';
import { AFTER_TIME_AT, FRAME, METADATA_BYTES, PAYLOAD_AT, WORD_BYTES } from './frames';
import { BLOCK_BYTES, type Header, VERSION_2_MARK } from './header';
import { HEADER_BLOCKS } from './headers';

const START_US = Date.UTC(2024, 2, 1, 12) * 1000;

export function makeHeader(changes: Partial<Header> = {}): Header {
  const { names = ['H', 'X', 'Y', 'Z'], timeUs = START_US } = changes;
  return {
    version: 2,
    timeUs,
    syncTag: 'sync',
    syncTimeUs: timeUs - 3600 * SECOND_US,
    skewUs: 0,
    address: HEADER_BLOCKS,
    rateHz: 250,
    written: 0,
    lost: 0,
    gains: names.map(() => 1),
    bitDepth: 32,
    recorderId: '61600042',
    clockId: '16042',
    latitude: ' '.repeat(10),
    longitude: ' '.repeat(11),
    names,
    comment: '',
    ...changes,
  };
}

function bcd(timeUs: number | undefined): number[] {
  if (timeUs === undefined) return [0, 0, 0, 0, 0, 0];
  const date = new Date(timeUs / 1000);
  const time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  const day = [date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCFullYear() - 2000];
  return [...time, ...day].map((value) => Math.floor(value / 10) * 16 + (value % 10));
}

function bigEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, i) => Number((BigInt(value) >> BigInt(8 * (length - 1 - i))) & 255n));
}

export function writeHeader(header: Header): Uint8Array<ArrayBuffer> {
  const text = (value: string) => [...new TextEncoder().encode(value)];
  const block = new Uint8Array(BLOCK_BYTES);
  block.set(
    [
      text(header.version === 2 ? VERSION_2_MARK : ''),
      [text('time'), bcd(header.timeUs)],
      [text(header.syncTag.padEnd(4, '\0')), bcd(header.syncTimeUs), bigEndian(header.skewUs, 4)],
      [text('addr'), bigEndian(header.address, 4)],
      [text('rate'), bigEndian(header.rateHz, 2)],
      [text('writ'), bigEndian(header.written, 8)],
      [text('lost'), bigEndian(header.lost, 4)],
      [text('chan'), header.names.length],
      [text('gain'), header.gains.map((gain) => Math.round(gain * 10))],
      [text('bitd'), header.bitDepth],
      text(`rcid${header.recorderId}\0rtci${header.clockId}\0lati${header.latitude}\0logi${header.longitude}\0`),
      text(`alia${header.names.join('\0')}\0cmnt${header.comment}`),
    ].flat(2),
  );
  return block;
}

/** Writes a recording's frames. For a large file, `take` what is written now and then, and add the headers last. */
export class FrameWriter {
  #bytes = new Uint8Array(64 * 1024);
  #view = viewOf(this.#bytes);
  #length = 0;
  #taken = 0;
  #written = 0;
  #lost = 0;

  constructor(readonly first: Header) {}

  /** Where the next frame goes, counted from the first header. */
  get offset(): number {
    return this.first.address * BLOCK_BYTES + this.#taken + this.#length;
  }

  /** `count` frames. Samples are rounded to even numbers, as the format demands. */
  samples(count: number, sampleAt: (frame: number, channel: number) => number): this {
    const channels = this.first.names.length;
    let at = this.#reserve(count * channels * WORD_BYTES);
    for (let frame = 0; frame < count; frame++)
      for (let channel = 0; channel < channels; channel++, at += WORD_BYTES)
        this.#view.setInt32(at, sampleAt(this.#written + frame, channel) & ~1);
    this.#written += count;
    return this;
  }

  /** `elapsedUs` counts from the first header's time. */
  timestamp(elapsedUs: number): this {
    const at = this.#metadata(FRAME.timestamp);
    this.#view.setUint32(at + 4, Math.floor(elapsedUs / SECOND_US));
    this.#view.setUint32(at + 8, elapsedUs % SECOND_US);
    return this;
  }

  /** A frame whose payload is 16-bit numbers. */
  shorts(id: number, ...values: number[]): this {
    const at = this.#metadata(id);
    for (const [i, value] of values.entries()) this.#view.setInt16(at + PAYLOAD_AT + 2 * i, Math.round(value));
    return this;
  }

  housekeeping(batteryV: number, humidityPercent: number, temperatureC: number): this {
    return this.shorts(FRAME.supply, batteryV * 100, humidityPercent).shorts(FRAME.temperature, temperatureC * 100);
  }

  recordingId(startUs = this.first.timeUs): this {
    return this.#dated(FRAME.recordingId, startUs);
  }

  loss(timeUs: number, samples: number): this {
    this.#lost += samples;
    return this.#dated(FRAME.loss, timeUs, bigEndian(samples, 4));
  }

  reboot(timeUs: number, batteryV: number): this {
    return this.#dated(FRAME.reboot, timeUs, bigEndian(Math.round(batteryV * 100), 2));
  }

  log(timeUs: number, code: number, value: number): this {
    return this.#dated(FRAME.log, timeUs, [...bigEndian(code, 2), ...bigEndian(value, 4)]);
  }

  /** Ends the recording and fills its last block. Gives the second header, with `changes`. */
  finish(endUs: number, changes: Partial<Header> = {}): Header {
    this.#dated(FRAME.end, endUs);
    this.#reserve((BLOCK_BYTES - (this.offset % BLOCK_BYTES)) % BLOCK_BYTES);
    const counts = { address: this.offset / BLOCK_BYTES, written: this.#written, lost: this.#lost };
    const sync = { syncTag: 'skew', syncTimeUs: endUs + 3600 * SECOND_US };
    return { ...this.first, timeUs: endUs, ...sync, ...counts, ...changes };
  }

  /** The frames since the last call. */
  take(): Uint8Array<ArrayBuffer> {
    const bytes = this.#bytes.slice(0, this.#length);
    this.#bytes.fill(0, 0, this.#length);
    this.#taken += this.#length;
    this.#length = 0;
    return bytes;
  }

  /** The whole file, if nothing was taken before. Without a second header, it is as a power failure leaves it. */
  file(second: Header = { ...this.first, syncTag: '', syncTimeUs: undefined }): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(this.offset);
    bytes.set(writeHeader(this.first));
    bytes.set(writeHeader(second), BLOCK_BYTES);
    bytes.set(this.take(), this.first.address * BLOCK_BYTES);
    return bytes;
  }

  #dated(id: number, timeUs: number, rest: number[] = []): this {
    const at = this.#metadata(id);
    this.#bytes.set(bcd(timeUs), at + PAYLOAD_AT);
    this.#bytes.set(rest, at + AFTER_TIME_AT);
    return this;
  }

  #metadata(id: number): number {
    const at = this.#reserve(METADATA_BYTES);
    this.#view.setInt32(at, id);
    return at;
  }

  #reserve(length: number): number {
    const at = this.#length;
    this.#length += length;
    if (this.#length > this.#bytes.length) {
      const grown = new Uint8Array(2 * this.#length);
      grown.set(this.#bytes);
      this.#bytes = grown;
      this.#view = viewOf(grown);
    }
    return at;
  }
}
