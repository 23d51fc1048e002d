import fc from 'fast-check';
import { viewOf } from '../../../src/io/bytes';
import { seededRandom } from '../../../src/signal/synthetic';

export const seed = fc.integer({ min: 1, max: 2 ** 30 });
/** Data lies at any offset of a window. */
export const offset = fc.nat(19);

export function upTo(max, min = 0) {
  return fc.integer({ min, max });
}

/** Random bytes, as a window would hold them. */
export function randomWindow(seedValue, at, length) {
  const random = seededRandom(seedValue);
  const bytes = Uint8Array.from({ length: at + length + 8 }, () => random() * 256);
  return { bytes, view: viewOf(bytes), at, end: at + length, random };
}
