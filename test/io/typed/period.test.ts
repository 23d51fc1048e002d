import { expect, test } from 'vitest';
import { parsePeriod } from '../../../src/io/typed/period';

test.each(['1200', ' 1200 s ', '1,200 s', '1\u00a0200S', '1.2e3 sec', '20 min', '1200,0'])('%j is 1,200 s', (text) => {
  expect(parsePeriod(text)).toEqual({ value: 1200 });
});

test('a period may be in other units, or a frequency', () => {
  expect(['0,5 h', '250ms', '0.001 Hz'].map((text) => parsePeriod(text).value)).toEqual([1800, 0.25, 1000]);
});

test.each(['1o00', 's', '-5', '0', '0 Hz', '10 m', '10 mHz', '1 h 30 min'])('%j is no period', (text) => {
  expect(parsePeriod(text).problem).toMatch(/^Type a period/);
});
