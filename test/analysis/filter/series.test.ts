import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeFilter, filterProblem } from '../../../src/model/filter';
import { rateOn } from '../../../src/model/rate';
import { presetsFor } from '../../../src/model/filterPresets';
import { holds } from '../../support/property';
import { filterArray, misfit, specs, testSignal } from './support';

const SIZE = 20_000;
const signal = (length) => Float64Array.from({ length }, (_, n) => testSignal(n));

const cases = fc.record({
  spec: specs,
  start: fc.constantFrom('rest', 'level'),
  length: fc.integer({ min: 1, max: 2500 }),
  holes: fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom(NaN, Infinity, -Infinity)), { maxLength: 4 }),
  cuts: fc.tuple(fc.nat(), fc.nat()),
  sizes: fc.record({ blockSamples: fc.integer({ min: 1, max: 90 }), heldBlocks: fc.nat(5) }),
});

function inputOf({ length, holes }) {
  const input = signal(length);
  // Holes come in pairs, so that some streaks are shorter than the padding.
  for (const [at, apart, value] of holes) input[at % length] = input[(at + apart) % length] = value;
  return input;
}

test('neither the size of blocks nor the range changes the result', () =>
  holds(cases, async (one) => {
    const { spec, start, length, cuts, sizes } = one;
    const [from, to] = cuts.map((cut) => cut % (length + 1)).sort((a, b) => a - b);
    const whole = await filterArray(spec, inputOf(one), { start });
    expect(misfit(await filterArray(spec, inputOf(one), { start, sizes }), whole, SIZE)).toBeLessThan(1e-10);
    const part = await filterArray(spec, inputOf(one), { start, sizes, range: { from, to } });
    expect(misfit(part, whole.slice(from, to), SIZE)).toBeLessThan(1e-10);
  }));

test('each streak of finite samples is filtered as if it were alone', () =>
  holds(cases, async (one) => {
    const { spec, start, sizes } = one;
    const input = inputOf(one);
    const expected = input.map(() => NaN);
    for (let from = 0, to = 0; from < input.length; from = ++to) {
      while (Number.isFinite(input[to])) to++;
      expected.set(await filterArray(spec, input.slice(from, to), { start }), from);
    }
    expect(misfit(await filterArray(spec, input, { start, sizes }), expected, SIZE)).toBeLessThan(1e-10);
  }));

test('an offset does not ring in a filter that starts at its level, however low the corner', async () => {
  const offset = new Float64Array(5000).fill(2 ** 31);
  const options = { rate: 24_000, start: 'level' };
  expect(await filterArray({ highpass: 0.001 }, offset, options)).toEqual(new Float64Array(5000));
  expect(await filterArray({ lowpass: 0.001, notch: 50 }, offset, options)).toEqual(offset);
});

test('a corner of 0.001 Hz at 250 Hz halves the power there, beside a large offset', async () => {
  const period = 250_000;
  const input = new Float64Array(14 * period).map((_, n) => 1e6 + Math.sin((2 * Math.PI * n) / period));
  const range = { from: 13 * period, to: 14 * period };
  const output = await filterArray({ highpass: 0.001 }, input, { rate: 250, start: 'level', range });
  expect(output.reduce((sum, value) => sum + value ** 2, 0) / period).toBeCloseTo(0.25, 6);
});

test.each([
  [{ lowpass: 75 }, 'The low-pass corner of 75 Hz must be below the Nyquist frequency of E1, 75 Hz.'],
  [{ notch: 90 }, 'The notch of 90 Hz must be below the Nyquist frequency of E1, 75 Hz.'],
  [{ highpass: 0 }, 'The high-pass corner must be a number above 0.'],
  [{ highpass: NaN }, 'The high-pass corner must be a number above 0.'],
  [{ highpass: 1, order: 2.5 }, 'The order must be a whole number from 1 to 20.'],
  [{ highpass: 9, lowpass: 2 }, 'The high-pass corner (9) must be below the low-pass corner (2), or nothing passes.'],
  [{ lowpass: 74.9 }, undefined],
])('%j at 150 Hz: %s', (spec, problem) => expect(filterProblem(spec, 150, 'time', 'E1')).toBe(problem));

test('a filter is described with all that differs from the default', () => {
  const spec = { highpass: 0.5, lowpass: 2, notch: 50, order: 2, zeroPhase: true, detrend: 'linear' };
  expect(describeFilter(spec)).toBe('band-pass 0.5–2 Hz, notch 50 Hz, order 2, zero phase, trend removed');
  expect(describeFilter({ lowpass: 3, order: 4 }, 'frames')).toBe('low-pass 3 per frame');
});

test('frames count in Hz once a field tells the time, and a jump of that field does not change the rate', () => {
  const correction = [200_000, 9e9, 200_000].map((scale, i) => ({ from: i, to: 0, scale }));
  const rateBy = (clock) => rateOn({ rate: 20, sampling: 'continuous' }, { axis: 'frames', correction }, clock);
  expect([rateBy('utc'), rateBy('instrument')]).toEqual([100, 20]);
});

test('presets follow the kind of sensor, and every one fits the rate', () => {
  const names = (kind, rate) => presetsFor([{ kind, rate }]).map(({ name }) => name);
  expect(names('electric', 150)).toContain('Schumann resonances');
  expect(names('H', 100)).toContain('Local earthquakes');
  expect(names('H', 1)).toEqual(['Surface waves']);
  expect(names(undefined, 0)).toEqual([]);
  return holds(
    fc.tuple(fc.constantFrom('hydrophone', 'F', 'other'), fc.integer({ min: -40, max: 50 })),
    ([kind, power]) => {
      const rate = 10 ** (power / 10);
      const problems = presetsFor([{ kind, rate }]).map(({ filter }) => filterProblem(filter, rate));
      expect(new Set(problems)).toEqual(new Set([undefined]));
    },
  );
});
