function tableOf(entry: (byte: number) => number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => entry(byte));
}

function reflectedEntry(byte: number, polynomial: bigint): bigint {
  let value = BigInt(byte);
  for (let bit = 0; bit < 8; bit++) value = value & 1n ? (value >> 1n) ^ polynomial : value >> 1n;
  return value;
}

/** A CRC of up to 64 bits that takes low bits first, as xz uses. */
export function reflectedCrc(polynomial: bigint, bits: 32 | 64) {
  const lows = tableOf((byte) => Number(reflectedEntry(byte, polynomial) & 0xffffffffn));
  const highs = tableOf((byte) => Number(reflectedEntry(byte, polynomial) >> 32n));
  return class {
    #low = -1;
    #high = bits === 64 ? -1 : 0;

    add(bytes: Uint8Array): void {
      let low = this.#low;
      let high = this.#high;
      for (let i = 0; i < bytes.length; i++) {
        const entry = (low ^ bytes[i]!) & 0xff;
        low = lows[entry]! ^ ((low >>> 8) | (high << 24));
        high = highs[entry]! ^ (high >>> 8);
      }
      this.#low = low;
      this.#high = high;
    }

    /** `stored` is little-endian. */
    matches(stored: Uint8Array): boolean {
      return stored.every((byte, i) => byte === (~(i < 4 ? this.#low : this.#high) >>> ((i % 4) * 8)) % 256);
    }
  };
}

export const Crc32 = reflectedCrc(0xedb88320n, 32);

/** A CRC that takes high bits first, as bzip2 and FLAC use. Polynomial and value sit in the top of 32 bits. */
export function forwardCrc(polynomial: number): (crc: number, bytes: Uint8Array) => number {
  const table = tableOf((byte) => {
    let value = byte << 24;
    for (let bit = 0; bit < 8; bit++) value = value < 0 ? (value << 1) ^ polynomial : value << 1;
    return value;
  });
  return (crc, bytes) => {
    for (let i = 0; i < bytes.length; i++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[i]!]!;
    return crc;
  };
}
