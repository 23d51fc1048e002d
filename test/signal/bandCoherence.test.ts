import { expect, test } from 'vitest';
import { bandCoherence } from '../../src/signal/bandCoherence';
import { seededRandom } from '../../src/signal/synthetic';

const filled = (valueAt) => Float64Array.from({ length: 4097 }, (_, k) => valueAt(k));

test('a steady coherence and phase stay as they are, also where the phase wraps', () => {
  const { squared, degrees } = bandCoherence(
    filled(() => 0.64),
    filled((k) => (k % 2 === 0 ? 180 : -180)),
  );
  for (const k of [1, 2, 100, 4096]) {
    expect(squared[k]).toBeCloseTo(0.64, 9);
    expect(Math.abs(degrees[k])).toBeCloseTo(180, 6);
  }
});

test('coherence by chance cancels, and a bin without a value neither gains one nor spoils its band', () => {
  const random = seededRandom(1);
  const { squared } = bandCoherence(
    filled((k) => (k === 2000 ? NaN : 0.5)),
    filled(() => 360 * random()),
  );
  expect(squared[2000]).toBeNaN();
  expect(Math.max(...squared.subarray(2001))).toBeLessThan(0.01);
});
