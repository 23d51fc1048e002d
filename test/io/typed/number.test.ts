import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNumber } from '../../../src/io/typed/number';
import { holds } from '../../support/property';

test.each([
  ['0.5', 0.5],
  [' 0,5 ', 0.5],
  [',5', 0.5],
  ['0,001', 0.001],
  ['1,25', 1.25],
  ['1234,567', 1234.567],
  ['1.000', 1],
  ['−2', -2],
  ['+3.', 3],
  ['1,250E−3', 0.00125],
  ['1 000', 1000],
  ["1'000.5", 1000.5],
  ['1,000.5', 1000.5],
  ['1.000,5', 1000.5],
  ['-1,000,000', -1e6],
  ['1.000.000', 1e6],
])('%s is %d', (text, value) => {
  expect(parseNumber(text)).toEqual({ value });
});

test('what is no finite number is refused', () => {
  for (const text of ['', ' ', '-', '.', 'lots', '0x10', '1e', '1e999', 'Infinity', '1 5', '1,2,3', '1.5.2', '5 Hz'])
    expect(parseNumber(text), text).toEqual({ problem: expect.stringContaining('Type a number') });
});

test('a comma before three digits is ambiguous, unless the caller knows better', () => {
  expect(parseNumber('1,000').problem).toContain('1,000 could be 1000 or 1.');
  expect(parseNumber('-12,345').problem).toContain('-12345 or -12.345');
  expect(parseNumber('1,200', 'thousands')).toEqual({ value: 1200 });
  expect(parseNumber('1,200', 'decimal')).toEqual({ value: 1.2 });
});

test('a number that a field shows is read back the same', () =>
  holds(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    expect(parseNumber(String(value))).toEqual({ value: value + 0 });
  }));

test('a number with a fraction, as any of these countries writes it, is read right or refused', () =>
  holds(
    fc.tuple(
      fc.integer(),
      fc.integer({ min: 1, max: 3 }),
      fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'sv-SE'),
    ),
    ([whole, digits, locale]) => {
      const number = whole / 10 ** digits;
      const { value, problem } = parseNumber(number.toLocaleString(locale, { minimumFractionDigits: digits }));
      expect(problem ?? value).toEqual(problem ? expect.stringContaining('could be') : number);
    },
    300,
  ));
