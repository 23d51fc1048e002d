import { DAY_US, SECOND_US } from '../../model/time';
import {
  ACTIVITY_SHIFT,
  Encoding,
  Flag,
  FLAGS_3,
  FRAME_BYTES,
  HEADER_2_BYTES,
  HEADER_3_BYTES,
  IO_SHIFT,
  MAX_RECORD_2_BYTES,
  MIN_RECORD_2_BYTES,
  TICK_US,
} from './layout';
import { findHeader, FIRST_YEAR, isTime, LAST_YEAR, paddingStart, versionAt } from './signature';

/** A version 3 record is held whole to check its CRC, so a length beyond this counts as damage. */
export const MAX_RECORD_3_BYTES = 32 * 1024 * 1024;
/** How far the end of a record without blockette 1000 is looked for. No count of samples needs more. */
const MAX_UNSTATED_BYTES = 1024 * 1024;
const MAX_KNOWN_BLOCKETTE_BYTES = 12;
const MAX_LISTED_BLOCKETTES = 64;
/** Wider than anything that version 2's factor and multiplier can say, and narrow enough to keep times finite. */
const LOWEST_RATE_HZ = 1e-10;
const HIGHEST_RATE_HZ = 1e10;

const YEAR_STARTS_US = Float64Array.from(
  { length: LAST_YEAR - FIRST_YEAR + 1 },
  (_, i) => Date.UTC(FIRST_YEAR + i, 0) * 1000,
);

/** Bytes in memory, with a valid header at `at`. A `ByteWindow` is one. */
export interface Held {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly at: number;
  readonly end: number;
}

export function nominalRateHz(factor: number, multiplier: number): number {
  if (factor === 0) return 0;
  return (Math.max(factor, 1) * Math.max(multiplier, 1)) / (Math.max(-factor, 1) * Math.max(-multiplier, 1));
}

function wholeSecondsUs({ bytes, view }: Held, at: number, little: boolean): number {
  const yearUs = YEAR_STARTS_US[view.getUint16(at, little) - FIRST_YEAR]!;
  const seconds = bytes[at + 4]! * 3600 + bytes[at + 5]! * 60 + bytes[at + 6]!;
  return yearUs + (view.getUint16(at + 2, little) - 1) * DAY_US + seconds * SECOND_US;
}

/** Some days of 2056 are dates in both byte orders. Then the order counts in which blockettes or data start sooner. */
function isLittleEndian({ bytes, view, at }: Held): boolean {
  if (!isTime(bytes, at + 20, false)) return true;
  if (!isTime(bytes, at + 20, true)) return false;
  const offsetIn = (little: boolean) => {
    const offset = view.getUint16(at + 46, little) || view.getUint16(at + 44, little);
    return offset >= HEADER_2_BYTES ? offset : Infinity;
  };
  return offsetIn(true) < offsetIn(false);
}

/** The header of a record of either version. One object serves a whole walk. Offsets count from the record's start. */
export class Header {
  version: 2 | 3 = 2;
  /** `cut`: the file ends before the record does. `length`: no record can be that long or short. */
  fault: 'cut' | 'length' | undefined;
  length = 0;
  little = false;
  dataLittle = false;
  encoding = 0;
  count = 0;
  rateHz = 0;
  /** With every correction. */
  startUs = 0;
  /** Whether it starts in second 60, which `startUs` takes for the next minute's 0. */
  inLeapSecond = false;
  /** Version 2's field, whether it was applied by the writer or by us. */
  correctionUs = 0;
  flags = 0;
  /** The code of version 2's quality letter, or version 3's publication version. */
  quality = 0;
  /** From blockette 1001; −1 without one. */
  timingQuality = -1;
  codesAt = 0;
  codesBytes = 0;
  extraAt = 0;
  extraBytes = 0;
  dataAt = 0;
  /** The first `blocketteCount` are the offsets of blockettes. */
  readonly blockettes = new Uint16Array(MAX_LISTED_BLOCKETTES);
  blocketteCount = 0;

  get hasPossibleRate(): boolean {
    return this.rateHz >= LOWEST_RATE_HZ && this.rateHz <= HIGHEST_RATE_HZ;
  }

  get endUs(): number {
    return this.hasPossibleRate ? this.startUs + (this.count * SECOND_US) / this.rateHz : this.startUs;
  }

  /**
   * Gives 0 once the record is held whole or `fault` is set. Otherwise call it again with as many bytes as it gives,
   * or with `final` set if the file has no more.
   */
  read(held: Held, version: 2 | 3, final: boolean): number {
    this.version = version;
    this.fault = undefined;
    this.timingQuality = -1;
    this.length = this.blocketteCount = this.extraBytes = this.correctionUs = 0;
    if (version === 3) this.#readFixed3(held);
    else {
      this.#readFixed2(held);
      const wanted = this.#readBlockettes(held, final) || this.#findLength(held, final);
      if (wanted > 0) return wanted;
    }
    if (this.fault || this.length <= held.end - held.at) return 0;
    if (!final) return this.length;
    this.fault = 'cut';
    return 0;
  }

  #readFixed3(held: Held): void {
    const { bytes, view, at } = held;
    const rate = view.getFloat64(at + 16, true);
    this.little = true;
    this.inLeapSecond = bytes[at + 14] === 60;
    this.flags = 0;
    for (let bit = 0; bit < FLAGS_3.length; bit++) if ((bytes[at + 3]! >> bit) & 1) this.flags |= FLAGS_3[bit]!;
    this.startUs = wholeSecondsUs(held, at + 8, true) + view.getUint32(at + 4, true) / 1000;
    this.encoding = bytes[at + 15]!;
    this.dataLittle = this.encoding !== Encoding.steim1 && this.encoding !== Encoding.steim2;
    this.rateHz = rate < 0 ? -1 / rate : rate;
    this.count = view.getUint32(at + 24, true);
    this.quality = bytes[at + 32]!;
    this.codesAt = HEADER_3_BYTES;
    this.codesBytes = bytes[at + 33]!;
    this.extraAt = HEADER_3_BYTES + this.codesBytes;
    this.extraBytes = view.getUint16(at + 34, true);
    this.dataAt = this.extraAt + this.extraBytes;
    this.length = this.dataAt + view.getUint32(at + 36, true);
    if (this.length > MAX_RECORD_3_BYTES) this.fault = 'length';
  }

  #readFixed2(held: Held): void {
    const { bytes, view, at } = held;
    const little = isLittleEndian(held);
    this.inLeapSecond = bytes[at + 26] === 60;
    this.little = this.dataLittle = little;
    this.encoding = Encoding.steim1;
    this.quality = bytes[at + 6]!;
    this.codesAt = 8;
    this.codesBytes = 12;
    this.count = view.getUint16(at + 30, little);
    this.rateHz = nominalRateHz(view.getInt16(at + 32, little), view.getInt16(at + 34, little));
    this.flags = (bytes[at + 36]! << ACTIVITY_SHIFT) | (bytes[at + 37]! << IO_SHIFT) | bytes[at + 38]!;
    this.correctionUs = view.getInt32(at + 40, little) * TICK_US;
    this.startUs = wholeSecondsUs(held, at + 20, little) + view.getUint16(at + 28, little) * TICK_US;
    if (!(this.flags & Flag.correctionApplied)) this.startUs += this.correctionUs;
    this.dataAt = view.getUint16(at + 44, little);
  }

  #readBlockettes(held: Held, final: boolean): number {
    const { bytes, view, at, end } = held;
    const available = end - at;
    let searched = FRAME_BYTES;
    let offset = view.getUint16(at + 46, this.little);
    for (let least = HEADER_2_BYTES; offset >= least && !this.fault; ) {
      const wanted = this.length || offset + HEADER_2_BYTES + MAX_KNOWN_BLOCKETTE_BYTES;
      if (available < wanted && !final) return wanted;
      // Until the length is known, only the next header shows that the chain of blockettes has left the record.
      for (; this.length === 0 && searched <= offset; searched += FRAME_BYTES)
        if (versionAt(bytes, at + searched, end)) return 0;
      const room = Math.min(this.length || available, available) - offset;
      if (room < 4) break;
      this.#readBlockette(held, offset, room);
      least = offset + 1;
      offset = view.getUint16(at + offset + 2, this.little);
    }
    return 0;
  }

  #readBlockette({ bytes, view, at }: Held, offset: number, room: number): void {
    const start = at + offset;
    const type = view.getUint16(start, this.little);
    if (this.blocketteCount < MAX_LISTED_BLOCKETTES) this.blockettes[this.blocketteCount++] = offset;
    if (room < 8) return;
    if (type === 100) this.rateHz = view.getFloat32(start + 4, this.little);
    else if (type === 1001 && this.timingQuality < 0) {
      this.timingQuality = bytes[start + 4]!;
      this.startUs += view.getInt8(start + 5);
    } else if (type === 1000 && this.length === 0) {
      const power = bytes[start + 6]!;
      this.encoding = bytes[start + 4]!;
      this.dataLittle = bytes[start + 5] === 0;
      this.length = 1 << Math.min(power, 30);
      if (this.length < Math.max(MIN_RECORD_2_BYTES, offset + 8) || this.length > MAX_RECORD_2_BYTES)
        this.fault = 'length';
    }
  }

  /** Without blockette 1000, a record runs to the next header or to the file's end. */
  #findLength({ bytes, at, end }: Held, final: boolean): number {
    if (this.length > 0) return 0;
    const stop = Math.min(final ? end : end - HEADER_2_BYTES + 1, at + MAX_UNSTATED_BYTES);
    const next = findHeader(bytes, at + FRAME_BYTES, stop, end, FRAME_BYTES);
    if (next === stop && !final && stop < at + MAX_UNSTATED_BYTES) return 2 * (end - at);
    this.length = next - at;
    if (next === end && this.length < MIN_RECORD_2_BYTES) this.fault = 'cut';
    else if (next === stop) {
      // Lengths are powers of two, so more padding than that takes is no part of the record.
      const content = Math.max(MIN_RECORD_2_BYTES, paddingStart(bytes, at, next) - at);
      this.length = Math.min(this.length, 2 ** Math.ceil(Math.log2(content)));
    }
    return 0;
  }
}
