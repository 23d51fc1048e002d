import { expect, test } from 'vitest';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { writeFile } from '../support/writers/miniseed';
import { FORMATS } from '../../src/parsers/formats';
import { encodeSamples } from '../../src/parsers/dirfile/writer';
import { f64, open, range as made } from '../parsers/dirfile/support';
import { closed, range, read, S, sampleAt, seconds, START, writerOf } from '../parsers/kum6d6/fixtures';
import { codes, counts, ramp, series, START_US } from '../parsers/miniseed/fixtures';
import { ID, nativeFile, randomCounts, randomVolts, segmentedFile } from '../parsers/phoenix/fixtures';
import { scanFiles, scanOne } from '../support/engine';
import { libmseed } from '../support/libmseed';
import { caseFiles, caseNames, hasCases, WITHOUT_CASES } from '../support/sharedCases';
import { expectFaithful, exported, MSEED, plan, signalsOf } from './support';

const [APPLIED, LEAP, QUESTIONABLE] = [0x02, 0x10, 0x80];
const ONLY_H = { channels: ['H'] };
const fromSeries = (...list) => scanOne([{ path: 'a', bytes: writeFile(...list.map(series)) }]);
const drifting = () => closed(seconds(writerOf({ skewUs: 250_000 }), range(0, 300)), { skewUs: 280_000 });

test('with drift, each record starts at its own corrected time, and says by how much', async (context) => {
  const records = await expectFaithful(libmseed(context), await read(drifting()), { encoding: 'int32' }, ONLY_H);
  expect(records.map(({ values }) => values.length)).toEqual([...Array(14).fill(1008), 888]);
  for (const [i, record] of records.entries()) {
    const ownUs = (i * 1008 * S) / 50;
    // The syncs lie an hour before the start, and an hour and 100 s after it.
    const correctionUs = 250_000 + (30_000 * (3600 * S + ownUs)) / (7300 * S);
    expect(Math.abs(record.startUs - START - ownUs - correctionUs)).toBeLessThanOrEqual(0.6);
    const correction = Math.round(correctionUs / 100);
    expect(record).toMatchObject({
      quality: 'Q',
      correction,
      activity: APPLIED,
      dataFlags: 0,
      rateHz: 50,
      sequence: i + 1,
    });
  }
});

test('uncorrected, records are D and state no correction', async (context) => {
  const records = await expectFaithful(libmseed(context), await read(drifting()), {}, { clock: 'instrument' });
  expect(records[0].startUs).toBe(START);
  for (const record of records)
    expect(record).toMatchObject({ quality: 'D', correction: 0, activity: 0, dataFlags: 0 });
});

test('a logger that was never stopped gives all its samples, with the time flagged', async (context) => {
  const scanned = await read(seconds(writerOf({ skewUs: 900 }), range(0, 9)).file());
  const [record] = await expectFaithful(libmseed(context), scanned, {}, ONLY_H);
  expect(record).toMatchObject({ startUs: START, quality: 'D', correction: 0, activity: 0, dataFlags: QUESTIONABLE });
  expect(record.values).toHaveLength(450);
});

test('lost samples and a reboot stay gaps', async (context) => {
  const writer = seconds(writerOf(), [0, 1]).timestamp(2 * S);
  writer.samples(20, sampleAt).loss(START, 70_000).samples(30, sampleAt);
  seconds(seconds(writer, [1403, 1404]).reboot(START, 12), [1500.5, 1501.5]);
  const records = await expectFaithful(libmseed(context), await read(closed(writer)), {}, ONLY_H);
  expect(records.map(({ startUs, values }) => [(startUs - START) / S, values.length])).toEqual([
    [0, 120],
    [1402.4, 130],
    [1500.5, 100],
  ]);
});

test('whole-second stamps give records that a reader finds no gap or overlap between', async () => {
  const writer = writerOf();
  for (const [second, count] of [50, 51, 50, 50, 49, 51, 51, 50].entries())
    writer.timestamp(second * S).samples(count, sampleAt);
  const scanned = await read(closed(writer));
  const back = await scanOne([{ path: 'a', bytes: (await exported(scanned, MSEED, ONLY_H)).all }]);
  expect(back.kinds).toEqual([]);
  expect((await back.rows('XX.OBS..BDH')).values).toEqual((await scanned.rows('H')).values);
});

const NEW_YEAR = Date.UTC(2017, 0, 1) * 1000;
const overTheLeap = (rateHz) =>
  read(closed(seconds(writerOf({ rateHz, timeUs: NEW_YEAR - 3 * S }), range(0, 7)), { skewUs: -S }));

test('a leap second is flagged in the record that holds it, which stays in the old year', async (context) => {
  const options = { cutS: 86_400, template: '%y-%j' };
  const scanned = await overTheLeap(50);
  const records = await expectFaithful(libmseed(context), scanned, options, ONLY_H);
  expect(
    records.map(({ startUs, lastUs, activity, correction }) => [
      startUs - NEW_YEAR,
      lastUs - NEW_YEAR,
      activity,
      correction,
    ]),
  ).toEqual([
    [-3 * S, -40_000, APPLIED, 0],
    [-20_000, -20_000, APPLIED | LEAP, 0],
    [0, 2_980_000, APPLIED, -10_000],
  ]);
  const { files } = await exported(scanned, { ...MSEED, ...options }, ONLY_H);
  expect(Array.from(files, ([name, bytes]) => [name, bytes.length / 4096])).toEqual([
    ['2016-366', 2],
    ['2017-001', 1],
  ]);
});

test.for([0, 7000, 19_999])(
  'resampling runs on through a leap second, with a skew of %i µs',
  async (skewUs, context) => {
    const writer = writerOf({ timeUs: NEW_YEAR - 3 * S, skewUs });
    const wave = (second) => 1e8 * Math.sin(2 * Math.PI * 19.3 * second);
    for (const second of range(0, 7))
      writer.timestamp(second * S).samples(50, (frame) => wave(frame / 50 + skewUs / S));
    const scanned = await read(closed(writer, { skewUs: skewUs - S }));
    const { files } = await exported(scanned, { ...MSEED, resample: true, cutS: 86_400, template: '%y' }, ONLY_H);
    const [before, after] = [...files.values()].map(libmseed(context));
    const first = skewUs === 0 ? 0 : 1;
    expect(
      [...before, ...after].map(({ startUs, activity, values }) => [startUs - NEW_YEAR, activity, values.length]),
    ).toEqual([
      [-3 * S + first * 20_000, APPLIED, 149 - first],
      [-20_000, APPLIED | LEAP, 51],
      [0, APPLIED, 150],
    ]);
    const values = [...before, ...after].flatMap((record) => record.values);
    expect(Math.max(...range(20, 330).map((i) => Math.abs(values[i - first] - wave(i / 50))))).toBeLessThan(1e4);
  },
);

test('a record that must start within a leap second says second 60', async (context) => {
  const { all } = await exported(await overTheLeap(2000), { ...MSEED, encoding: 'int32' }, ONLY_H);
  const records = libmseed(context)(all);
  const flagged = records.findIndex(({ activity }) => activity & LEAP);
  expect([...all.subarray(flagged * 4096 + 24, flagged * 4096 + 27)]).toEqual([23, 59, 60]);
  for (const [i, { startUs }] of records.slice(1).entries()) expect(startUs - records[i].lastUs).toBe(500);
  expect(records.flatMap(({ values }) => values)).toHaveLength(14_000);
});

test.for([
  ['New Year', Date.UTC(2024, 0, 1) * 1000 - 1_000_030],
  ['the turn to 1970', -1_000_030],
  ['1906', Date.UTC(1906, 3, 18) * 1000 - 1_000_051],
])('%s is cut to the sample and stamped to the microsecond', async ([, startUs], context) => {
  const scanned = await fromSeries({ startUs, values: counts(5000) });
  const records = await expectFaithful(libmseed(context), scanned, { cutS: 86_400, template: '%y%j' });
  expect(records[0]).toMatchObject({ startUs, values: { length: 101 } });
  expect(records[1].startUs).toBe(startUs + 1_010_000);
});

test('only the record with a full-scale jump falls back to Int32', async (context) => {
  const values = ramp(20_000);
  values.set([2 ** 31 - 1, -(2 ** 31), 2 ** 31 - 1], 6700);
  const records = await expectFaithful(libmseed(context), await fromSeries({ values, encoding: Encoding.int32 }));
  expect(records.map(({ encoding, values }) => [encoding, values.length])).toEqual([
    [11, 6601],
    [3, 1008],
    [11, 6601],
    [11, 5790],
  ]);
});

test.for([
  [4, 1008, Float32Array],
  [5, 504, Float64Array],
])('floats are kept exactly in encoding %i', async ([encoding, length, Type], context) => {
  const values = Type.from({ length: 3000 }, (_, i) => [NaN, -0, Infinity, 3][i] ?? Math.sin(i) * 1e-7);
  const records = await expectFaithful(libmseed(context), await fromSeries({ values, encoding }));
  expect(records[0].values).toHaveLength(length);
  expect(new Set(records.map((record) => record.encoding))).toEqual(new Set([encoding]));
});

test('each Phoenix burst starts a record', async (context) => {
  const bursts = [10, 40].map((second) => ({ stamp: ID + second, volts: randomVolts(1500, second) }));
  const records = await expectFaithful(libmseed(context), await scanOne([segmentedFile({ rateHz: 24_000 }, bursts)]));
  expect(records.map(({ values }) => values.length)).toEqual([1008, 492, 1008, 492]);
  expect(records[2].startUs - records[0].startUs).toBe(30 * S);
});

test('a rate that changes is written as each record states it', async (context) => {
  const scanned = await fromSeries(
    { values: ramp(300) },
    { startUs: START_US + 3 * S, rateHz: 100 / 3, values: ramp(300) },
  );
  const records = await expectFaithful(libmseed(context), scanned);
  expect(records.map(({ rateHz, values }) => [rateHz, values.length])).toEqual([
    [100, 300],
    [100 / 3, 300],
  ]);
});

test('a clock that runs 1 % slow all along gets its own rate, and long records', async (context) => {
  const slow = made(400, (i) => ({ startUs: START_US + i * 202_000, values: ramp(20, 20 * i) }));
  const scanned = await fromSeries(...slow);
  const records = await expectFaithful(libmseed(context), scanned);
  // At the nominal rate, each of the 400 would need a record of its own.
  expect(records).toHaveLength(2);
  expect(records[0].rateHz).toBeCloseTo(100 / 1.01, 1);
});

test('a dirfile is written on the time of its time field, and not without one', async (context) => {
  const contents = {
    format:
      'time RAW FLOAT64 1\nbig RAW UINT32 5\nsmall RAW UINT32 5\nvolts LINCOM small 0.1 0\ncurve LINTERP small table\n',
    table: '0 0\n2048 2048\n',
    time: f64(...made(400, (frame) => 1.7e9 + frame / 4)),
    big: encodeSamples(
      'UINT32',
      made(2000, (i) => 4e9 + i),
    ),
    small: encodeSamples('UINT32', made(2000)),
  };
  const records = await expectFaithful(
    libmseed(context),
    await open(contents),
    {},
    { channels: ['big', 'small', 'volts', 'curve'] },
  );
  const kinds = new Set(records.map(({ id, rateHz, encoding }) => `${id} ${rateHz} ${encoding}`));
  expect([...kinds]).toEqual(['XX.FLIGH..BY1 20 5', 'XX.FLIGH..BY2 20 11', 'XX.FLIGH..BY3 20 5', 'XX.FLIGH..BY4 20 4']);
  const timeless = await open({ format: 'small RAW UINT32 5\n', small: contents.small });
  expect(() => plan(timeless, MSEED)).toThrow('has no channel that tells the time');
});

const datedField = (secondsAt) =>
  open({
    format: 'time RAW FLOAT64 1\nx RAW INT32 20\n',
    time: f64(...made(200, (frame) => 1.7e9 + secondsAt(frame))),
    x: encodeSamples('INT32', made(4000)),
  });

test.for([false, true])('a leap of a time field stays a gap; resampled: %s', async (resample, context) => {
  const scanned = await datedField((frame) => frame / 5 + (frame < 100 ? 0 : 60));
  const records = libmseed(context)((await exported(scanned, { ...MSEED, resample }, { channels: ['x'] })).all);
  expect(records.map(({ startUs, rateHz, values }) => [startUs - 1.7e9 * S, rateHz, values.length])).toEqual([
    [0, 100, 2000],
    [80 * S, 100, 2000],
  ]);
  expect(records.flatMap(({ values }) => values)).toEqual(made(4000));
});

test('a time field that jitters gives its mean rate', async (context) => {
  const scanned = await datedField((frame) => frame / 5 + [0, 2e-4, 4e-4][(frame % 199) % 3]);
  const records = await expectFaithful(libmseed(context), scanned, {}, { channels: ['x'] });
  expect(records.map(({ rateHz }) => rateHz)).toEqual([100]);
});

test('codes and quality letters that fit are kept, and the others become valid and distinct', async () => {
  const long = (channel, more) => ({ version: 3, codes: codes({ station: 'Station12', channel, ...more }) });
  const unfit = await fromSeries(long('U_KO_10'), long('U_KO_11'), long('HHZ', { location: 'deep' }));
  const { codes: given, notices } = plan(unfit, MSEED);
  expect(given.map((one) => Object.values(one).join('.'))).toEqual([
    'XX.STA12..UKO',
    'XX.STA12.01.UKO',
    'XX.STA12.DE.HHZ',
  ]);
  expect(notices.join()).toContain('XX.Station12..U_KO_10 becomes XX.STA12..UKO');

  const fit = await exported(await fromSeries({ quality: 'M', codes: codes({ network: '', location: '00' }) }), MSEED);
  expect([fit.names, fit.job.notices, fit.all.toString('latin1', 6, 7)]).toEqual([['.STA.00.HHZ'], [], 'M']);
});

test('an empty code cannot lead out of the folder', async () => {
  const scanned = await fromSeries({ codes: codes({ network: '', station: '/a/' }) });
  expect(plan(scanned, { ...MSEED, template: '%N/.%L./%N.%L.%N/%S' }).files).toEqual(['__/__/A']);
  expect(plan(scanned, { ...MSEED, template: '%N//%L\\a\\%S' }).files).toEqual(['a\\A']);
});

test('a filter gives the values of the filtered CSV, at the same times', async (context) => {
  const scanned = await read(drifting());
  const more = {
    ...ONLY_H,
    filters: [{ highpass: 1, zeroPhase: true }],
    window: { start: START + 9 * S, end: START + 50 * S },
  };
  const records = libmseed(context)((await exported(scanned, MSEED, more)).all);
  const rows = (await exported(scanned, { kind: 'csv' }, more)).all.toString().trim().split('\n').slice(1);
  expect(records.flatMap(({ values }) => values)).toEqual(rows.map((row) => Number(row.split(',')[1])));
  expect(Math.floor(records[0].startUs / 1000)).toBe(Date.parse(rows[0].split(',')[0]));
});

test.for(FORMATS.map((format) => [format.title, format]))(
  'the sample of %s is the same however it is read',
  async ([, format]) => {
    const files = await format.sample();
    const bytesWith = async (tuning) => {
      const engine = await scanFiles(files, { tuning, workers: 3 });
      const [recording] = engine.recordings();
      const { all, job } = await exported({ engine, recording }, MSEED, { channels: signalsOf(recording).slice(0, 6) });
      return { all, estimate: await job.estimateBytes() };
    };
    const { all, estimate } = await bytesWith({});
    const small = { partBytes: () => 150_000, binSamples: () => 32, chunkBytes: 3000 };
    expect((await bytesWith(small)).all.equals(all)).toBe(true);
    expect(Math.abs(estimate / all.length - 1)).toBeLessThan(0.2);
  },
);

test.for(FORMATS.map(({ id }) => id))(
  'every conformance case of %s that has UTC is written faithfully',
  async (format, context) => {
    if (!hasCases) context.skip(WITHOUT_CASES);
    const recordsIn = libmseed(context);
    for (const name of caseNames(format)) {
      const engine = await scanFiles(caseFiles(format, name));
      for (const recording of engine.recordings()) {
        const channels = signalsOf(recording).filter(
          (id) => recording.channels.find((one) => one.id === id).stats.samples > 0,
        );
        if (channels.length === 0 || (recording.axis === 'frames' && recording.correction.length === 0)) continue;
        await expectFaithful(recordsIn, { engine, recording }, {}, { channels: channels.slice(0, 2) }).catch(
          (error) => {
            throw new Error(`${name}: ${error.message}`);
          },
        );
      }
    }
  },
);

test('every sample is written although reads end elsewhere than in the scan, as they do in a browser', async (context) => {
  const scanned = await scanOne([nativeFile({}, randomCounts(20_000))], {
    tuning: { chunkBytes: 700, readBytes: 1000 },
  });
  const ref = { recording: scanned.recording.id, channel: signalsOf(scanned.recording)[0] };
  scanned.engine.source(ref, 'utc').track.tuning.readBytes = 450;
  await expectFaithful(libmseed(context), scanned);
});
