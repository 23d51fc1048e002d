import type { Codes, Quality } from '../../model/seed';
import { DAY_US, SECOND_US } from '../../model/time';
import { viewOf } from '../../io/bytes';
import { ACTIVITY_SHIFT, Encoding, FRAME_BYTES, HEADER_2_BYTES, IO_SHIFT, TICK_US } from './layout';
import { type EncodingCode, type Run, writePayload, type WrittenPayload } from './payloadWriter';
import { rateFields } from './rateFields';

const MAX_SAMPLES = 65_535;
const LAST_SEQUENCE_NUMBER = 999_999;

/** What the records of one channel share. */
export interface RecordLayout {
  codes: Codes;
  rateHz: number;
  encoding: EncodingCode;
  /** A power of two. Default 4096. */
  recordBytes?: number;
  /** Default `D`. */
  quality?: Quality;
  /** Both default to big-endian. */
  headerLittle?: boolean;
  dataLittle?: boolean;
}

/** What differs from record to record. */
export interface RecordStamp {
  /** From 1; it wraps after 999999. */
  sequence: number;
  /** Written to the nearest microsecond. Readers add the correction to it unless the flags say that it is applied. */
  startUs: number;
  /** Whether the start lies in a leap second. `startUs` then repeats the second before. */
  inLeapSecond?: boolean;
  correctionUs?: number;
  flags?: number;
  /** 0 to 100. Default 100. */
  timingQuality?: number;
}

/** Writes year, day, hour, minute and second, as both versions hold them, and gives the microseconds left over. */
export function writeTime(view: DataView, at: number, wholeUs: number, little: boolean): number {
  const seconds = Math.floor(wholeUs / SECOND_US);
  const date = new Date(seconds * 1000);
  const year = date.getUTCFullYear();
  view.setUint16(at, year, little);
  view.setUint16(at + 2, 1 + Math.floor(((date.getTime() - Date.UTC(year, 0)) * 1000) / DAY_US), little);
  view.setUint8(at + 4, date.getUTCHours());
  view.setUint8(at + 5, date.getUTCMinutes());
  view.setUint8(at + 6, date.getUTCSeconds());
  return wholeUs - seconds * SECOND_US;
}

function codesText({ station, location, channel, network }: Codes): string {
  const text = station.padEnd(5) + location.padEnd(2) + channel.padEnd(3) + network.padEnd(2);
  if (!/^[ -~]{12}$/.test(text))
    throw new RangeError(`The codes ${network}.${station}.${location}.${channel} do not fit miniSEED 2.`);
  return text;
}

/** Writes the version 2 records of one channel, with blockettes 1000 and 1001, and 100 if the rate needs it. */
export class RecordWriter {
  readonly recordBytes: number;
  readonly #layout: RecordLayout;
  /** All before the data, with the fields that never change filled in. */
  readonly #template: Uint8Array;

  constructor(layout: RecordLayout) {
    const { codes, rateHz, recordBytes = 4096, quality = 'D', headerLittle: little = false, dataLittle } = layout;
    const { factor, multiplier, exact } = rateFields(rateHz);
    this.recordBytes = recordBytes;
    this.#layout = layout;
    this.#template = new Uint8Array((exact ? 1 : 2) * FRAME_BYTES);
    if (recordBytes <= this.#template.length) throw new RangeError(`${recordBytes} bytes leave no room for data.`);

    const view = viewOf(this.#template);
    this.#template.set(new TextEncoder().encode(`${quality} ${codesText(codes)}`), 6);
    view.setInt16(32, factor, little);
    view.setInt16(34, multiplier, little);
    view.setUint8(39, exact ? 2 : 3);
    view.setUint16(44, this.#template.length, little);
    view.setUint16(46, HEADER_2_BYTES, little);
    view.setUint16(48, 1000, little);
    view.setUint16(50, 56, little);
    view.setUint8(53, dataLittle ? 0 : 1);
    view.setUint8(54, Math.log2(recordBytes));
    view.setUint16(56, 1001, little);
    if (exact) return;
    view.setUint16(58, 64, little);
    view.setUint16(64, 100, little);
    view.setFloat32(68, rateHz, little);
  }

  /** Overwrites `recordBytes` of `target` from `at` with one record, and gives how many samples it took. */
  write(target: Uint8Array, at: number, stamp: RecordStamp, run: Run): number {
    const { encoding, dataLittle = false } = this.#layout;
    const record = target.subarray(at, at + this.recordBytes).fill(0);
    record.set(this.#template);
    const countable = { ...run, to: Math.min(run.to, run.from + MAX_SAMPLES) };
    const payload = writePayload(record.subarray(this.#template.length), encoding, countable, dataLittle);
    this.#stamp(viewOf(record), stamp, payload);
    return payload.samples;
  }

  #stamp(view: DataView, stamp: RecordStamp, { encoding, samples, bytes }: WrittenPayload): void {
    const { sequence, correctionUs = 0, flags = 0, timingQuality = 100 } = stamp;
    const little = this.#layout.headerLittle ?? false;
    const digits = String(((sequence - 1) % LAST_SEQUENCE_NUMBER) + 1).padStart(6, '0');
    for (let i = 0; i < 6; i++) view.setUint8(i, digits.charCodeAt(i));

    const startUs = Math.round(stamp.startUs);
    const tickUs = Math.floor((startUs + TICK_US / 2) / TICK_US) * TICK_US;
    view.setUint16(28, writeTime(view, 20, tickUs, little) / TICK_US, little);
    if (stamp.inLeapSecond && view.getUint8(26) === 59) view.setUint8(26, 60);
    view.setUint16(30, samples, little);
    view.setUint8(36, flags >> ACTIVITY_SHIFT);
    view.setUint8(37, flags >> IO_SHIFT);
    view.setUint8(38, flags);
    view.setInt32(40, Math.round(correctionUs / TICK_US), little);
    view.setUint8(52, encoding);
    view.setUint8(60, timingQuality);
    view.setInt8(61, startUs - tickUs);
    const frames = encoding === Encoding.steim1 || encoding === Encoding.steim2 ? bytes / FRAME_BYTES : 0;
    view.setUint8(63, frames <= 255 ? frames : 0);
  }
}
