import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groundUnitOf } from '../../src/model/groundUnits';
import { HIGH_NOISE_MODEL, LOW_NOISE_MODEL, noiseLevelAt } from '../../src/model/noiseModels';
import { gainAndPhase, powerResponse, responseCurve } from '../../src/model/responseCurve';
import { builtInSensor } from '../../src/model/sensors';
import { holds } from '../support/property';

test.each([
  ['M/S', 'm/s', 1],
  ['nm/sec', 'm/s', 1e9],
  ['meters per second', 'm/s', 1],
  ['M/S**2', 'm/s²', 1],
  ['cm/(sec**2)', 'm/s²', 100],
  ['m/s/s', 'm/s²', 1],
  ['µm', 'm', 1e6],
  ['MM', 'm', 1e3],
  ['hPa', 'Pa', 0.01],
  ['PASCALS', 'Pa', 1],
  ['T', 'nT', 1e-9],
  ['V/M', 'mV/km', 1e-6],
  ['M/M', 'M/M', 1],
])('%s is shown as %s', (spelt, unit, per) => {
  expect(groundUnitOf(spelt)).toEqual({ unit, per });
});

test('a FIR at many frequencies is what it is at each alone', () =>
  holds(
    fc.record({
      taps: fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 30 }),
      symmetry: fc.constantFrom('none', 'odd', 'even'),
      correctionS: fc.constantFrom(0, 0.03, 0.2),
    }),
    ({ taps, symmetry, correctionS }) => {
      const decimation = { inputHz: 200, factor: 2, offset: 0, delayS: 0, correctionS };
      const stages = [{ filter: { kind: 'fir', symmetry, taps }, gain: { value: 1, hz: 0 }, decimation }];
      const response = { of: [], output: 'counts', stages, sensitivity: { value: 1, hz: 1 } };
      const hz = Array.from({ length: 4097 }, (_, k) => (50 * k) / 4096);
      const all = responseCurve(response, hz);
      for (const k of [0, 1, 1234, 4095, 4096]) {
        const { real, imaginary } = responseCurve(response, [hz[k]]);
        expect(Math.hypot(real[0] - all.real[k], imaginary[0] - all.imaginary[k])).toBeLessThan(1e-6);
      }
    },
  ));

test('velocity becomes acceleration, and pressure stays', () => {
  const ground = powerResponse(builtInSensor('trillium-compact-120').response, [1]);
  expect([ground.unit, Math.sqrt(ground.power[0])]).toEqual([
    'm/s²',
    expect.closeTo((754.3 * 7.5925e7) / (2 * Math.PI), 0),
  ]);
  const water = powerResponse(builtInSensor('HTI-04-50M').response, [1]);
  expect([water.unit, Math.sqrt(water.power[0])]).toEqual(['Pa', expect.closeTo(199.5e-6 * 3.43597e9, 3)]);
});

test('a nominal coil leads by 45° at its corner, and lags by its delay at 1 kHz', () => {
  const { gain, degrees } = gainAndPhase(builtInSensor('mtc-155').response, [0.069, 1000]);
  expect([...gain]).toEqual([expect.closeTo(0.0278 / Math.SQRT2, 6), expect.closeTo(0.0278, 6)]);
  expect([...degrees]).toEqual([expect.closeTo(45, 1), expect.closeTo(-360 * 1000 * 24e-6, 1)]);
});

test("Peterson's models follow his table of A + B log10(period)", () => {
  expect(noiseLevelAt(LOW_NOISE_MODEL, 1)).toBeCloseTo(-166.4, 0);
  expect(noiseLevelAt(LOW_NOISE_MODEL, 1000)).toBeCloseTo(-258.28 + 26.6 * 3, 0);
  expect(noiseLevelAt(HIGH_NOISE_MODEL, 1)).toBeCloseTo(-116.85, 0);
  expect([0.09, 1e6].map((period) => noiseLevelAt(LOW_NOISE_MODEL, period))).toEqual([NaN, NaN]);
});
