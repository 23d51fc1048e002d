import fc from 'fast-check';
import { expect, test } from 'vitest';
import { figureText } from '../../../src/app/features/measure/figures';
import { timeTicks } from '../../../src/export/drawing/timeTicks';
import { valueTicks } from '../../../src/export/drawing/valueTicks';
import { parseTypedSpan } from '../../../src/app/core/view/typedTime';
import { holds } from '../../support/property';

const at = (text) => Date.parse(`${text}Z`) * 1000;
const NOON = at('2024-05-10T12:00:00');
const labels = (start, length, axis = 'time') =>
  timeTicks({ start, end: start + length }, 700, axis).map(({ label }) => label);

test('time ticks go from microseconds to years', () => {
  expect(labels(NOON + 5, 10)).toEqual([
    '12:00:00.000006',
    '12:00:00.000008',
    '12:00:00.000010',
    '12:00:00.000012',
    '12:00:00.000014',
  ]);
  expect(labels(at('2024-05-10T23:40:00'), 40 * 60e6)).toEqual(['23:40', '23:50', '2024-05-11', '00:10', '00:20']);
  expect(labels(NOON, 365 * 86_400e6)).toEqual(['2024-07', '2024-09', '2024-11', '2025-01', '2025-03', '2025-05']);
  expect(labels(10, 0.5, 'frames')).toEqual(['10.0', '10.1', '10.2', '10.3', '10.4', '10.5']);
});

test('time labels differ from their neighbours, and lie inside the window at any zoom', () =>
  holds(
    fc.tuple(fc.integer({ min: -2e15, max: 4e15 }), fc.double({ min: 1, max: 15, noNaN: true })),
    ([start, power]) => {
      const ticks = timeTicks({ start, end: start + 10 ** power }, 700, 'time');
      expect(ticks.length).toBeGreaterThan(1);
      expect(ticks.filter(({ label }, i) => label === ticks[i - 1]?.label)).toEqual([]);
      expect(ticks.filter(({ time }) => time < start || time > start + 10 ** power)).toEqual([]);
    },
    300,
  ));

test('amplitude labels are short, and read back as their values', () =>
  holds(
    fc.tuple(
      fc.integer({ min: -1e6, max: 1e6 }),
      fc.integer({ min: -12, max: 12 }),
      fc.double({ min: -4, max: 7, noNaN: true }),
      fc.integer({ min: 20, max: 600 }),
    ),
    ([mantissa, power, spread, height]) => {
      const [min, range] = [mantissa * 10 ** power, 10 ** (power + spread)];
      const { values, labels: texts, offset = '0' } = valueTicks(min, min + range, height);
      const read = (text) =>
        Number(text.replace('−', '-').replace(/[kMGT]$/, (prefix) => `e${3 * ' kMGT'.indexOf(prefix)}`));
      expect(values.length).toBeGreaterThan(1);
      if (values.length > 2) expect(((values[1] - values[0]) / range) * height).toBeGreaterThan(10);
      for (const [i, text] of texts.entries()) {
        expect(text.length).toBeLessThanOrEqual(9);
        expect(Math.abs(read(text) + read(offset) - values[i])).toBeLessThan(range / 1000);
      }
    },
    300,
  ));

test.each([
  ['2024-05-10 12:03:11.204', at('2024-05-10T12:03:11.204')],
  ['2024-05-10T12:00:00.000001Z', NOON + 1],
  ['2024-05-11', at('2024-05-11T00:00:00')],
  ['12:03:11,5', at('2024-05-10T12:03:11.5')],
  ['9:30', at('2024-05-11T09:30:00')],
  ['23:50 to 00:10', at('2024-05-10T23:50:00'), at('2024-05-11T00:10:00')],
])('the typed time %s', (text, start, end = start) => {
  expect(parseTypedSpan(text, 'time', NOON, { start: NOON - 3600e6, end: NOON + 86_400e6 }).value).toEqual({
    start,
    end,
  });
});

test('what is no time is refused, and frames are numbers', () => {
  const parse = (text, axis = 'time') => parseTypedSpan(text, axis, NOON, { start: 0, end: Infinity }).value;
  for (const text of ['', 'noon', '25:00', '2024-02-30', '10/05/2024', '2024-05-11 to 2024-05-10'])
    expect(parse(text), text).toBeUndefined();
  expect(parse('1,200..1300.5', 'frames')).toEqual({ start: 1200, end: 1300.5 });
});

test('a measured figure fits its column, and keeps its digits', () => {
  const texts = [-0.00083958371, -0.0012822821, 0.0005, 0].map((value) => figureText(value, 7));
  expect(texts).toEqual(['-8.395837e-4', '-0.001282282', '5e-4', '0']);
});
