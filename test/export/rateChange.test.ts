import { expect, test } from 'vitest';
import { runAnalysis } from '../../src/analysis/run';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { writeFile } from '../../src/parsers/miniseed/writer';
import { ID, series, START_US } from '../parsers/miniseed/fixtures';
import { scanOne } from '../support/engine';
import { exported, MSEED, plan, WAV } from './support';

const CHANGE_US = START_US + 10e6;
const [BEFORE, AFTER] = [
  { start: -Infinity, end: CHANGE_US },
  { start: CHANGE_US, end: Infinity },
];
const TWO_RATES = `${ID} changes from 100 Hz to 200 Hz at 2024-03-01 12:00:10`;

/** Ten seconds of a sine of 25 Hz. */
function tone(startUs, rateHz) {
  const values = Float64Array.from({ length: 10 * rateHz }, (_, i) => Math.sin((2 * Math.PI * 25 * i) / rateHz));
  return series({ startUs, rateHz, values, encoding: Encoding.float64 });
}

const reset = () => scanOne([{ path: 'a', bytes: writeFile(tone(START_US, 100), tone(CHANGE_US, 200)) }]);
const powerIn = ({ engine, recording }, window) =>
  runAnalysis(engine, 'power', {
    channel: { recording: recording.id, channel: ID },
    clock: 'utc',
    segment: 64,
    window,
  });

test('what counts in hertz refuses a window with two rates, and says where they meet', async () => {
  const scanned = await reset();
  expect(() => plan(scanned, WAV)).toThrow(TWO_RATES);
  expect(() => plan(scanned, { ...MSEED, resample: true })).toThrow(TWO_RATES);
  expect(() => plan(scanned, { kind: 'csv' }, { filters: [{ lowpass: 5 }] })).toThrow(TWO_RATES);
  await expect(powerIn(scanned)).rejects.toThrow(TWO_RATES);
});

test.each([
  [100, BEFORE],
  [200, AFTER],
])('the side at %i Hz is worked on at that rate', async (rateHz, window) => {
  const scanned = await reset();
  const { density, rate } = await powerIn(scanned, window);
  expect([rate, (density.indexOf(Math.max(...density)) * rate) / 64]).toEqual([rateHz, 25]);

  const wav = await exported(scanned, WAV, { window });
  expect(wav.all.readUint32LE(24)).toBe(rateHz);

  const notched = await exported(scanned, { kind: 'csv' }, { window, filters: [{ notch: 25 }] });
  const last = notched.all.toString().trim().split('\n').slice(-8);
  expect(Math.max(...last.map((row) => Math.abs(Number(row.split(',')[1]))))).toBeLessThan(1e-6);

  const resampled = await exported(scanned, { ...MSEED, resample: true }, { window });
  const back = await scanOne([{ path: 'b', bytes: resampled.all }]);
  expect(await back.rows(ID)).toEqual(await scanned.rows(ID, { window }));
});
