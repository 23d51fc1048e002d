import { CRC_AT } from './layout';

const REFLECTED_POLYNOMIAL = 0x82f63b78;

/** Row n holds the remainder of each byte followed by n zero bytes, so that eight bytes take one step. */
const TABLE = new Int32Array(8 * 256);
for (let i = 0; i < TABLE.length; i++) {
  let remainder = i < 256 ? i : TABLE[i - 256]!;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? REFLECTED_POLYNOMIAL : 0);
  TABLE[i] = remainder;
}

const FOUR_ZEROS = new DataView(new ArrayBuffer(4));

function advance(state: number, view: DataView, from: number, to: number): number {
  const table = TABLE;
  let crc = state;
  let at = from;
  for (; at + 8 <= to; at += 8) {
    const low = crc ^ view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    crc =
      table[0x700 + (low & 0xff)]! ^
      table[0x600 + ((low >>> 8) & 0xff)]! ^
      table[0x500 + ((low >>> 16) & 0xff)]! ^
      table[0x400 + (low >>> 24)]! ^
      table[0x300 + (high & 0xff)]! ^
      table[0x200 + ((high >>> 8) & 0xff)]! ^
      table[0x100 + ((high >>> 16) & 0xff)]! ^
      table[high >>> 24]!;
  }
  for (; at < to; at++) crc = (crc >>> 8) ^ table[(crc ^ view.getUint8(at)) & 0xff]!;
  return crc;
}

export function crc32c(view: DataView, from: number, to: number): number {
  return ~advance(-1, view, from, to) >>> 0;
}

/** The CRC that a version 3 record should hold: of all its bytes, with that field taken as zero. */
export function recordCrc(view: DataView, at: number, length: number): number {
  const throughField = advance(advance(-1, view, at, at + CRC_AT), FOUR_ZEROS, 0, 4);
  return ~advance(throughField, view, at + CRC_AT + 4, at + length) >>> 0;
}
