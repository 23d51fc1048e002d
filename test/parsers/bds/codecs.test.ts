import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canadianEnd, expandCanadian } from '../../../src/parsers/bds/canadian';
import { CHECKSUMS, checksumOf } from '../../../src/parsers/bds/checksum';
import { compressCanadian } from '../../support/writers/canadian';
import { viewOf } from '../../../src/io/bytes';
import { holds } from '../../support/property';
import { upTo } from './fixtures';

function expand(bytes, count) {
  const view = viewOf(Uint8Array.from([...bytes, 0, 0, 0]));
  const samples = new Int32Array(count + 20);
  expect(canadianEnd(view, 0, bytes.length, count)).toBe(bytes.length);
  expect(expandCanadian(view, 0, count, samples)).toBe(bytes.length);
  return [...samples.subarray(0, count)];
}

test("Canadian compression reads a series that the IDC's library encoded", () => {
  const text = '0800 8141 ffffffce 1222 eef228eef002 2222 2222 2222 2222 2222 0000020f3ef0e182260f3ef0 2222 020202b3';
  const samples = upTo(40).map((i) => ({ 5: -300, 30: 1_000_000 })[i] ?? i * i - 50);
  expect(expand(Buffer.from(text.replaceAll(' ', ''), 'hex'), 40)).toEqual(samples);
});

test('Canadian compression restores any series, at any width', () =>
  holds(
    fc.tuple(fc.array(fc.integer(), { minLength: 1, maxLength: 90, size: 'max' }), fc.nat(31)),
    ([values, shift]) => {
      const samples = values.map((value) => value >> shift);
      expect(expand(compressCanadian(samples), samples.length)).toEqual(samples);
    },
    300,
  ));

test("each checksum agrees with plain arithmetic, or with zlib's", () =>
  holds(fc.uint8Array({ minLength: 44, maxLength: 9000, size: 'max' }), (packet) => {
    const zeroed = Buffer.from(packet).fill(0, 16, 20);
    const leftOut = Buffer.concat([packet.subarray(0, 16), packet.subarray(20)]);
    const padded = Buffer.concat([zeroed, Buffer.alloc(3)]);
    const words = upTo(Math.ceil(packet.length / 4)).map((i) => padded.readUInt32LE(4 * i));
    const sum = (values) => values.reduce((a, b) => a + b, 0);
    const crc = (bytes) => gzipSync(bytes).subarray(-8).readUInt32LE();
    const adler = (bytes) => deflateSync(bytes).subarray(-4).readUInt32BE();
    expect(CHECKSUMS.map((checksum) => checksumOf(checksum, viewOf(packet), 0, packet.length))).toEqual(
      [sum(zeroed), -sum(zeroed), sum(words), -sum(words), words.reduce((a, b) => a ^ b)]
        .concat(crc(zeroed), crc(leftOut), adler(zeroed), adler(leftOut))
        .map((value) => value >>> 0),
    );
  }));
