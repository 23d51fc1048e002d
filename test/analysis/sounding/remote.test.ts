import { expect, test } from 'vitest';
import { makeSample } from '../../../src/parsers/miniseed/sample';
import { runAnalysis } from '../../../src/analysis/run';
import { scanFiles } from '../../support/engine';
import { LAYERED, miniseedStation, START_US } from '../../support/magnetotellurics';
import { misfitOf, sounder, soundingOf, truthOf } from './support';

const noisy = (options) => miniseedStation({ noise: { magnetic: 0.6 }, ...options });
const remote = (options) => miniseedStation({ name: 'FAR', seed: 2, ...options });
const rhoMisfit = (curve, periods = [0, 50]) => misfitOf(curve, truthOf(LAYERED), periods).rho;

test("a remote cures the bias of noisy coils, and the station's own curve comes with it", async () => {
  const sound = sounder(await scanFiles([...noisy(), ...remote()]));
  const [alone, referenced] = [await sound(), await sound({ remote: 'FAR' })];
  expect(rhoMisfit(alone)).toBeGreaterThan(35);
  expect(rhoMisfit(referenced)).toBeLessThan(8);
  expect(referenced.single.xy.rho).toEqual(alone.xy.rho);
  expect(referenced.remote.station).toBe('FAR');
});

test('a remote that covers a part is aligned by time, and the longest periods are from the station alone', async () => {
  const sound = sounder(await scanFiles([...noisy(), ...remote({ parts: [[7001, 11_000]] })]));
  const sounding = await sound({ remote: 'FAR' });
  expect(rhoMisfit(sounding)).toBeLessThan(12);
  expect([sounding.referenced[0], sounding.referenced.at(-1)]).toEqual([true, false]);
  expect(sounding.notes.join()).toMatch(/from the station alone/);
  expect(sounding.single.xy.rho).toEqual((await sound()).xy.rho);
});

test('a remote at another rate serves the periods that it has', async () => {
  const halved = (fields) => {
    for (const [key, values] of Object.entries(fields))
      fields[key] = values.map((_, i) => (values[2 * i - 1] + 2 * values[2 * i] + values[2 * i + 1]) / 4 || 0);
  };
  const slow = { rate: 0.5, seconds: 32_768, parts: [[0, 16_384]], edit: halved };
  // Made at 1 Hz like the other, so that both see one sky.
  const atOneHz = (make, options) => {
    let made;
    make({ ...options, edit: (fields) => (made = { ...fields }) });
    return make({ ...options, ...slow, edit: (fields) => halved(Object.assign(fields, made)) });
  };
  const slowRemote = await soundingOf([...noisy(), ...atOneHz(remote)], { remote: 'FAR' });
  expect(slowRemote.referenced).toEqual(slowRemote.periods.map((period) => period > 5.6));
  expect(rhoMisfit(slowRemote, [6, 60])).toBeLessThan(10);
  expect(rhoMisfit(await soundingOf([...atOneHz(noisy), ...remote()], { remote: 'FAR' }), [6, 60])).toBeLessThan(10);
});

test('what cannot give a sounding is told in a sentence', async () => {
  const seconds = 2048;
  const engine = await scanFiles([
    ...miniseedStation({ seconds, parts: [[0, 900]] }),
    ...remote({ seconds, parts: [[1000, seconds]] }),
    ...miniseedStation({ seconds, name: 'HALF', edit: (fields) => delete fields.ey }),
    ...miniseedStation({ seconds, name: 'LINE', azimuths: { hy: 180 } }),
  ]);
  const sound = sounder(engine);
  await expect(sound({ remote: 'FAR' })).rejects.toThrow(/did not record at the same time as MT01/);
  await expect(sound({ remote: 'MT01' })).rejects.toThrow(/the station itself/);
  await expect(sound({ station: 'HALF' })).rejects.toThrow(/lacks Ey/);
  await expect(sound({ station: 'LINE' })).rejects.toThrow(/azimuths of 0° and 180°/);
  await expect(sound({ window: { start: 0, end: 1 } })).rejects.toThrow(/no samples in that time/);
  await expect(sound({ window: { start: START_US, end: START_US + 1e8 } })).rejects.toThrow(/too little/);
  await expect(sound({ corrections: { swap: [['ex', 'hy']] } })).rejects.toThrow(/two dipoles or two coils/);
  const seismic = await scanFiles(makeSample());
  await expect(
    runAnalysis(seismic, 'sounding', { station: { recording: seismic.recordings()[0].id } }),
  ).rejects.toThrow(/no electric or magnetic channels/);
});
