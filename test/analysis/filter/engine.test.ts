import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filteredRows } from '../../../src/analysis/sweep/filteredRows';
import { filteredTrace } from '../../../src/analysis/filter/filteredTrace';
import { measure } from '../../../src/analysis/measure/measure';
import { soundOf } from '../../../src/analysis/sound/sound';
import { memorySource } from '../../../src/io/byteSource';
import { RECORD_SAMPLES, START, steadyRecords, toyBytes } from '../../engine/toyFormat';
import { scanOne, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import { filterArray, gather, misfit, specs, testSignal, toySource } from './support';

const SIZE = 20_000;
const STEP_US = 10_000;
const at = (sample) => START + sample * STEP_US;
/** A drift, and a step back like a leap second's. */
const CORRECTION = [
  { from: START, to: START + 7, scale: 1.00002 },
  { from: at(900.5), to: at(800.7), scale: 1.00002 },
];

const cases = fc.record({
  spec: specs,
  lengths: fc.array(fc.integer({ min: 1, max: 45 }), { minLength: 1, maxLength: 3 }),
  hole: fc.nat(1500),
  cuts: fc.tuple(fc.integer({ min: -50, max: 1200 }), fc.integer({ min: 1, max: 2500 })),
  columns: fc.constantFrom(7, 60, 2000),
  corrected: fc.boolean(),
  tuning: fc.constantFrom(TINY, { ...TINY, chunkBytes: 256 }, {}),
  workers: fc.integer({ min: 1, max: 3 }),
});

/** Stretches with gaps between and one NaN, and the rows of a window when each stretch is filtered whole. */
async function setUp({ spec, lengths, hole, cuts, corrected, tuning, workers }, start) {
  const valueOf = (n) => (n === hole ? NaN : testSignal(n));
  const stretches = lengths.map((length, i) => steadyRecords(length, valueOf, 47 * i));
  const format = { correction: corrected ? CORRECTION : [] };
  const source = await toySource(stretches.flat(), { format, tuning, workers });
  const window = { start: at(cuts[0]), end: at(cuts[0] + cuts[1]) };
  const { times } = await gather(source.storedRows());
  const values = [];
  for (const records of stretches)
    values.push(
      ...(await filterArray(
        spec,
        records.flatMap((record) => record.values),
        { start },
      )),
    );
  return { source, window, rows: times.map((time, i) => ({ time, value: values[i] })) };
}

const within = (rows, start, end) =>
  rows.filter(({ time, value }) => time >= start && time <= end && !Number.isNaN(value));

test('the rows of a window are cut from the filtered whole, which restarts at each gap', () =>
  holds(cases, async (one) => {
    const { source, window, rows } = await setUp(one, 'rest');
    const expected = rows.filter(({ time }) => time >= window.start && time < window.end);
    const { times, values } = await gather(filteredRows(source, one.spec, window));
    expect(times).toEqual(expected.map(({ time }) => time));
    expect(
      misfit(
        values,
        expected.map(({ value }) => value),
        SIZE,
      ),
    ).toBeLessThan(1e-10);
  }));

test('a trace holds every filtered sample in view, and claims no other value', () =>
  holds(cases, async (one) => {
    const { source, window, rows } = await setUp(one, 'level');
    const trace = await filteredTrace(source, { window, columns: one.columns, filter: one.spec });
    const cells = Array.from(trace.first, (first, i) => ({
      first,
      last: trace.last[i],
      min: trace.min[i],
      max: trace.max[i],
    }));
    const covers = (cell, { time, value }) =>
      time >= cell.first - 1 && time <= cell.last + 1 && value >= cell.min - 1e-6 && value <= cell.max + 1e-6;
    expect(within(rows, window.start, window.end).filter((row) => !cells.some((cell) => covers(cell, row)))).toEqual(
      [],
    );
    const isHeld = (cell, end) =>
      within(rows, cell.first - 1, cell.last + 1).some(({ value }) => Math.abs(value - end) < 1e-6);
    expect(cells.filter((cell) => !isHeld(cell, cell.min) || !isHeld(cell, cell.max))).toEqual([]);
  }));

test('a measurement is that of the samples from one cursor to the other, both included', () =>
  holds(cases, async (one) => {
    const { source, window, rows } = await setUp(one, 'level');
    const values = within(rows, window.start, window.end).map(({ value }) => value);
    const { count, statistics } = await measure(source, { span: window, filter: one.spec });
    const mean = (of) => values.reduce((sum, value) => sum + of(value), 0) / values.length;
    const middle = mean(Number);
    const expected = {
      min: Math.min(...values),
      max: Math.max(...values),
      mean: middle,
      rms: Math.sqrt(mean((value) => value ** 2)),
      deviation: Math.sqrt(mean((value) => (value - middle) ** 2)),
    };
    const close = Object.fromEntries(Object.entries(expected).map(([name, value]) => [name, expect.closeTo(value, 6)]));
    expect({ count, statistics }).toEqual({ count: values.length, statistics: count > 0 ? close : undefined });
  }));

test.each([10, 2000])('no line bridges a gap or a row of NaN, in %i columns', async (columns) => {
  const valueOf = (n) => (n >= 100 && n < 240 ? NaN : testSignal(n));
  const source = await toySource([...steadyRecords(15, valueOf), ...steadyRecords(5, valueOf, 22)], { tuning: TINY });
  const window = { start: START, end: at(27 * RECORD_SAMPLES) };
  const { first, breaks } = await filteredTrace(source, { window, columns, filter: { highpass: 5 } });
  expect(Array.from(first).filter((_, i) => breaks[i])).toEqual([0, 240, 22 * RECORD_SAMPLES].map(at));
});

test.each([10, 2000])(
  'a trend is one line in time, taken from the samples and not from %i columns',
  async (columns) => {
    const ramp = (n) => 1e9 + 40 * n;
    const source = await toySource([...steadyRecords(9, ramp), ...steadyRecords(9, ramp, 20)], { tuning: TINY });
    const window = { start: START, end: at(29 * RECORD_SAMPLES - 1) };
    const reach = async (detrend) => {
      const { min, max } = await filteredTrace(source, { window, columns, filter: { detrend } });
      return [Math.min(...min), Math.max(...max)];
    };
    expect(await reach('linear')).toEqual([expect.closeTo(0, 5), expect.closeTo(0, 5)]);
    expect(await reach('mean')).toEqual([expect.closeTo(-20 * 811, 5), expect.closeTo(20 * 811, 5)]);
  },
);

test('records that lie out of order in their file are filtered in the order of time', async () => {
  const sorted = steadyRecords(90, testSignal);
  const late = steadyRecords(30, (n) => -testSignal(n), 200);
  const mixed = sorted.flatMap((record, i) => (i % 3 === 2 ? [record, late[(i - 2) / 3]] : [record]));
  const options = { format: { rowOrder: 'time' }, tuning: { chunkBytes: 1024 } };
  const view = { window: { start: START, end: at(230 * RECORD_SAMPLES) }, columns: 50, filter: { highpass: 0.5 } };
  const expected = await filteredTrace(await toySource([...sorted, ...late], options), view);
  expect(await filteredTrace(await toySource(mixed, options), view)).toEqual(expected);
});

test('a file that has shrunk since its scan gives an error, not a picture', async () => {
  let bytes = toyBytes(steadyRecords(90, testSignal));
  const openSource = async () => memorySource(bytes);
  const source = await toySource(steadyRecords(90, testSignal), { openSource, tuning: TINY });
  const window = { start: at(-50), end: at(100 * RECORD_SAMPLES) };
  bytes = bytes.slice(0, bytes.length / 2);
  await expect(filteredTrace(source, { window, columns: 9, filter: { lowpass: 9 } })).rejects.toThrow(
    'a.toy could not be read',
  );
});

test('a long window fills in from its start, and stops when it is cancelled', async () => {
  const source = await toySource(steadyRecords(400, testSignal), { tuning: TINY, workers: 2 });
  const view = { window: { start: START, end: at(400 * RECORD_SAMPLES) }, columns: 100, filter: { highpass: 10 } };
  const stop = new AbortController();
  const pictures = [];
  const onPartial = (_, soFar) => pictures.push(soFar()) === 2 && stop.abort();
  await expect(filteredTrace(source, view, { signal: stop.signal, onPartial })).rejects.toThrow(/abort/);
  expect(pictures[1].pendingFrom).toBeGreaterThan(pictures[0].pendingFrom);
  for (const { quality, last, pendingFrom } of pictures)
    expect([quality, last.at(-1) + STEP_US]).toEqual(['partial', pendingFrom]);
  expect(pictures.at(-1).pendingFrom).toBeLessThan(view.window.end);
});

test('each cursor gets its nearest sample, or none in a gap, and NaN is counted apart', async () => {
  const valueOf = (n) => (n === 5 ? NaN : n);
  const source = await toySource([...steadyRecords(1, valueOf), ...steadyRecords(1, valueOf, 2)]);
  const between = (start, end) => measure(source, { span: { start: at(start), end: at(end) } });
  expect(await between(2.4, 60.6)).toMatchObject({ atStart: 2, atEnd: 61, count: 29, notFinite: 1 });
  expect(await between(35, 45)).toMatchObject({ atStart: undefined, atEnd: undefined, count: 0 });
});

test('64-bit integers are measured exactly', async () => {
  const values = BigInt64Array.from([9n, 1n, 3n, 5n, 7n, 0n], (value) => 2n ** 62n + value);
  const { engine, recording } = await scanOne([
    { path: 'd/format', bytes: '/ENDIAN little\nbig RAW INT64 1\n' },
    { path: 'd/big', bytes: new Uint8Array(values.buffer) },
  ]);
  const source = engine.source({ recording: recording.id, channel: 'big' }, 'instrument');
  expect(await measure(source, { span: { start: 1, end: 4 } })).toMatchObject({
    count: 4,
    atEnd: values[4],
    statistics: { min: values[1], max: values[4], deviation: Math.sqrt(5) },
  });
});

test('points at uneven times can be measured, but not filtered', async () => {
  const points = [0, 3, 4, 90].map((n) => ({ origin: at(n), rate: 0, values: [n] }));
  const source = await toySource(points, { format: { hold: 1e6 } });
  expect(await measure(source, { span: { start: at(3), end: at(80) } })).toMatchObject({
    count: 2,
    statistics: { mean: 3.5 },
  });
  await expect(gather(filteredRows(source, { lowpass: 1 }))).rejects.toThrow('needs evenly spaced samples');
});

test.each([
  [4, 1],
  [0.1, 3],
])(
  'a sound of %f s keeps a tone, drops the offset and what would fold over, and is silent in a gap',
  async (seconds, stride) => {
    const valueOf = (n) => 1e6 + Math.sin(n / 4) + (stride > 1 ? Math.sin(2.3 * n) : 0);
    const source = await toySource([...steadyRecords(200, valueOf), ...steadyRecords(100, valueOf, 300)], {
      tuning: TINY,
    });
    const count = 400 * RECORD_SAMPLES;
    const sound = await soundOf(source, { window: { start: START, end: at(count) }, seconds });
    expect(sound.length).toBe(Math.ceil(count / stride));
    const part = (from, to) => [...sound.subarray(Math.ceil(from * sound.length), Math.floor(to * sound.length))];
    expect(new Set(part(0.501, 0.749))).toEqual(new Set([0]));
    const tone = part(0.2, 0.45);
    expect(Math.max(...tone)).toBeGreaterThan(0.5);
    // Only a pure sine of this frequency gives each sample from the two before.
    const misses = tone.slice(2).map((value, i) => Math.abs(value - 2 * Math.cos(stride / 4) * tone[i + 1] + tone[i]));
    expect(Math.max(...misses)).toBeLessThan(1e-3);
  },
);

test('looking at a picture as it fills in does not change it, though columns are empty', async () => {
  const source = await toySource(steadyRecords(400, testSignal), { tuning: TINY, workers: 2 });
  const window = { start: at(-200 * RECORD_SAMPLES), end: at(400 * RECORD_SAMPLES) };
  const view = { window, columns: 100, filter: { highpass: 10 } };
  expect(await filteredTrace(source, view, { onPartial: (_, soFar) => soFar() })).toEqual(
    await filteredTrace(source, view),
  );
});
