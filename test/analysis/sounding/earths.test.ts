import { expect, test } from 'vitest';
import { layeredImpedance } from '../../../src/model/layeredEarth';
import { calibrationText, statementsOf } from '../../../src/model/sounding';
import { EARTH, makeSample } from '../../../src/parsers/phoenix/sample';
import { gaussian, seededRandom } from '../../../src/signal/synthetic';
import { scanFiles } from '../../support/engine';
import {
  HALF_SPACE,
  impedanceOf,
  LAYERED,
  miniseedStation,
  phoenixStation,
  TIPPER,
  TWO_D,
} from '../../support/magnetotellurics';
import { median, misfitOf, sounder, soundingOf, truthOf } from './support';

function expectNear(curve, earth, { rho = 2, phase = 0.7, periods } = {}) {
  const misfit = misfitOf(curve, truthOf(earth), periods);
  expect(misfit.rho).toBeLessThan(rho);
  expect(misfit.phase).toBeLessThan(phase);
}

const SHORT = { seconds: 210, burstRate: 0 };
const flip = (values) => values.map((value) => -value);

test('a layered earth shows its top at short periods and its bottom at long ones', () => {
  const rhoAt = (hz) => (0.2 / hz) * layeredImpedance(LAYERED.along, hz).reduce((sum, part) => sum + part ** 2, 0);
  expect(rhoAt(1e5)).toBeCloseTo(200);
  expect(rhoAt(1e-10)).toBeCloseTo(600, 0);
  expect(rhoAt(1)).toBeLessThan(50);
});

test('continuous data and bursts join into one curve, by the nominal curve of the coils', async () => {
  const sounding = await soundingOf(phoenixStation({ earth: TWO_D, seconds: 420 }));
  const { periods, rates, tipper } = sounding;
  expect(new Set(rates)).toEqual(new Set([2400, 150]));
  expect(periods[0]).toBeLessThan(0.002);
  expect(Math.max(...periods.slice(1).map((period, i) => period / periods[i]))).toBeLessThan(1.7);
  expect(sounding.goodTo).toBeGreaterThan(5);
  expectNear(sounding, TWO_D, { periods: [0, 0.02] });
  expectNear(sounding, TWO_D, { periods: [0.02, 10] });
  const i = periods.findIndex((period) => period > 0.5);
  expect(sounding.xx.real[i] / impedanceOf(TWO_D, 1 / periods[i]).xx[0]).toBeCloseTo(1, 0.7);
  expect([median(tipper.x.real), median(tipper.y.real)]).toEqual(
    [TIPPER.x, TIPPER.y].map((one) => expect.closeTo(one)),
  );
  expect(calibrationText(sounding)).toMatch(/nominal curve of the MTC-155/);
});

test('native files give the curve, down through the stages', async () => {
  const sounding = await soundingOf(
    phoenixStation({ native: true, rate: 24_000, seconds: 20, fileS: 10, burstRate: 0 }),
  );
  expect(sounding.periods[0]).toBeLessThan(2e-4);
  expect(sounding.periods.at(-1)).toBeGreaterThan(0.3);
  expectNear(sounding, LAYERED);
});

test('sensors at any azimuths give the tensor for north and east', async () => {
  const azimuths = { ex: 25, ey: 95, hx: -40, hy: 200 };
  const sounding = await soundingOf(
    miniseedStation({ earth: TWO_D, azimuths, noise: { electric: 0.02, magnetic: 0.01 } }),
  );
  expectNear(sounding, TWO_D);
  expect(median(sounding.tipper.y.real)).toBeCloseTo(TIPPER.y);
});

test("a Phoenix plan's electrode places turn the dipoles", async () => {
  const files = phoenixStation({ ...SHORT, azimuths: { ex: 45 } });
  const dipole = { PosNorth: 35, PosEast: 35, NegNorth: -35, NegEast: -35 };
  const bytes = JSON.stringify({ config: [{ chanconfig: [{ tag: 'E1', dipole }] }] });
  expectNear(await soundingOf([...files, { path: files.at(-1).path.replace('recmeta', 'config'), bytes }]), LAYERED);
});

test.each([50, 60])('hum at %i Hz, 80 dB above the field, is left out', async (mainsHz) => {
  const edit = (volts, { rate, startS }) => {
    for (const [channel, values] of Object.values(volts).entries())
      for (let harmonic = 1; harmonic < 8 && harmonic * mainsHz < rate / 2; harmonic += 2)
        for (let i = 0; i < values.length; i++)
          values[i] +=
            (0.1 / harmonic) * Math.sin(2 * Math.PI * harmonic * (mainsHz + 0.04) * (startS + i / rate) + channel);
  };
  const sounding = await soundingOf(phoenixStation({ seconds: 210, edit }));
  expect(sounding.mainsHz).toBe(mainsHz);
  for (const period of sounding.periods.filter((one) => one < 0.1))
    expectNear(sounding, LAYERED, { rho: 6, phase: 2, periods: [period, period] });
});

test.each(['ex', 'hy'])('spikes on %s do not move the curve', async (component) => {
  const edit = (fields) => {
    for (let i = 700; i < fields.hy.length; i += 1500) fields[component][i] += 3000;
  };
  expectNear(await soundingOf(miniseedStation({ edit })), LAYERED, { periods: [0, 15] });
  const often = (volts) => {
    for (let i = 700; i < volts.hy.length; i += 900) volts[component][i] += 0.1;
  };
  expectNear(await soundingOf(phoenixStation({ ...SHORT, seconds: 420, edit: often })), LAYERED, { periods: [0, 0.1] });
});

test('gaps and values that are no numbers cost only their time, and show among the cells', async () => {
  const parts = [
    [0, 5000],
    [9000, 12_000],
    [12_003, 16_384],
  ];
  const sounding = await soundingOf(miniseedStation({ parts, edit: ({ ex }) => (ex[2000] = NaN) }));
  expectNear(sounding, LAYERED);
  expect(sounding.hours).toBeCloseTo(12_381 / 3600, 2);
  const usableAt = (second) => sounding.cells.find(({ end }) => end > sounding.span.start + second * 1e6).usable;
  expect([1000, 7000, 14_000].map(usableAt)).toEqual([expect.closeTo(1, 0.7), 0, expect.closeTo(1, 0.7)]);
});

test('a wire that is cut halfway spoils only the later cells', async () => {
  const random = seededRandom(3);
  const edit = ({ ey }) => {
    for (let i = ey.length / 2; i < ey.length; i++) ey[i] = 50 * gaussian(random);
  };
  const sounding = await soundingOf(miniseedStation({ edit }));
  expectNear(sounding, LAYERED, { rho: 3, phase: 1, periods: [0, 100] });
  const usable = sounding.cells.map((cell) => cell.usable);
  expect([median(usable.slice(0, usable.length >> 1)), median(usable.slice(usable.length >> 1))]).toEqual([1, 0]);
});

test('a flat dipole leaves the other its curve', async () => {
  const sounding = await soundingOf(miniseedStation({ earth: HALF_SPACE, edit: ({ ex }) => ex.fill(3) }));
  expect(sounding.goodTo).toBeUndefined();
  expect(median(sounding.yx.rho) / 100).toBeCloseTo(1, 1);
});

test('corrections undo swapped and reversed leads, and are stated', async () => {
  const edit = (volts) => Object.assign(volts, { ex: volts.ey, ey: flip(volts.ex), hy: flip(volts.hy) });
  const corrections = { swap: [['ex', 'ey']], reverse: ['ex', 'hy'] };
  const sounding = await soundingOf(phoenixStation({ ...SHORT, earth: TWO_D, edit }), { corrections });
  expectNear(sounding, TWO_D);
  expect(statementsOf(sounding)[0]).toMatch(/Ex and Ey swapped, Ex and Hy reversed/);
});

test('an unknown coil gives no resistivity, and phases only well above its corner', async () => {
  const sounding = await soundingOf(phoenixStation({ ...SHORT, coilType: 'MTC-150' }));
  expect(sounding.levelKnown).toBe(false);
  expect(sounding.xy.rho.every(Number.isNaN)).toBe(true);
  expect(sounding.xy.phase.map(Number.isFinite)).toEqual(sounding.periods.map((period) => period <= 0.2));
  expect(misfitOf(sounding, truthOf(LAYERED), [0, 0.2]).phase).toBeLessThan(1);
  expect(calibrationText(sounding)).toMatch(/level is unknown.*Hx and Hy/);
});

test('the Phoenix sample shows its earth', async () => {
  const sounding = await sounder(await scanFiles(makeSample()))({ station: 'NMB-12' });
  expectNear(sounding, { along: EARTH }, { rho: 4, phase: 1 });
  expect(sounding.goodTo).toBeGreaterThan(20);
});
