import { expect, test } from 'vitest';
import { csvCell } from '../../src/export/csv';
import { correct, correctSpan, uncorrect } from '../../src/model/correction';
import { isoTime, plainDuration, plainTime } from '../../src/model/time';
import { plainBytes, plainNumber, plainShare, plainCount } from '../../src/model/wording';
import { contentHash } from '../../src/parsers/contentId';

test('times print to the microsecond, before 1970 too', () => {
  expect([1_709_294_400_123_456, -1, 999_999.6].map(isoTime)).toEqual([
    '2024-03-01T12:00:00.123456Z',
    '1969-12-31T23:59:59.999999Z',
    '1970-01-01T00:00:01.000000Z',
  ]);
  expect([10e6, 10.5e6].map(plainTime)).toEqual(['1970-01-01 00:00:10', '1970-01-01 00:00:10.5']);
});

test('rounding carries into the next unit', () => {
  expect([42, 999.7, 59.97e6, 365e6, 3599.8e6, 86_399e6].map(plainDuration)).toEqual([
    '42 µs',
    '1 ms',
    '1 min',
    '6 min 5 s',
    '1 h',
    '1 d',
  ]);
  expect([999, 999_700, 126e9].map(plainBytes)).toEqual(['999 bytes', '1 MB', '126 GB']);
});

test('a share never rounds to none or all', () => {
  expect([0, 1e-9, 0.004, 0.9999, 1].map(plainShare)).toEqual(['0 %', 'under 0.01 %', '0.4 %', 'over 99 %', '100 %']);
});

test('numbers keep whole values and cut the others', () => {
  expect([-2_147_483_648, 0.252315, 1e-7, 123_456.7].map((value) => plainNumber(value))).toEqual([
    '-2147483648',
    '0.2523',
    '1e-7',
    '123457',
  ]);
});

test('a correction may step back', () => {
  const leap = [
    { from: 0, to: 100, scale: 1 },
    { from: 50, to: 140, scale: 1 },
  ];
  expect([correct(leap, -5), correct(leap, 49), correct(leap, 50), uncorrect(leap, 120)]).toEqual([95, 149, 140, 20]);
  expect(correctSpan(leap, 45, 52)).toEqual({ start: 140, end: 150 });
});

test('text stays text in a spreadsheet', () => {
  expect(['=1+1', '-0.5', '@x', 'a,"b"'].map((text) => csvCell(text))).toEqual(["'=1+1", '-0.5', "'@x", '"a,""b"""']);
});

test('the hash in ids never changes, since links and notes hold them', () => {
  expect(contentHash('Tracedrop', Uint8Array.of(6, 0xd6))).toBe('0d9193450fd4');
  expect(contentHash('ab', 'c')).not.toBe(contentHash('a', 'bc'));
});

test('counts are grouped as in English', () => {
  for (const count of [0, 7, 999, 1000, -100, -12_345, 123_456_789, 2 ** 53 - 1, 1234.5, 1e21])
    expect(plainCount(count)).toBe(count.toLocaleString('en-US'));
});
