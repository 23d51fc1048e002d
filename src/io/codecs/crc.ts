import { viewOf } from '../bytes';

/** Gives the checksum of `bytes`, going on from that of the bytes before them. */
type Crc<Value = number> = (bytes: Uint8Array, before?: Value) => Value;

/** A CRC of 32 bits that takes low bits first. */
function reflectedCrc(polynomial: number): Crc {
  // Row n holds the remainder of each byte followed by n zero bytes, so that eight bytes take one step.
  const table = new Int32Array(8 * 256);
  for (let i = 0; i < table.length; i++) {
    let remainder = i < 256 ? i : table[i - 256]!;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
    table[i] = remainder;
  }
  return (bytes, before = 0) => {
    const view = viewOf(bytes);
    let crc = ~before;
    let at = 0;
    for (; at + 8 <= bytes.length; at += 8) {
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
    for (; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]!) & 0xff]!;
    return ~crc >>> 0;
  };
}

/** Of zip, gzip, xz and BDS. */
export const crc32 = /* @__PURE__ */ reflectedCrc(0xedb88320);
/** Castagnoli's, of miniSEED 3. */
export const crc32c = /* @__PURE__ */ reflectedCrc(0x82f63b78);

/** A CRC of 64 bits that takes low bits first, as xz has. It is worked in halves, since BigInt is slow. */
export function reflectedCrc64(polynomial: bigint): Crc<bigint> {
  const table = Array.from({ length: 256 }, (_, byte) => {
    let remainder = BigInt(byte);
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >> 1n) ^ (remainder & 1n ? polynomial : 0n);
    return remainder;
  });
  const half = (value: bigint, shift: bigint) => Number(BigInt.asIntN(32, value >> shift));
  const [lows, highs] = [0n, 32n].map((shift) => Int32Array.from(table, (value) => half(value, shift)));
  return (bytes, before = 0n) => {
    let low = ~half(before, 0n);
    let high = ~half(before, 32n);
    for (let i = 0; i < bytes.length; i++) {
      const entry = (low ^ bytes[i]!) & 0xff;
      low = lows![entry]! ^ ((low >>> 8) | (high << 24));
      high = highs![entry]! ^ (high >>> 8);
    }
    return (BigInt(~high >>> 0) << 32n) | BigInt(~low >>> 0);
  };
}

/** A CRC that takes high bits first, as bzip2 and FLAC have. Polynomial and value sit in the top of 32 bits. */
export function forwardCrc(polynomial: number): Crc {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte << 24;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder < 0 ? polynomial : 0);
    return remainder;
  });
  return (bytes, before = 0) => {
    let crc = before;
    for (let i = 0; i < bytes.length; i++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[i]!]!;
    return crc;
  };
}
