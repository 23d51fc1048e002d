import { expect, test } from 'vitest';
import { filteredTrace } from '../../../src/analysis/filter/filteredTrace';
import { measure } from '../../../src/analysis/measure/measure';
import { soundOf } from '../../../src/analysis/sound/sound';
import { Encoding } from '../../../src/parsers/miniseed/layout';
import { writeFile } from '../../../src/parsers/miniseed/writer';
import { ID, series, START_US } from '../../parsers/miniseed/fixtures';
import { scanOne } from '../../support/engine';

const seconds = (from, to) => ({ start: START_US + from * 1e6, end: START_US + to * 1e6 });
/** At its corner, a Butterworth filter leaves 1/√2 of a sine at any rate. */
const filter = { lowpass: 2 };

/** A sine of 2 Hz and amplitude 1, for 20 s at each rate. */
async function sineAt(...rates) {
  const parts = rates.map((rateHz, turn) =>
    series({
      startUs: START_US + turn * 20e6,
      rateHz,
      values: Float64Array.from({ length: 20 * rateHz }, (_, i) => Math.sin((2 * Math.PI * 2 * i) / rateHz)),
      encoding: Encoding.float64,
    }),
  );
  const { engine, recording } = await scanOne([{ path: 'a', bytes: writeFile(...parts) }]);
  return engine.source({ recording: recording.id, channel: ID }, 'utc');
}

test.each([30, 5000])('a lane of %i columns filters each rate in view at that rate', async (columns) => {
  const { first, max } = await filteredTrace(await sineAt(200, 40, 200), { window: seconds(0, 60), columns, filter });
  expect([...first]).toEqual([...first].sort((a, b) => a - b));
  for (const { start, end } of [seconds(10, 18), seconds(30, 38), seconds(50, 58)])
    expect(Math.max(...max.filter((_, i) => first[i] >= start && first[i] < end))).toBeCloseTo(Math.SQRT1_2, 6);
});

test('a window right after a change shows what one across it does', async () => {
  const source = await sineAt(200, 40);
  const lastSamples = async (window) => (await filteredTrace(source, { window, columns: 999, filter })).max.slice(-30);
  expect(await lastSamples(seconds(20.1, 21))).toEqual(await lastSamples(seconds(19, 21)));
});

test('cursors measure through the filter of their own rate, and count across a change', async () => {
  const source = await sineAt(200, 40);
  const slow = await measure(source, { span: seconds(30.125, 35.1), filter });
  expect([slow.count, slow.statistics.rms, slow.atStart]).toEqual([
    200,
    expect.closeTo(0.5, 6),
    expect.closeTo(-Math.SQRT1_2, 6),
  ]);
  expect((await measure(source, { span: seconds(0, 40), filter })).count).toBe(20 * 240);
});

test('a tone sounds as loud after a change as before it', async () => {
  const sound = await soundOf(await sineAt(200, 40), { window: seconds(10, 30), seconds: 0.1, filter });
  const loudest = (from, to) => Math.max(...sound.subarray(from * 200, to * 200));
  expect(loudest(15, 20) / loudest(0, 5)).toBeCloseTo(1, 1);
});

test('a corner above the Nyquist frequency of a slower rate is refused only where that rate is in view', async () => {
  const source = await sineAt(200, 40);
  const traceOf = (window) => filteredTrace(source, { window, columns: 10, filter: { lowpass: 30 } });
  await expect(traceOf(seconds(0, 40))).rejects.toThrow(`must be below the Nyquist frequency of ${ID}, 20 Hz`);
  expect(Math.max(...(await traceOf(seconds(5, 15))).max)).toBeCloseTo(1, 2);
});
