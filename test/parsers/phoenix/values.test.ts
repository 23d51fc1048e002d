import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeHeader, writeHeader } from '../../../src/parsers/phoenix/writer';
import { scanFiles, scanOne, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import {
  continuousFile,
  ID,
  nativeFile,
  randomCounts,
  randomVolts,
  recmetaFile,
  segmentedFile,
  START_US,
} from './fixtures';

const timesFrom = (startUs, rateHz, count, first = 0) =>
  Array.from({ length: count }, (_, i) => startUs + Math.round(((first + i) * 1e6) / rateHz));

test('random recordings read back exactly, each sample at its own time', () =>
  holds(
    fc.record({
      seed: fc.integer(),
      frames: fc.integer({ min: 1, max: 100 }),
      sequence: fc.constantFrom(0, 3, 2_684_354),
      count: fc.integer({ min: 1, max: 600 }),
      tiny: fc.boolean(),
    }),
    async ({ seed, frames, sequence, count, tiny }) => {
      const [counts, volts] = [randomCounts(20 * frames, seed), randomVolts(count, seed)];
      const bursts = [3, 9].map((second) => ({ stamp: ID + second, volts }));
      const files = [
        nativeFile({ sequence }, counts),
        continuousFile({ sequence: sequence + 2 }, volts),
        segmentedFile({}, bursts),
      ];
      const { rows } = await scanOne(files, tiny ? { tuning: TINY, workers: 2 } : {});
      expect(await rows('ch0@2000', { units: 'stored' })).toEqual({
        values: counts,
        times: timesFrom(START_US + sequence * 1e6, 2000, counts.length),
      });
      expect(await rows('ch0@150')).toEqual({
        values: volts,
        times: timesFrom(START_US + (sequence + 1) * 4e6, 150, count),
      });
      expect(await rows('ch0@2400')).toEqual({
        values: [...volts, ...volts],
        times: [3, 9].flatMap((second) => timesFrom(START_US + second * 1e6, 2400, count)),
      });
    },
  ));

test.each([
  ['BCM01-I', [0x10, 0x28], 2],
  ['BCM01-I', [0x04, 0x03], 4],
  ['BCM01-L', [0x10, 0x08], 4],
  ['BCM03-A', [0x0c, 0x00], 16],
  ['BCM05-A', [0x08, 0x08, 0, 0, 1], 0.8],
  ['BCM05-B', [0x08, 0x01], 6],
  ['BCM06-A', [0x1c, 0x08, 0, 0, 1], (32 * 523) / 5223],
  ['BCM06-A', [0x10, 0x01, 0, 0, 1], 1],
])('board %s with settings %j has gain %d', async (board, settings, gain) => {
  const { rows } = await scanOne([
    nativeFile(
      { board, settings },
      Array.from({ length: 20 }, () => 2 ** 22),
    ),
  ]);
  expect((await rows('ch0@2000')).values[0]).toBeCloseTo(2.5 / gain, 12);
});

test('counts at another gain are a channel of their own, never on the wrong scale', async () => {
  const counts = Array.from({ length: 2000 }, (_, i) => i + 2 ** 22);
  const { rows } = await scanOne([nativeFile({}, counts), nativeFile({ sequence: 1, settings: [0, 1] }, counts)]);
  expect([(await rows('ch0@2000')).values[0], (await rows('ch0@2000-2')).values[0]]).toEqual([0.625, 2.5]);
});

test("electric channels have mV/km from the crew's corrected dipole, and magnetic ones stay in volts", async () => {
  const corrected = recmetaFile(
    ['E1', 'H1'],
    ({ chconfig }) => Object.assign(chconfig.chans[0], { length1: 30, length2: 20, polInv: true }),
    'empower_recmeta.json',
  );
  const { rows, recording } = await scanOne([
    continuousFile({}, [0.25]),
    continuousFile({ channel: 1 }, [0.25]),
    recmetaFile(['E1', 'H1']),
    corrected,
  ]);
  expect([
    (await rows('E1@150', { units: 'field' })).values,
    (await rows('H1@150', { units: 'field' })).values,
  ]).toEqual([[5000], [0.25]]);
  expect(recording.summary.at(-1).rows).toContainEqual(['E1 dipole', 'recmeta.json', '100 m, not 50 m']);
});

test.each([
  ['current firmware', {}, undefined, -18],
  ['firmware before 2.0', { version: 2 }, undefined, -17],
  ['a recording of 2016', { recordingId: 1_461_961_797 }, undefined, -17],
  ['leap seconds from the metadata', {}, { tm_leapSecAtRecStart: 19 }, -19],
  ['metadata whose UTC was not set', {}, { tm_leapSecAtRecStart: 0, tm_utcset: 0 }, -18],
])('UTC for %s', async (_, header, timing, seconds) => {
  const metadata = timing ? [recmetaFile(['ch0'], (recmeta) => Object.assign(recmeta.timing, timing))] : [];
  const { rows } = await scanOne([continuousFile(header, [1]), ...metadata]);
  const stamp = ((header.recordingId ?? ID) + 1) * 1e6;
  expect([(await rows('ch0@150')).times, (await rows('ch0@150', { clock: 'instrument' })).times]).toEqual([
    [stamp + seconds * 1e6],
    [stamp],
  ]);
});

test('housekeeping comes by the minute from stats, and from headers where those end', async () => {
  const minute = (sequence, changes) => [
    ...writeHeader(makeHeader({ layout: 'native', rateHz: 24_000, sequence, ...changes })),
  ];
  const stats = Uint8Array.from([
    ...minute(1, { batteryMv: 12_340, saturatedFrames: 64_000 }),
    ...minute(0, { temperatureC: -5 }),
  ]);
  const data = [
    continuousFile({ periodS: 120 }, [1, 2]),
    continuousFile({ periodS: 120, sequence: 2, batteryMv: 12_100 }, [1, 2]),
  ];
  const { rows } = await scanOne([...data, { path: 'elsewhere/stats', bytes: stats }]);
  expect(await rows('battery')).toEqual({
    times: [0, 60e6, 120e6].map((us) => START_US + us),
    values: [12.6, 12.34, 12.1],
  });
  expect([(await rows('temperature')).values, (await rows('ch0.saturated')).values]).toEqual([
    [-5, 31, 31],
    [0, 64_000, 0],
  ]);
});

test('files go by their headers, whatever they are called, and the id stays as the recording grows', async () => {
  const files = [1, 2, 3].map((sequence) => continuousFile({ sequence }, randomVolts(sequence === 1 ? 450 : 600)));
  const named = await scanOne(files);
  const renamed = await scanOne(files.map(({ bytes }, i) => ({ path: `x${9 - i}`, bytes })));
  const swapped = await scanOne(files.map(({ bytes }, i) => ({ path: files[2 - i].path, bytes })));
  for (const other of [renamed, swapped])
    expect([other.kinds, await other.rows('ch0@150')]).toEqual([[], await named.rows('ch0@150')]);
  expect((await scanOne(files.slice(0, 1))).recording.id).toBe(named.recording.id);
});

test('a folder that was copied twice, once in part, reads as the whole copy', async () => {
  const whole = continuousFile({}, randomVolts(450));
  const { kinds, rows } = await scanOne([{ path: `a/${whole.path}`, bytes: whole.bytes.slice(0, 999) }, whole]);
  expect([kinds, (await rows('ch0@150')).values]).toEqual([[], randomVolts(450)]);
});

test('calibrations go to the recordings that use them, and logs get their year across New Year', async () => {
  const table = { freq_Hz: [10, 1], magnitude: [0.5, 1], phs_deg: [-40, -4] };
  const calibration = (serial) => ({
    path: `cal/${serial}_x.scal.json`,
    bytes: JSON.stringify({
      file_type: 'sensor calibration',
      sensor_serial: serial,
      cal_data: [{ tag: 'H1', chan_data: [table] }],
    }),
  });
  const recordingId = Date.UTC(2024, 11, 31, 23, 59, 50) / 1000;
  const data = { ...continuousFile({ recordingId }, [1, 2]), path: 'site/data' };
  const recmeta = { ...recmetaFile(['H1'], (json) => (json.start = recordingId)), path: 'site/recmeta.json' };
  const log = {
    path: 'site/backend.log',
    bytes: 'Dec 31 23:50:00 r b: {17}<1> Before\r\nJan  1 00:00:05 r b: {17}<1> Time not synchronized\r\n',
  };
  const engine = await scanFiles([data, recmeta, log, calibration('53870'), calibration('111')]);
  const [{ id, documents, events }] = engine.recordings();
  expect(events).toMatchObject([
    { time: (recordingId + 15) * 1e6, label: 'Time not synchronized', place: { line: 2 } },
  ]);
  const { curves } = await engine.inspector.document(id, documents.find(({ kind }) => kind === 'curves').id);
  expect(curves[0]).toMatchObject({ yLabel: 'mV/nT', series: [{ x: [1, 10], y: [1, 0.5] }] });
  expect(engine.skipped()).toEqual([
    { path: 'cal/111_x.scal.json', reason: 'It calibrates coil 111, which no open recording uses.' },
  ]);
});

test("the inspector's fields cover each kind of header, byte for byte", async () => {
  const files = [nativeFile({}, randomCounts(40)), continuousFile({}, [1])];
  const { engine, recording } = await scanOne(files);
  for (const { path } of files) {
    const { fields } = await engine.inspector.structureAt(recording.id, path, 0);
    expect(fields.map(({ offset, length }) => offset + length)).toEqual([
      ...fields.slice(1).map(({ offset }) => offset),
      128,
    ]);
    expect(fields).toContainEqual({ name: 'Battery', value: '12600', unit: 'mV', offset: 105, length: 2 });
  }
  const frame = await engine.inspector.structureAt(recording.id, files[0].path, 200);
  expect(frame.fields[1]).toMatchObject({ offset: 195, value: String(randomCounts(40)[21]) });
});
