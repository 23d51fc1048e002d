import { crc32 as zlibCrc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crc32, crc32c, forwardCrc, reflectedCrc64 } from '../../../src/io/codecs/crc';
import { holds } from '../../support/property';

const crc64 = reflectedCrc64(0xc96c5795d7870f42n);
const bzip2Crc = forwardCrc(0x04c11db7);

test('each CRC gives its published check value', () => {
  const digits = Buffer.from('123456789');
  expect([crc32(digits), crc32c(digits), crc64(digits), ~bzip2Crc(digits, -1) >>> 0]).toEqual([
    0xcbf43926,
    0xe3069283,
    0x995dc9bbdf1939fan,
    0xfc891918,
  ]);
});

test('a CRC is the same however its bytes are split', () =>
  holds(fc.tuple(fc.uint8Array({ maxLength: 100, size: 'max' }), fc.nat(100)), ([bytes, at]) => {
    expect(crc32(bytes)).toBe(zlibCrc32(bytes));
    for (const crc of [crc32, crc32c, crc64, bzip2Crc])
      expect(crc(bytes.subarray(at), crc(bytes.subarray(0, at)))).toBe(crc(bytes));
  }));
