import fc from 'fast-check';
import { expect, test } from 'vitest';
import { meanPower, plainMeanPower } from '../../src/signal/welch';
import { holds } from '../support/property';

const hann = (length) => Float64Array.from({ length }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / length) ** 2);

function noise(length, seed) {
  let state = seed;
  return Float64Array.from({ length }, () => (state = (state * 48_271) % 2_147_483_647) / 2 ** 30 - 1);
}

test('a sine has its power in its own bin, whatever line it rides on', () => {
  const values = Float64Array.from(
    { length: 256 },
    (_, i) => 3 * Math.cos((2 * Math.PI * 8 * (i + 0.5)) / 64) + 1e9 + 50 * i,
  );
  for (const make of [meanPower, plainMeanPower]) {
    const power = make(new Float64Array(64).fill(1))(values, 16);
    expect(power[8] / (3 * 32) ** 2).toBeCloseTo(1, 5);
    expect(Math.max(...power.filter((_, k) => k !== 8))).toBeLessThan(1e-6);
  }
});

test('the kernel agrees with its reference, at any length, hop and unit', () =>
  holds(
    fc.record({
      bits: fc.integer({ min: 2, max: 14 }),
      segments: fc.integer({ min: 1, max: 5 }),
      hopShare: fc.constantFrom(0.25, 0.5, 1),
      unit: fc.constantFrom(1e-30, 1, 1e30),
      seed: fc.integer({ min: 1, max: 1e9 }),
    }),
    ({ bits, segments, hopShare, unit, seed }) => {
      const [weights, hop] = [hann(2 ** bits), hopShare * 2 ** bits];
      const values = noise(weights.length + (segments - 1) * hop, seed).map((value, i) => unit * (value + 1e6 + i));
      const [power, expected] = [meanPower, plainMeanPower].map((make) => make(weights)(values, hop));
      const most = expected.reduce((a, b) => Math.max(a, b));
      expect(power.reduce((worst, value, k) => Math.max(worst, Math.abs(value - expected[k]) / most), 0)).toBeLessThan(
        1e-5,
      );
    },
    60,
  ));

test('noise 110 dB below a tone is right within 0.1 dB', () => {
  const values = noise(2 ** 17, 7).map((value, i) => value + 2.6e5 * Math.sin(i / 50));
  const [power, expected] = [meanPower, plainMeanPower].map((make) => make(hann(2 ** 15))(values, 2 ** 13));
  const meanDb = (bins) => bins.subarray(8192).reduce((sum, value) => sum + 10 * Math.log10(value), 0) / 8193;
  expect(Math.abs(meanDb(power) - meanDb(expected))).toBeLessThan(0.1);
});

test('a constant has no power, and there is none for NaN or too few samples', () => {
  for (const make of [meanPower, plainMeanPower]) {
    const power = make(hann(32));
    expect(power(new Float64Array(64).fill(0.1), 16)).toEqual(new Float64Array(17));
    expect([power(noise(64, 1).with(63, NaN), 16), power(noise(31, 1), 16)]).toEqual([undefined, undefined]);
  }
});
