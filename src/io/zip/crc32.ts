const POLYNOMIAL = 0xedb88320;

/** Four tables of 256, so that a step takes four bytes. */
const TABLES = new Int32Array(4 * 256);
for (let i = 0; i < TABLES.length; i++) {
  let value = i < 256 ? i : TABLES[i - 256]!;
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? (value >>> 1) ^ POLYNOMIAL : value >>> 1;
  TABLES[i] = value;
}

/** Zip's checksum of `bytes`, going on from that of the bytes before them. */
export function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4)
    crc =
      TABLES[768 + ((crc ^ bytes[at]!) & 0xff)]! ^
      TABLES[512 + (((crc >>> 8) ^ bytes[at + 1]!) & 0xff)]! ^
      TABLES[256 + (((crc >>> 16) ^ bytes[at + 2]!) & 0xff)]! ^
      TABLES[(crc >>> 24) ^ bytes[at + 3]!]!;
  for (; at < bytes.length; at++) crc = TABLES[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}
