import fc from 'fast-check';
import { expect, test } from 'vitest';
import { histogramOf } from '../../../src/analysis/histogram/histogram';
import { scale } from '../../../src/model/channel';
import { holds } from '../../support/property';

const channel = (values, by = scale('')) => ({
  scale: by,
  async *rows() {
    for (let from = 0; from < values.length; from += 1000) yield { values: values.slice(from, from + 1000) };
  },
});
const ramp = (count, valueAt) => Float64Array.from({ length: count }, (_, i) => valueAt(i));
const filled = ({ each: [{ counts }] }) => [...counts].filter((count) => count > 0);

test('the counts are those of a plain count between the edges, and every sample is somewhere', async () => {
  const kinds = [fc.double(), fc.integer({ min: -9, max: 9 }), fc.double({ min: 1e9, max: 1e9 + 1e-5 }), fc.integer()];
  const values = fc.oneof(
    ...[...kinds, fc.oneof(...kinds)].map((kind) => fc.array(kind, { maxLength: 300, size: 'max' })),
  );
  await holds(
    fc.tuple(
      fc.array(values, { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 200 }),
      fc.constantFrom(1, -0.37, 1e-6),
    ),
    async ([channels, bins, times]) => {
      const by = scale('V', times);
      const { edges, each } = await histogramOf(
        channels.map((one) => channel(Float64Array.from(one), by)),
        bins,
      );
      expect(edges.length).toBeLessThanOrEqual(bins + 1);
      expect(edges.every((edge, i) => Number.isFinite(edge) && !(edge <= edges[i - 1]))).toBe(true);
      for (const [i, one] of channels.entries()) {
        const finite = one.map((stored) => stored * times).filter(Number.isFinite);
        const within = (from, to) => finite.filter((shown) => shown >= from && shown < to).length;
        expect(each[i]).toEqual({
          counts: edges.slice(1).map((edge, bin) => within(edges[bin], edge)),
          below: within(-Infinity, edges[0]),
          above: within(edges.at(-1), Infinity),
          notFinite: one.length - finite.length,
          total: one.length,
        });
      }
    },
    150,
  );
});

test('a few whole numbers get a bin each, with the number in its middle', async () => {
  const { edges, each } = await histogramOf([channel(Int8Array.of(3, 3, 4, 7))]);
  expect([[...edges], [...each[0].counts]]).toEqual([
    [2.5, 3.5, 4.5, 5.5, 6.5, 7.5],
    [2, 1, 0, 0, 1],
  ]);
});

test.each([
  ['counts', ramp(23_700, (i) => i % 237), scale('')],
  ['counts in volts', ramp(23_700, (i) => i % 237), scale('V', -2.5, 32768)],
  ['counts with empty low bits', ramp(23_700, (i) => 256 * (i % 237)), scale('')],
  [
    'calibrated counts in single precision',
    Float32Array.from(ramp(23_700, (i) => 20.3 + 0.0137 * (i % 237))),
    scale(''),
  ],
])('evenly spread %s show no comb', async (_, values, by) => {
  const inner = filled(await histogramOf([channel(values, by)])).slice(1, -1);
  expect(inner.length).toBeGreaterThan(40);
  expect(new Set(inner).size).toBe(1);
});

test('a spike is counted apart, and does not squeeze the rest into one bin', async () => {
  const values = ramp(50_000, (i) => Math.sin(i));
  values.set([1e9, -1e12, 3e38, NaN, Infinity], 777);
  const result = await histogramOf([channel(values)]);
  expect(result.each[0]).toMatchObject({ below: 1, above: 2, notFinite: 2, total: 50_000 });
  expect(filled(result).length).toBeGreaterThan(30);
});

test('a rare state is no outlier', async () => {
  const result = await histogramOf([channel(ramp(50_000, (i) => (i === 40_000 ? 5 : 0)))]);
  expect(filled(result)).toEqual([49_999, 1]);
});

test.each([[[]], [[NaN, NaN]]])('%j gives no bins', async (values) => {
  const { edges, each } = await histogramOf([channel(Float64Array.from(values))]);
  expect([edges.length, each[0].notFinite]).toEqual([0, values.length]);
});
