import { bytesOf } from '../../io/bytes';
import { crc32 } from '../../io/codecs/crc';
import { AT } from './header';

export const FIELD_END = AT.checksum + 4;
const ZERO_FIELD = new DataView(new ArrayBuffer(4));

/** Takes a running checksum over more bytes. */
type Update = (state: number, view: DataView, from: number, to: number) => number;

const sumBytes: Update = (state, view, from, to) => {
  let sum = state;
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const word = view.getInt32(at, true);
    const pairs = (word & 0x00ff00ff) + ((word >>> 8) & 0x00ff00ff);
    sum = (sum + (pairs & 0xffff) + (pairs >>> 16)) | 0;
  }
  for (; at < to; at++) sum = (sum + view.getUint8(at)) | 0;
  return sum;
};

function tailWord(view: DataView, from: number, to: number): number {
  let word = 0;
  for (let at = from; at < to; at++) word |= view.getUint8(at) << (8 * (at - from));
  return word;
}

const sumWords: Update = (state, view, from, to) => {
  let sum = state;
  let at = from;
  for (; at + 4 <= to; at += 4) sum = (sum + view.getInt32(at, true)) | 0;
  return (sum + tailWord(view, at, to)) | 0;
};

const xorWords: Update = (state, view, from, to) => {
  let sum = state;
  let at = from;
  for (; at + 4 <= to; at += 4) sum ^= view.getInt32(at, true);
  return sum ^ tailWord(view, at, to);
};

const updateCrc: Update = (state, view, from, to) => crc32(bytesOf(view, from, to), state);

const ADLER_MODULUS = 65521;
/** Over this many bytes both sums stay below 2^31. */
const ADLER_STRETCH_BYTES = 3800;

const adler32: Update = (state, view, from, to) => {
  let low = state & 0xffff;
  let high = state >>> 16;
  for (let at = from; at < to; ) {
    for (const stop = Math.min(to, at + ADLER_STRETCH_BYTES); at < stop; at++) {
      low = (low + view.getUint8(at)) | 0;
      high = (high + low) | 0;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return (high << 16) | low;
};

const UPDATES = { sumBytes, sumWords, xorWords, crc32: updateCrc, adler32 };

/** Zeroing the field and leaving it out differ only for CRC-32 and Adler-32. */
export const METHODS = {
  'sum of bytes': { sum: 'sumBytes', first: 0, sign: 1, zeroed: false },
  'sum of bytes, negated': { sum: 'sumBytes', first: 0, sign: -1, zeroed: false },
  'sum of words': { sum: 'sumWords', first: 0, sign: 1, zeroed: false },
  'sum of words, negated': { sum: 'sumWords', first: 0, sign: -1, zeroed: false },
  'XOR of words': { sum: 'xorWords', first: 0, sign: 1, zeroed: false },
  'CRC-32, its field zeroed': { sum: 'crc32', first: 0, sign: 1, zeroed: true },
  'CRC-32, its field left out': { sum: 'crc32', first: 0, sign: 1, zeroed: false },
  'Adler-32, its field zeroed': { sum: 'adler32', first: 1, sign: 1, zeroed: true },
  'Adler-32, its field left out': { sum: 'adler32', first: 1, sign: 1, zeroed: false },
} as const;

export type Checksum = keyof typeof METHODS;
export const CHECKSUMS = Object.keys(METHODS) as Checksum[];

/** What the checksum field of the packet at `at` should hold. */
export function checksumOf(checksum: Checksum, view: DataView, at: number, length: number): number {
  const { sum, first, sign, zeroed } = METHODS[checksum];
  const update = UPDATES[sum];
  let state = update(first, view, at, at + AT.checksum);
  if (zeroed) state = update(state, ZERO_FIELD, 0, ZERO_FIELD.byteLength);
  return (sign * update(state, view, at + FIELD_END, at + length)) >>> 0;
}

export function checksumHolds(checksum: Checksum, view: DataView, at: number, length: number): boolean {
  return checksumOf(checksum, view, at, length) === view.getUint32(at + AT.checksum, true);
}
