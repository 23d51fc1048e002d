import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TAPERS } from '../../../src/model/spectrum';
import { recordLists, tunings } from '../../engine/arbitraries';
import { START } from '../../engine/toyFormat';
import { rowsOf } from '../../support/engine';
import { holds } from '../../support/property';
import { expectClose, PERIOD_US, recordsOf, sine, toyEstimator } from './support';

const windows = fc
  .tuple(fc.integer({ min: -1e6, max: 5e6 }), fc.integer({ min: 1e6, max: 8e7 }))
  .map(([start, length]) => ({ start: START + start, end: START + start + length }));

/** Welch by its definition, from plain rows, with a Fourier sum for each bin. */
function plainWelch({ times, values }, segment) {
  const weights = Array.from({ length: segment }, (_, i) => Math.sin((Math.PI * i) / segment) ** 2);
  const sums = new Float64Array(segment / 2 + 1);
  const counted = new Set();
  let [segments, first] = [0, 0];
  for (let end = 1; end <= times.length; end++) {
    if (times[end - 1] - times[end - 2] !== PERIOD_US) first = end - 1;
    const from = end - segment;
    const part = values.slice(from, end);
    if (from < first || (from - first) % (segment / 2) !== 0 || !part.every(Number.isFinite)) continue;
    const mean = part.reduce((sum, value) => sum + value) / segment;
    const along = (wave, k) =>
      part.reduce((sum, value, i) => sum + (value - mean) * weights[i] * wave((2 * Math.PI * k * i) / segment), 0);
    for (let k = 0; k < sums.length; k++) sums[k] += along(Math.cos, k) ** 2 + along(Math.sin, k) ** 2;
    for (let i = from; i < end; i++) counted.add(i);
    segments += 1;
  }
  const per = 100 * segments * weights.reduce((sum, weight) => sum + weight ** 2, 0);
  const density = sums.map((sum, k) => ((k % (segment / 2) === 0 ? 1 : 2) * sum) / per);
  return { segments, samples: counted.size, density };
}

test("a spectrum is that of the window's rows, whatever their gaps, steps back and NaN, and however it is cut up", () =>
  holds(
    fc.tuple(
      recordLists({ stepsBack: true }),
      windows,
      tunings,
      fc.constantFrom(4, 16),
      fc.integer({ min: 1, max: 900 }),
    ),
    async ([records, window, tuning, segment, batchSamples]) => {
      const of = await toyEstimator([records], { tuning, workers: 3 });
      const rows = await rowsOf(of.engine, of.engine.recordings()[0], 'x', { window });
      const { density, ...counts } = plainWelch(rows, segment);
      const asked = of({ window, segment, batchSamples });
      if (counts.segments === 0) return expect(asked).rejects.toThrow(/no samples|at most|not finite/);
      const result = await asked;
      expect(result).toMatchObject({ ...counts, samplesInWindow: rows.times.length });
      return expectClose(result.density, density);
    },
  ));

test('no estimate depends on chunks, reads or workers, down to the last bit', () =>
  holds(
    fc.tuple(recordLists(), recordLists(), windows, tunings, fc.constantFrom(undefined, 300)),
    async ([records, others, window, tuning, mostSamples]) => {
      const usual = await toyEstimator([records, others]);
      const odd = await toyEstimator([records, others], { tuning, workers: 4 });
      for (const kind of ['power', 'cross', 'spectrogram']) {
        const request = { kind, window, columns: 13, segment: 8, mostSamples, batchSamples: 200 };
        expect(await odd(request).catch(String)).toEqual(await usual(request).catch(String));
      }
    },
    25,
  ));

test('a channel is wholly coherent with itself, also where its clock steps back', () =>
  holds(
    fc.tuple(recordLists({ stepsBack: true }), tunings, fc.integer({ min: 1, max: 900 })),
    async ([records, tuning, batchSamples]) => {
      const of = await toyEstimator([records, records], { tuning });
      const power = await of({ segment: 8 }).catch(() => undefined);
      fc.pre(power !== undefined);
      const { segments, coherence } = await of({ kind: 'cross', segment: 8, batchSamples });
      expect(segments).toBe(power.segments);
      expectClose(coherence, [1, 1, 1, 1, 1]);
    },
    25,
  ));

test("a sine's spectrum integrates to its power", () =>
  holds(
    fc.record({
      frequency: fc.double({ min: 0.1, max: 0.4, noNaN: true }),
      amplitude: fc.double({ min: 1e-6, max: 1e9, noNaN: true }),
      phase: fc.double({ min: 0, max: 7, noNaN: true }),
      segment: fc.constantFrom(128, 256, 1024),
      taper: fc.constantFrom(...TAPERS),
    }),
    async ({ frequency, amplitude, phase, ...how }) => {
      const of = await toyEstimator([recordsOf(sine(4096, frequency, amplitude, phase))]);
      const { density, rate, segment } = await of(how);
      const power = (density.reduce((sum, value) => sum + value) * rate) / segment;
      // Without a taper, the ends of a segment cut the sine anywhere.
      expect(power / (amplitude ** 2 / 2)).toBeCloseTo(1, how.taper === 'none' ? 1.5 : 2.5);
    },
  ));
