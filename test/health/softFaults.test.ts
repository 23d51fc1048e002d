import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { listPath } from '../../src/io/nodeListing';
import { makeEngine } from '../support/engine';
import { holds } from '../support/property';
import { CASES } from '../support/sharedCases';
import { START_US } from './cards';
import { examined, noise, seedFile, verdictsOf } from './support';

const RATE_HZ = 100;
const SAMPLES = 60_000;
const seeds = fc.integer({ min: 1, max: 1e6 });
const fileOf = (values, code = 'HHZ', rateHz = RATE_HZ) =>
  seedFile(code, Int32Array.from(values, Math.round), { rateHz });
const levelOf = async (check, ...files) => (await examined(files)).level(check);

/** A mean of five, which rounds corners off as a digitiser's filter does. */
function smoothed(values) {
  return values.map((_, i) => [0, 1, 2, 3, 4].reduce((sum, back) => sum + values[Math.max(0, i - back)], 0) / 5);
}

/** Quiet ground, then shaking of about a hertz that reaches about `size` and dies away. */
function earthquake(size, seed) {
  const [ground, force] = [noise(SAMPLES, size / 5000, seed), noise(SAMPLES, 1000, seed + 1)];
  let [now, before] = [0, 0];
  const shaking = Array.from(force, (push) => ([now, before] = [1.95 * now - 0.96 * before + push, now])[0]);
  const peak = Math.max(...shaking.map(Math.abs));
  return shaking.map(
    (value, i) => ground[i] + (i < 20_000 ? 0 : (size / peak) * value * Math.exp((20_000 - i) / 3000)),
  );
}

const limited = (values, limit) => smoothed(values.map((value) => Math.max(-limit, Math.min(limit, value))));

describe('clipping short of the exact limit', () => {
  test('is found at any level', () =>
    holds(fc.tuple(seeds, fc.constantFrom(8_260_000, 32_200, 2040, 6_100_000, 410_000)), async ([seed, limit]) => {
      const { reason } = await examined(fileOf(limited(earthquake(8 * limit, seed), limit)));
      expect(reason('saturation')).toMatchObject({ level: 'check', text: expect.stringContaining(`${limit} counts`) });
      expect((reason('saturation').places[0].span.start - START_US) / 1e6).toBeCloseTo(200, -1);
    }));

  test('is found when the gain is too high throughout', async () => {
    expect(await levelOf('saturation', fileOf(limited(smoothed([...noise(SAMPLES, 3e7)]), 8_300_000)))).toBe('check');
  });

  test('is not found in a free signal of any size', () =>
    holds(
      fc.tuple(seeds, fc.noBias(fc.double({ min: 3, max: 7.2, noNaN: true }))),
      async ([seed, power]) => {
        expect(await levelOf('saturation', fileOf(earthquake(10 ** power, seed)))).toBeUndefined();
        expect(await levelOf('saturation', fileOf(noise(SAMPLES, 10 ** (power - 1), seed)))).toBeUndefined();
      },
      60,
    ));

  test.for([
    ['a tone', (i) => 5e5 * Math.sin(i / 7)],
    ['a calibration tone', (i) => (i > 20_000 && i < 30_000 ? 5e5 * Math.sin(i / 7) : 0)],
    [
      'a pump that runs up and down',
      (i) => 5e5 * Math.sin(i / 3) * Math.max(0, Math.min(1, (9000 - Math.abs(i - 30_000)) / 2000)),
    ],
    ['a calibration step', (i) => (i > 20_000 && i < 30_000 ? 5e5 : 0)],
    ['shots of one strength', (i) => 5e5 * Math.sin(i % 2000) * Math.exp(-(i % 2000) / 150)],
    ['pulses to one side', (i) => (i % 700 === 0 ? 5e5 : 0)],
    ['a tide', (i) => 5e5 * Math.sin(i / 9000)],
    ['an offset near a word’s limit', () => 32_000],
  ])('is not found in %s', async ([, signal]) => {
    const values = Array.from(noise(SAMPLES, 40), (value, i) => value + signal(i));
    expect(await levelOf('saturation', fileOf(values))).toBeUndefined();
  });
});

describe('a channel that moves only its last bits', () => {
  const dead = (seed = 1) => Array.from(noise(SAMPLES, 1000, seed), (value) => 3346 + value / 1000);

  test('is Check, also with a glitch or a drifting offset', () =>
    holds(
      fc.tuple(seeds, fc.constantFrom(0, 9000), fc.constantFrom(0, 200)),
      async ([seed, glitch, drift]) => {
        const values = dead(seed).map(
          (value, i) => value + (drift * i) / SAMPLES + (i > 5000 ? glitch * Math.exp((5000 - i) / 400) : 0),
        );
        expect((await examined(fileOf(values))).reason('still')).toMatchObject({
          level: 'check',
          channels: ['XX.STA..HHZ'],
        });
      },
      12,
    ));

  test('is Check also when its counts are shifted or scaled', async () => {
    const counts = dead().map(Math.round);
    expect(await levelOf('still', fileOf(counts.map((count) => 256 * count)))).toBe('check');
    const volts = Float32Array.from(counts, (count) => count * 2.4e-6);
    expect(await levelOf('still', seedFile('HHZ', volts, { rateHz: RATE_HZ, encoding: 4 }))).toBe('check');
    expect(await levelOf('still', fileOf(counts.map((_, i) => 500 * Math.sin((i * Math.PI) / 10))))).toBeUndefined();
  });

  test('is not a signal that repeats itself, and so has few extremes', () =>
    holds(seeds, async (seed) => {
      const loop = noise(100, 500, seed);
      const values = Array.from(
        { length: SAMPLES },
        (_, i) => loop[i % 100] * [1, 1.7, 3.1, 6.3][Math.floor(i / 15_000)],
      );
      expect(await levelOf('still', fileOf(values))).toBeUndefined();
    }));

  test('is a note for a quiet accelerometer or a barometer, unless its siblings are live', async () => {
    const quiet = ['HNE', 'HNN', 'HNZ'].map((code, i) => fileOf(dead(i + 1), code));
    expect(await levelOf('still', ...quiet)).toBe('note');
    expect(await levelOf('still', fileOf(dead(), 'LDO', 1))).toBe('note');
    expect(await levelOf('still', quiet[0], fileOf(noise(SAMPLES, 100), 'HNN'))).toBe('check');
  });

  test('is not what a quiet site, a few seconds or small physical units are', async () => {
    expect(await levelOf('still', fileOf(noise(SAMPLES, 4)))).toBeUndefined();
    expect(await levelOf('still', fileOf(dead().slice(0, 800)))).toBeUndefined();
    const metres = Float32Array.from(noise(SAMPLES), (value) => value * 1e-9);
    expect(await levelOf('still', seedFile('HHZ', metres, { rateHz: RATE_HZ, encoding: 4 }))).toBeUndefined();
  });
});

test('a recording dated in the future is Check', async () => {
  const { reason } = await examined(seedFile('HHZ', noise(1000), { startUs: Date.UTC(2099, 0, 2) * 1000 }));
  expect(reason('clock')).toMatchObject({ level: 'check', text: expect.stringMatching(/2099-01-02.*future/) });
});

const FAULTS = join(CASES, '../faults');

test.skipIf(!existsSync(FAULTS)).for([
  ['real-clipping', [['saturation'], ['saturation', 'saturation', 'saturation']]],
  ['real-stuck', [['still']]],
])('%s, which is skipped without ../shared/faults, is not Good', async ([name, checks]) => {
  const engine = makeEngine();
  await engine.open(listPath(join(FAULTS, name, 'data')));
  await engine.settled();
  expect(verdictsOf(engine).map(({ faults }) => faults.map(({ check }) => check))).toEqual(checks);
});
