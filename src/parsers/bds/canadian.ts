/** Canadian compression: keys that give widths, the first sample, then second differences. All is big-endian. */

export const VALUES_PER_KEY = 20;
export const VALUES_PER_GROUP = 4;
export const GROUPS_PER_KEY = VALUES_PER_KEY / VALUES_PER_GROUP;
export const WIDE_FLAG = 0x8000;
const KEY_BYTES = 2;
const FIRST_SAMPLE_BYTES = 4;

function widthBits(key: number, group: number): number {
  const code = (key >> (12 - 3 * group)) & 7;
  return 4 + code * (key & WIDE_FLAG ? 4 : 2);
}

/** How many bytes the values of each key take. */
let keyBytes: Uint8Array | undefined;

function tabulateKeys(): Uint8Array {
  const table = new Uint8Array(2 ** (8 * KEY_BYTES));
  for (let key = 0; key < table.length; key++)
    for (let group = 0; group < GROUPS_PER_KEY; group++) table[key]! += widthBits(key, group) >> 1;
  return table;
}

/** Where the series of `count` samples at `at` ends, by its keys; Infinity if those pass `end`. */
export function canadianEnd(view: DataView, at: number, end: number, count: number): number {
  const keysEnd = at + Math.ceil(count / VALUES_PER_KEY) * KEY_BYTES;
  if (keysEnd > end) return Infinity;
  const bytesOfKey = (keyBytes ??= tabulateKeys());
  let next = keysEnd + FIRST_SAMPLE_BYTES;
  for (let keyAt = at; keyAt < keysEnd; keyAt += KEY_BYTES) next += bytesOfKey[view.getUint16(keyAt)]!;
  return next;
}

/**
 * Restores a series that `canadianEnd` has accepted, and gives its end. It writes `count` rounded up to 20 samples, and
 * reads up to 3 bytes past the end.
 */
export function expandCanadian(view: DataView, at: number, count: number, samples: Int32Array): number {
  const keysEnd = at + Math.ceil(count / VALUES_PER_KEY) * KEY_BYTES;
  let next = keysEnd + FIRST_SAMPLE_BYTES;
  let sample = view.getInt32(keysEnd);
  let slope = 0;
  let written = 0;
  for (let keyAt = at; keyAt < keysEnd; keyAt += KEY_BYTES) {
    const key = view.getUint16(keyAt);
    for (let group = 0; group < GROUPS_PER_KEY; group++) {
      const width = widthBits(key, group);
      // Whatever the width, a value lies within the word that starts at its first byte.
      for (let bit = 0; bit < VALUES_PER_GROUP * width; bit += width) {
        samples[written++] = sample;
        slope = (slope + ((view.getInt32(next + (bit >> 3)) << (bit & 7)) >> (32 - width))) | 0;
        sample = (sample + slope) | 0;
      }
      next += width >> 1;
    }
  }
  return next;
}
