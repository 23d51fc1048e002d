import { kernelsAs, results, scratch } from '../../signal/kernels/runtime';

const CLIPPED_HIGH = 0x7fffffff;
const CLIPPED_LOW = -0x80000000;

const kernels = kernelsAs<{ digestWords(count: number): void }>();

export interface Digest {
  checksum: number;
  clipped: number;
  varies: boolean;
}

/** Turns the converter's words into counts, in place, and gives what only the words can tell. */
export function digestWords(words: Int32Array, count: number): Digest {
  if (!kernels || words !== scratch.int32 || count % 4 !== 0) return plainDigestWords(words, count);
  kernels.digestWords(count);
  return { checksum: results[0]!, clipped: results[1]!, varies: results[2] !== 0 };
}

export function plainDigestWords(words: Int32Array, count: number): Digest {
  const first = words[0]!;
  let checksum = 0;
  let changedBits = 0;
  let clipped = 0;
  for (let i = 0; i < count; i++) {
    const word = words[i]!;
    checksum ^= word;
    changedBits |= word ^ first;
    if (word === CLIPPED_HIGH || word === CLIPPED_LOW) clipped += 1;
    words[i] = word & ~1;
  }
  return { checksum, clipped, varies: (changedBits & ~1) !== 0 };
}
