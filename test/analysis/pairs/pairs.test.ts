import { expect, test } from 'vitest';
import { pairSamples } from '../../../src/analysis/pairs/pairs';

function series(period, values, start = 0) {
  async function* rows() {
    for (let from = 0; from < values.length; from += 7) {
      const part = Float64Array.from(values.slice(from, from + 7));
      yield { values: part, times: part.map((_, i) => start + (from + i) * period) };
    }
  }
  const finite = values.filter(Number.isFinite);
  return {
    rows: rows(),
    period,
    min: finite.reduce((a, b) => Math.min(a, b)),
    max: finite.reduce((a, b) => Math.max(a, b)),
  };
}

const points = ({ x, y }) => Array.from(x, (value, i) => [value, y[i]]);

test('the slower channel holds its value for its period, and no longer', async () => {
  const pairs = await pairSamples(series(2, [10, 20]), series(1, [1, 2, 3, 4, 5, 6]));
  expect(points(pairs)).toEqual([
    [10, 1],
    [10, 2],
    [20, 3],
    [20, 4],
  ]);
});

test('channels of one rate pair by the nearest time, without NaN', async () => {
  expect(points(await pairSamples(series(1, [1, NaN, 3]), series(1, [7, 8, 9], 0.3)))).toEqual([
    [1, 7],
    [3, 9],
  ]);
});

test('thinning counts every pair and keeps the outlier', async () => {
  const x = Array.from({ length: 50_000 }, (_, i) => i % 10);
  const pairs = await pairSamples(series(1, x), series(1, x.with(31_234, 1e6)));
  expect([pairs.count, pairs.x.length]).toEqual([50_000, 11]);
  expect(points(pairs)).toContainEqual([4, 1e6]);
});
