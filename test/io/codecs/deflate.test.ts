import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DeflateStream } from '../../../src/io/codecs/deflateStream';
import { seededRandom } from '../../../src/signal/synthetic';
import { holds } from '../../support/property';

/** Feeds and decodes in steps of these sizes. */
function decoded(packed, size, { fed = 1000, taken = 1000, is64 = false } = {}) {
  const [stream, output] = [new DeflateStream(is64), Buffer.alloc(size)];
  let at = 0;
  for (let from = 0; at < size && !stream.ended; ) {
    const room = output.subarray(0, at + taken);
    at = stream.decode(room, at);
    if (at === room.length) continue;
    if (from >= packed.length) break;
    stream.feed(packed.subarray(from, (from += fed)));
  }
  return output.subarray(0, at);
}

/** Bytes of very uneven frequency, which get the longest codes, with repeats of all lengths and distances. */
function sample(seed, size) {
  const [random, bytes] = [seededRandom(seed), Buffer.alloc(size)];
  for (let at = 0; at < size; ) {
    const from = at - Math.ceil(2 ** (15 * random()));
    if (from >= 0 && random() < 0.03) at += bytes.copy(bytes, at, from, from + Math.ceil(2 ** (9 * random())));
    else bytes[at++] = -Math.log2(random()) * (1 + (seed % 20));
  }
  return bytes;
}

const packings = fc.record({
  seed: fc.nat(1000),
  size: fc.noBias(fc.nat(90_000)),
  level: fc.constantFrom(0, 1, 6, 9),
  memLevel: fc.constantFrom(1, 8),
  strategy: fc.constantFrom(constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE),
  fed: fc.constantFrom(7, 300, 70_000),
  taken: fc.constantFrom(1, 100, 70_000),
});

test('what zlib packs comes back, in steps of any size', () =>
  holds(packings, ({ seed, size, fed, taken, ...options }) => {
    const bytes = sample(seed, size);
    expect(decoded(deflateRawSync(bytes, options), size, { fed, taken }).equals(bytes)).toBe(true);
  }));

test('a stream that is cut at any byte gives as much as zlib finds in it', () => {
  for (const level of [0, 6]) {
    const packed = deflateRawSync(sample(3, 1500), { level, memLevel: 1 });
    for (let length = 1; length < packed.length; length++) {
      const cut = packed.subarray(0, length);
      expect(decoded(cut, 1500).equals(inflateRawSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }))).toBe(true);
    }
  }
});

test('Deflate64 has matches of up to 65,538 bytes, from up to 65,536 back', () => {
  // Three letters and three matches. 7-Zip and Info-ZIP unpack it to the same.
  const packed = Buffer.from('4b4c4a1ed5ff07a3ffffffff1fede17c010000', 'hex');
  const expected = Buffer.alloc(171_074, 'c');
  for (const at of [0, 65_536, 131_072, 163_842]) expected.write('ab', at);
  expect(decoded(packed, 200_000, { fed: 1, is64: true }).equals(expected)).toBe(true);
});
