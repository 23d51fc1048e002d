import { viewOf } from '../io/bytes';
import { fieldText } from '../io/text';
import type { HeaderField } from '../model/structure';
import { hex } from '../model/wording';

const NUMBER_TYPES = {
  u8: { length: 1, read: (view: DataView, at: number) => view.getUint8(at) },
  i8: { length: 1, read: (view: DataView, at: number) => view.getInt8(at) },
  u16: { length: 2, read: (view: DataView, at: number, little: boolean) => view.getUint16(at, little) },
  i16: { length: 2, read: (view: DataView, at: number, little: boolean) => view.getInt16(at, little) },
  u32: { length: 4, read: (view: DataView, at: number, little: boolean) => view.getUint32(at, little) },
  i32: { length: 4, read: (view: DataView, at: number, little: boolean) => view.getInt32(at, little) },
  f32: { length: 4, read: (view: DataView, at: number, little: boolean) => shortFloat(view.getFloat32(at, little)) },
  f64: { length: 8, read: (view: DataView, at: number, little: boolean) => view.getFloat64(at, little) },
};

/** The shortest decimal that is the same 32-bit float. */
export function shortFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

/** Lists a structure's fields for the header inspector. Fields that a cut file lacks are left out. */
export class FieldList {
  readonly fields: HeaderField[] = [];
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #fileOffset: number;
  readonly #littleEndian: boolean;

  /** `bytes[0]` lies at `fileOffset`; each `at` below counts from it. */
  constructor(bytes: Uint8Array, fileOffset: number, byteOrder: 'little' | 'big') {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
    this.#fileOffset = fileOffset;
    this.#littleEndian = byteOrder === 'little';
  }

  add(name: string, at: number, length: number, value: () => string, unit?: string): this {
    if (at + length <= this.#bytes.length)
      this.fields.push({ name, value: value(), unit, offset: this.#fileOffset + at, length });
    return this;
  }

  number(
    name: string,
    at: number,
    type: keyof typeof NUMBER_TYPES,
    { unit, show = String }: { unit?: string; show?: (value: number) => string } = {},
  ): this {
    const { length, read } = NUMBER_TYPES[type];
    return this.add(name, at, length, () => show(read(this.#view, at, this.#littleEndian)), unit);
  }

  text(name: string, at: number, length: number): this {
    return this.add(name, at, length, () => fieldText(this.#bytes, at, length));
  }

  /** Bytes without a known meaning, in hex. */
  raw(name: string, at: number, length: number): this {
    const shown = () => Array.from(this.#bytes.subarray(at, at + Math.min(length, 16)), (byte) => hex(byte, 2));
    return this.add(name, at, length, () => shown().join(' ') + (length > 16 ? ' …' : ''));
  }
}
