import { GROUPS_PER_KEY, VALUES_PER_GROUP, VALUES_PER_KEY, WIDE_FLAG } from '../../../src/parsers/bds/canadian';

const MAX_NARROW_BITS = 18;

function signedBits(value: number): number {
  return 33 - Math.clz32(value < 0 ? ~value : value);
}

/** Canadian compression, for the writer. A series is filled up to a multiple of 20 with its last sample. */
export function compressCanadian(samples: ArrayLike<number>): Uint8Array {
  const keys = Math.ceil(samples.length / VALUES_PER_KEY);
  const sample = (i: number) => samples[Math.min(i, samples.length - 1)]!;
  const slope = (i: number) => (i < 0 ? 0 : sample(i + 1) - sample(i));
  const values = Int32Array.from({ length: keys * VALUES_PER_KEY }, (_, i) => slope(i) - slope(i - 1));
  const bytes = new Uint8Array(2 * keys + 4 + 4 * values.length);
  const view = new DataView(bytes.buffer);
  view.setInt32(2 * keys, sample(0));
  let bit = 8 * (2 * keys + 4);
  for (let index = 0; index < keys; index++) {
    const groups = Array.from({ length: GROUPS_PER_KEY }, (_, group) => {
      const from = index * VALUES_PER_KEY + group * VALUES_PER_GROUP;
      return values.subarray(from, from + VALUES_PER_GROUP);
    });
    const needs = groups.map((group) => group.reduce((most, value) => Math.max(most, signedBits(value)), 4));
    const stride = Math.max(...needs) > MAX_NARROW_BITS ? 4 : 2;
    let key = stride === 4 ? WIDE_FLAG : 0;
    for (const [i, group] of groups.entries()) {
      const code = Math.ceil((needs[i]! - 4) / stride);
      const width = 4 + code * stride;
      key |= code << (12 - 3 * i);
      for (const value of group) {
        view.setInt32(bit >> 3, view.getInt32(bit >> 3) | ((value << (32 - width)) >>> (bit & 7)));
        bit += width;
      }
    }
    view.setUint16(2 * index, key);
  }
  return bytes.subarray(0, bit >> 3);
}
