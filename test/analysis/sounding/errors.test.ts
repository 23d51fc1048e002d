import { expect, test } from 'vitest';
import { ELEMENTS } from '../../../src/model/sounding';
import { moreHoursFor } from '../../../src/model/soundingReach';
import { scanFiles } from '../../support/engine';
import { impedanceOf, miniseedStation, phoenixStation, START_US, TWO_D } from '../../support/magnetotellurics';
import { sounder, soundingOf } from './support';

/** Each part of each element, as its distance from the truth in standard errors. */
function distancesOf(curve, keeps = () => true) {
  return curve.periods.flatMap((period, i) =>
    (keeps(i) ? ELEMENTS : []).flatMap((element) => {
      const [{ real, imaginary, error }, truth] = [curve[element], impedanceOf(TWO_D, 1 / period)[element]];
      return [real[i] - truth[0], imaginary[i] - truth[1]].map((miss) => Math.abs(miss) / error[i]);
    }),
  );
}

function expectCoverage(distances) {
  const within = (errors) => distances.filter((distance) => distance <= errors).length / distances.length;
  expect(within(1)).toBeGreaterThan(0.62);
  expect(within(1)).toBeLessThan(0.75);
  expect(within(2)).toBeGreaterThan(0.91);
}

const seeds = (count) => Array.from({ length: count }, (_, i) => ({ earth: TWO_D, seed: i + 1, sourceSeed: i + 1 }));

test('error bars cover the truth as often as they claim, with many segments and with few', async () => {
  const curves = [];
  for (const one of seeds(16))
    curves.push(await soundingOf(miniseedStation({ ...one, seconds: 8192, noise: { electric: 0.3, magnetic: 0 } })));
  for (const many of [true, false])
    expectCoverage(curves.flatMap((curve) => distancesOf(curve, (i) => curve.observations[i] > 60 === many)));
});

test('so they do with a remote, and with sensors at odd angles', async () => {
  const distances = [];
  for (const one of seeds(8)) {
    const common = { ...one, seconds: 8192, noise: { electric: 0.2, magnetic: 0.3 }, azimuths: { hx: 20, hy: 80 } };
    const files = [...miniseedStation(common), ...miniseedStation({ ...common, name: 'FAR', seed: -one.seed })];
    distances.push(...distancesOf(await soundingOf(files, { remote: 'FAR' })));
  }
  expectCoverage(distances);
});

test('so they do for bursts, and where segments are summed', async () => {
  const distances = [];
  for (const one of seeds(3)) {
    const files = phoenixStation({ ...one, seconds: 420, noise: { electric: 0.5, magnetic: 0 } });
    distances.push(...distancesOf(await soundingOf(files)));
  }
  expectCoverage(distances);
});

test('the hours that are foretold for a period are about those that it then takes', async () => {
  const sound = sounder(await scanFiles(miniseedStation({ seconds: 131_072, noise: { electric: 0.4 } })));
  const after = (hours) => sound({ window: { start: START_US, end: START_US + hours * 3.6e9 } });
  const early = await after(2);
  const needed = 5 * early.goodTo;
  const hours = 2 + moreHoursFor(early, needed);
  expect((await after(hours / 2.5)).goodTo).toBeLessThan(needed);
  expect((await after(hours * 2.5)).goodTo).toBeGreaterThan(needed);
  expect(moreHoursFor(early, early.goodTo)).toBe(0);
  expect(moreHoursFor({ ...early, goodTo: undefined }, 1)).toBe(Infinity);
});
