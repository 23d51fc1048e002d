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

/** Where the series of `count` samples at `at` ends, by its keys; Infinity if those pass `end`. */
export function canadianEnd(view: DataView, at: number, end: number, count: number): number {
  const keysEnd = at + Math.ceil(count / VALUES_PER_KEY) * KEY_BYTES;
  if (keysEnd > end) return Infinity;
  let bits = 0;
  for (let keyAt = at; keyAt < keysEnd; keyAt += KEY_BYTES) {
    const key = view.getUint16(keyAt);
    // All five codes at once: add neighbours, then the three sums.
    const pairs = (key & 0o70707) + ((key >> 3) & 0o707);
    const codes = (pairs + (pairs >> 6) + (pairs >> 12)) & 0o77;
    bits += 4 * GROUPS_PER_KEY + (codes << (1 + (key >> 15)));
  }
  return keysEnd + FIRST_SAMPLE_BYTES + (bits * VALUES_PER_GROUP) / 8;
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
