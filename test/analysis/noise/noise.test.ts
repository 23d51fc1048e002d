import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KINDS } from '../../../bench/cards/kinds';
import { MAX_COLUMNS, Tally } from '../../../src/analysis/noise/tally';
import { runAnalysis } from '../../../src/analysis/run';
import { HOUR_US, isoTime, SECOND_US } from '../../../src/model/time';
import { FORMATS } from '../../../src/parsers/formats';
import { Encoding } from '../../../src/parsers/miniseed/layout';
import { MB, unscannedCard } from '../../engine/scale/cards';
import { noise as white, seedFile } from '../../health/support';
import { flatXml, START_US } from '../../parsers/responses/fixtures';
import { scanOne } from '../../support/engine';
import { holds } from '../../support/property';
import { noiseOf } from './support';

const at = (hours) => START_US + hours * HOUR_US;
const file = (values, from = 0, more = {}) => seedFile('BHZ', values, { station: 'TEST', startUs: at(from), ...more });
const hours = (count, size = 1000, seed = 1) => white(count * 3600, size, seed);
/** Of white noise with a standard deviation of 1,000. */
const whiteDb = (rateHz) => 10 * Math.log10(2e6 / rateHz);

test.each([
  ['an ordinary rate', 5, 4 * 3600, 3600, undefined],
  ['ten minutes', 50, 600, 56.25, /56.3 s long, not 1 h, since the record is so short/],
  ['a very low rate', 0.01, 1e6, 7200, /2 h long, not 1 h, since the rate is so low/],
  ['a very high rate', 1200, 3600, 1800, /30 min long, not 1 h, since the rate is so high/],
])('white noise has its level in counts: %s', async (_, rateHz, seconds, windowS, note) => {
  const noise = await (await noiseOf([file(white(rateHz * seconds), 0, { rateHz, recordBytes: 4096 })]))();
  expect([noise.unit, noise.windowLength / SECOND_US]).toEqual(['counts', windowS]);
  expect(noise.windows).toBe(Math.floor((2 * seconds) / windowS) - 1);
  expect(noise.notes).toEqual(note ? [expect.stringMatching(note)] : []);
  expect(noise.periods[0]).toBeCloseTo(2 / rateHz);
  // A mean of decibels lies a little below the decibels of the mean.
  expect(Math.abs(noise.p50[6] - whiteDb(rateHz) + 0.3)).toBeLessThan(0.5);
});

test('windows keep their grid across a gap, and those that hold it are left out', async () => {
  const { columns } = await (await noiseOf([file(hours(2)), file(hours(3), 2.2)]))();
  expect(columns.map(({ start }) => (start - START_US) / HOUR_US)).toEqual([0, 0.5, 1, 2.5, 3, 3.5, 4]);
});

test('a picture may ask for more windows than a short record has hours for', async () => {
  const run = await noiseOf([file(hours(2))]);
  expect([(await run()).windows, (await run({ shorten: true })).windows]).toEqual([3, 15]);
});

test('bursts get windows that fit them', async () => {
  const bursts = Array.from({ length: 12 }, (_, i) => file(white(2000, 1000, i), i * 0.37, { rateHz: 100 }));
  const noise = await (await noiseOf(bursts))();
  expect([noise.windows, noise.windowLength]).toEqual([12, HOUR_US / 256]);
  expect(noise.notes[0]).toMatch(/shorter stretches/);
});

test('of two rates, the one that lasts longer is used', async () => {
  const noise = await (await noiseOf([file(white(7200), 0, { rateHz: 2 }), file(hours(3), 1)]))();
  expect([noise.windows, noise.periods[0], noise.span.start]).toEqual([5, 2, at(1)]);
  expect(noise.notes).toEqual(['Only the samples at 1 Hz are used, and not those at 2 Hz.']);
});

test('constant hours and missing values are counted, and what has no noise says why', async () => {
  const values = Float32Array.from(hours(5)).fill(7, 0, 5400);
  values[values.length - 100] = NaN;
  const run = await noiseOf([file(values, 0, { encoding: Encoding.float32 })]);
  expect(await run()).toMatchObject({
    windows: 6,
    notes: ['Left out: 2 windows whose samples are all the same.', 'Left out: 1 window with missing values.'],
  });
  await expect(run({ window: { start: at(0), end: at(1.5) } })).rejects.toThrow('BHZ is constant');
  await expect(run({ window: { start: at(2), end: at(2.01) } })).rejects.toThrow('too few samples');
  await expect(run({ window: { start: at(9), end: at(10) } })).rejects.toThrow('no samples in this time');
});

test('each window has the response of its epoch', async () => {
  const time = (hour) => isoTime(at(hour));
  const xml = flatXml(
    { end: time(2), gain: 1e6, unit: 'm/s**2' },
    { start: time(2), end: time(4), gain: 1e7, unit: 'm/s**2' },
  );
  const run = await noiseOf([file(hours(6)), { path: 'station.xml', bytes: xml }]);
  const [noise, counts] = [await run(), await run({ calibrate: false })];
  const gains = [0, 5].map((i) => counts.columns[i].decibels[9] - noise.columns[i].decibels[9]);
  expect(gains.map(Math.round)).toEqual([120, 140]);
  expect(noise).toMatchObject({ unit: 'm/s²', responses: ['station.xml'], notes: [expect.stringMatching(/no epoch/)] });
});

test("a dirfile's field has a noise density, by its time or its frames", async () => {
  const { engine, recording } = await scanOne(await FORMATS.find(({ id }) => id === 'dirfile').sample());
  const { id } = recording.channels.find(({ main, stats }) => main && stats.min < stats.max);
  const run = (clock) => runAnalysis(engine, 'noise', { channel: { recording: recording.id, channel: id }, clock });
  const [timed, framed] = [await run('utc'), await run('instrument')];
  expect([timed.axis, framed.axis]).toEqual(['time', 'frames']);
  for (const { p50 } of [timed, framed]) expect(p50.every(Number.isFinite)).toBe(true);
});

test('a long record is first seen all over, ends with every window, and a loud hour can be found again', async () => {
  const values = white(300 * 360);
  for (let i = 200 * 360; i < 200.5 * 360; i++) values[i] *= 100;
  const run = await noiseOf([file(values, 0, { rateHz: 0.1 })]);
  let early;
  const noise = await run({}, { onPartial: (share, soFar) => (early ??= share > 0.05 ? soFar() : undefined) });
  expect([early.sampledFrom, noise.sampledFrom, noise.windows]).toEqual([599, undefined, 599]);
  expect(early.columns.at(-1).start).toBeGreaterThan(at(270));
  expect(noise.columns.length).toBeLessThanOrEqual(MAX_COLUMNS);
  const { levels, counts, examples } = noise.histogram;
  expect(counts.slice(0, levels).reduce((a, b) => a + b)).toBe(599);
  expect([at(199.5), at(200)]).toContain(examples[counts.slice(0, levels).findLastIndex(Boolean)]);
  expect(await run({ maxSamples: 3600 })).toMatchObject({ windows: 10, sampledFrom: 599 });
});

test('a card of 126 GB that is not scanned gives a sample from all over it, for under 250 MB', async () => {
  const { engine, work } = await unscannedCard(KINDS['6d6'].make({ bytes: 126_000 * MB }));
  const [{ id, extent }] = engine.recordings();
  const settings = { channel: { recording: id, channel: 'Z' }, clock: 'utc', maxSamples: 0 };
  const { windows, sampledFrom, columns, windowLength } = await runAnalysis(engine, 'noise', settings);
  expect([windows, windowLength]).toEqual([6, HOUR_US]);
  expect(sampledFrom).toBeGreaterThan(17_000);
  expect(columns.at(-1).start - columns[0].start).toBeGreaterThan(0.7 * (extent.utc.end - extent.utc.start));
  expect(work.bytes).toBeLessThan(250 * MB);
}, 60_000);

test('percentiles are those of the sorted levels, to 0.01 dB', () =>
  holds(fc.array(fc.double({ min: -200, max: 100, noNaN: true }), { minLength: 1, maxLength: 60 }), (levels) => {
    const tally = new Tally(1, { start: 0, end: levels.length });
    for (const [i, level] of levels.entries()) tally.add({ start: i, end: i + 1 }, Float64Array.of(level));
    const sorted = levels.toSorted((a, b) => a - b);
    for (const [name, [found]] of Object.entries(tally.percentiles())) {
      const rank = (Number(name.slice(1)) / 100) * (levels.length - 1);
      const expected = sorted[Math.floor(rank)] * (1 - (rank % 1)) + sorted[Math.ceil(rank)] * (rank % 1);
      expect(Math.abs(found - expected)).toBeLessThan(0.0101);
    }
  }));
