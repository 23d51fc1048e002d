import { expect, test } from 'vitest';
import { scanOne, TINY } from '../../support/engine';
import { compactStats, continuousFile, filled, ID, randomVolts, START_US } from './fixtures';

const data = [0, 1].map((channel) => continuousFile({ channel, periodS: 360 }, randomVolts(300)));
const minutesFrom = (first, count) =>
  Array.from({ length: count }, (_, i) => ({
    minute: first + i,
    batteryMv: 12_800 - 10 * i,
    temperatureC: i - 1,
    channels: i % 2 ? [[0], [1]] : [[1], [0]],
  }));

test.each([
  ['as the receiver numbers them', 0],
  ['as a cut leaves them numbered', 11],
])('the compact layout gives readings by the minute, %s', async (_, first) => {
  const { kinds, rows } = await scanOne([...data, compactStats(minutesFrom(first, 3))], { tuning: TINY });
  expect(kinds).toEqual([]);
  expect(await rows('battery')).toEqual({
    times: [0, 60e6, 120e6].map((us) => START_US + us),
    values: [12.8, 12.79, 12.78],
  });
  expect([(await rows('temperature')).values, (await rows('satellites')).values]).toEqual([
    [-1, 0, 1],
    [11, 11, 11],
  ]);
});

test('saturated and lost frames go to their channel, in whatever order it comes', async () => {
  const minutes = minutesFrom(0, 3).with(2, {
    minute: 2,
    channels: [
      [1, 700],
      [0, 0, 2],
    ],
  });
  const { recording, rows } = await scanOne([...data, compactStats(minutes)]);
  expect([(await rows('ch1.saturated')).values, (await rows('ch0.lost')).values]).toEqual([
    [0, 0, 700],
    [0, 0, 2],
  ]);
  expect(recording.findings).toMatchObject([
    { kind: 'lost-samples', channels: ['ch0@150'] },
    {
      kind: 'saturation',
      channels: ['ch1@150'],
      share: 700 / 216_000,
      places: [{ span: { start: (ID + 120) * 1e6 } }],
    },
  ]);
});

test.each([0, 0xff])('a sector of %i in it is damage, and gives no false reading', async (fill) => {
  for (let from = 200; from < 266; from++) {
    const { kinds, rows } = await scanOne([...data, filled(compactStats(minutesFrom(0, 20)), fill, from, from + 512)]);
    const { times, values } = await rows('battery');
    expect([kinds, values], `from ${from}`).toEqual([
      ['corrupt'],
      times.map((time) => (12_800 - (time - START_US) / 6e6) / 1000),
    ]);
  }
});

test.each([
  ['a later version', (bytes) => bytes.fill(2, 1, 2)],
  ['another type', (bytes) => bytes.fill(0x17, 0, 1)],
  ['a few bytes', (bytes) => bytes.slice(3, 40)],
])('a stats file of %s is skipped with a note', async (_, change) => {
  const { path, bytes } = compactStats(minutesFrom(0, 9));
  const { kinds, recording } = await scanOne([...data, { path, bytes: change(bytes) }]);
  expect([kinds, recording.notes.at(-1)]).toEqual([[], expect.stringContaining('layout that is not known')]);
});

test('its minutes are listed and can be inspected', async () => {
  const stats = compactStats(minutesFrom(0, 2));
  const { engine, recording } = await scanOne([...data, stats]);
  const { rows } = await engine.inspector.structures(recording.id, stats.path, 0);
  expect(rows.map(({ cells }) => cells.slice(0, 4))).toEqual([
    [16, ID * 1e6, 1, 12.8],
    [16, ID * 1e6, 0, 12.8],
    [82, (ID + 60) * 1e6, 0, 12.79],
    [82, (ID + 60) * 1e6, 1, 12.79],
  ]);
  const { fields } = await engine.inspector.structureAt(recording.id, stats.path, 100);
  expect(fields).toContainEqual({ name: 'Battery', value: '12790', unit: 'mV', offset: 111, length: 2 });
});

test('a few saturated frames are a reading, and no finding', async () => {
  const minutes = minutesFrom(0, 3).with(2, { minute: 2, channels: [[0], [1, 7]] });
  const { kinds, rows } = await scanOne([...data, compactStats(minutes)]);
  expect([kinds, (await rows('ch1.saturated')).values]).toEqual([[], [0, 0, 7]]);
});
