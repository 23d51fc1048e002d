import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RunBuilder } from '../../../src/engine/runs/runBuilder';
import {
  binExtremes,
  exactExtremes,
  MAX_BLOCK_SAMPLES,
  plainBinExtremes,
  plainExactExtremes,
} from '../../../src/signal/binExtremes';
import { scratch } from '../../../src/signal/kernels/runtime';
import { holds } from '../../support/property';
import { offset, upTo } from './fixtures';

const special = fc.constantFrom(0, -0, NaN, Infinity, -Infinity);
const series = (value) => fc.array(value, { minLength: 1, maxLength: 300, size: 'max' });
// Series of one sign, or without numbers, make zeros and absent extremes common.
const floats = fc.oneof(
  ...[fc.double(), fc.float({ min: 0, max: 9 }), fc.float({ min: -9, max: -0 }), fc.constant(NaN)].map((usual) =>
    series(fc.oneof({ arbitrary: usual, weight: 12 }, special)),
  ),
);
const SERIES = {
  int32: series(fc.integer()),
  float32: floats,
  float64: floats,
  int64: series(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  uint64: series(fc.bigInt(0n, 2n ** 64n - 1n)),
};

function place(type, numbers, from, inScratch) {
  const values = inScratch ? scratch[type] : new scratch[type].constructor(from + numbers.length + 3).subarray(3);
  values.set(numbers, from);
  return values;
}

test.each(Object.keys(SERIES))('the bins of %s equal the reference, wherever the samples lie', (type) =>
  holds(
    fc.tuple(SERIES[type], offset, fc.boolean(), upTo(70, 1), upTo(70, 1)),
    ([numbers, from, inScratch, first, length]) => {
      const call = [place(type, numbers, from, inScratch), from, from + numbers.length, first, length];
      const bins = 1 + Math.ceil(Math.max(0, numbers.length - first) / length);
      const found = [...binExtremes(...call).subarray(0, 2 * bins)];
      expect(found).toEqual([...plainBinExtremes(...call).subarray(0, 2 * bins)]);
    },
    400,
  ),
);

test.each(['int64', 'uint64'])('the exact extremes of %s equal the reference', (type) =>
  holds(fc.tuple(SERIES[type], offset, fc.boolean()), ([numbers, from, inScratch]) => {
    const call = [place(type, numbers, from, inScratch), from, from + numbers.length];
    expect(exactExtremes(...call)).toEqual(plainExactExtremes(...call));
  }),
);

test.each([1, 100])('a write of several blocks fills bins of %i and counts what clipped', (binSamples) => {
  const values = Float64Array.from({ length: 2 * MAX_BLOCK_SAMPLES + 32 }, (_, i) => i);
  const low = MAX_BLOCK_SAMPLES + 5;
  const builder = new RunBuilder({ rateUnit: 1, binSamples, rails: { low, high: Infinity } });
  builder.record(0, 1);
  builder.write(values, 0, values.length);
  const { bins, totals } = builder.finish();
  const starts = values.filter((value) => value % binSamples === 0);
  expect([...bins]).toEqual([...starts].flatMap((start) => [start, start + binSamples - 1]));
  expect(totals).toMatchObject({ clipped: low + 1, clippedSpan: { start: 0, end: low + 1 } });
});
