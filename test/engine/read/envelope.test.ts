import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countingReads, scanOne } from '../../support/engine';
import { holds } from '../../support/property';
import { recordLists, tunings } from '../arbitraries';
import { START, steadyRecords, toyBytes, toyFormat } from '../toyFormat';

async function scanToy(records, format, options) {
  const scanned = await scanOne([{ path: 'a.toy', bytes: toyBytes(records) }], {
    formats: [toyFormat(format)],
    ...options,
  });
  const trace = (window, columns, more) =>
    scanned.engine.trace({
      recording: scanned.recording.id,
      channel: 'x',
      clock: 'utc',
      refine: true,
      window,
      columns,
      ...more,
    });
  return { ...scanned, trace };
}

const views = fc.record({
  from: fc.double({ min: -0.1, max: 1, noNaN: true }),
  length: fc.constantFrom(0.002, 0.03, 0.2, 0.7, 1.2),
  columns: fc.constantFrom(1, 3, 17, 100, 700),
});

/** Drift, and a leap second half a minute in. */
const CORRECTION = [
  { from: START, to: START + 77_263, scale: 1 + 2e-6 },
  { from: START + 30e6, to: START + 29e6 + 77_323, scale: 1 + 2e-6 },
];

function windowOf({ start, end }, { from, length }) {
  const first = start + from * (end - start);
  return { start: first, end: first + length * (end - start) };
}

const finiteRows = ({ times, values }) =>
  times.map((time, i) => ({ time, value: values[i] })).filter(({ value }) => Number.isFinite(value));
const extremes = (values) => [Math.min(...values), Math.max(...values)];

test('each cell of a trace is the brute-force min and max of its time, and the cells cover the window', () =>
  holds(
    fc.tuple(recordLists(), tunings, fc.array(views, { minLength: 4, maxLength: 4 })),
    async ([records, tuning, someViews]) => {
      const { recording, rows, trace } = await scanToy(records, {}, { tuning });
      const all = finiteRows(await rows('x'));
      for (const view of someViews) {
        const window = windowOf(recording.extent.utc, view);
        const { first, last, min, max, quality, detail } = await trace(window, view.columns);
        const inWindow = all.filter(({ time }) => time >= window.start && time <= window.end);
        const pool = detail === 'samples' ? all : inWindow;
        const cellOf = ({ time }) => first.findIndex((start, i) => time >= start - 1 && time <= last[i] + 1);
        const members = Array.from(first, () => []);
        for (const row of pool) members[cellOf(row)]?.push(row.value);
        expect(quality).toBe('exact');
        expect(inWindow.filter((row) => cellOf(row) < 0)).toEqual([]);
        expect(members.map(extremes)).toEqual(Array.from(min, (low, i) => [low, max[i]]));
        const columnWidth = (window.end - window.start) / view.columns;
        expect(Math.max(0, ...first.map((start, i) => last[i] - start))).toBeLessThanOrEqual(2 * columnWidth);
      }
    },
    60,
  ));

test('the extremes of any window are exact where time steps back and the clock is corrected', () =>
  holds(
    fc.tuple(recordLists({ stepsBack: true }), tunings, views, fc.constantFrom('stored', 'time')),
    async ([records, tuning, view, rowOrder]) => {
      const { recording, rows, trace } = await scanToy(records, { correction: CORRECTION, rowOrder }, { tuning });
      const window = windowOf(recording.extent.utc, view);
      const within = (time) => time >= window.start && time <= window.end;
      const expected = finiteRows(await rows('x')).filter(({ time }) => within(time));
      const { first, min, max, detail } = await trace(window, view.columns);
      const shown = [...first.keys()].filter((i) => detail === 'envelope' || within(first[i]));
      expect(extremes(shown.flatMap((i) => [min[i], max[i]]))).toEqual(extremes(expected.map(({ value }) => value)));
    },
  ));

test('a coarse trace needs no read, and loses no extreme', () =>
  holds(fc.tuple(recordLists(), tunings, views), async ([records, tuning, view]) => {
    const { counts, openSource } = countingReads();
    const { recording, trace } = await scanToy(records, {}, { tuning, openSource });
    const window = windowOf(recording.extent.utc, view);
    const reads = counts.reads;
    const coarse = await trace(window, view.columns, { refine: false });
    expect(counts.reads).toBe(reads);
    const exact = await trace(window, view.columns);
    const inside = (_, i) => exact.last[i] >= window.start && exact.first[i] <= window.end;
    expect(Math.min(...coarse.min)).toBeLessThanOrEqual(Math.min(...exact.min.filter(inside)));
    expect(Math.max(...coarse.max)).toBeGreaterThanOrEqual(Math.max(...exact.max.filter(inside)));
  }));

test('a line breaks at a gap and at NaN, and nowhere else, at every zoom', async () => {
  const valueOf = (n) => (n >= 1000 && n < 1400 ? NaN : n % 7);
  const { recording, trace } = await scanToy([...steadyRecords(100, valueOf), ...steadyRecords(100, valueOf, 120)]);
  for (const columns of [100, 700, 4000]) {
    const { first, breaks } = await trace(recording.extent.utc, columns);
    const starts = Array.from(
      first.filter((_, i) => breaks[i]),
      (time) => (time - START) / 10_000,
    );
    // A bin that is partly NaN counts from its start.
    expect(starts).toEqual([0, expect.toSatisfy((n) => n > 1400 - 128 && n <= 1400), 120 * 28]);
  }
});

test('between two samples, the line through the window is still there', async () => {
  const { trace } = await scanToy(steadyRecords(2, (n) => n));
  const { first, min, breaks } = await trace({ start: START + 52_000, end: START + 52_010 }, 500);
  expect(Array.from(min)).toEqual(expect.arrayContaining([5, 6]));
  expect(breaks[first.indexOf(START + 60_000)]).toBe(0);
});

test('points are joined only within their hold, and repairs move them on UTC alone', async () => {
  const points = [0, 10, 20, 100, 110].map((second, i) => ({
    origin: START + second * 1e6,
    rate: 0,
    values: [i],
    repair: 1e6,
  }));
  const { trace } = await scanToy(points, { hold: 15e6 });
  const window = { start: START - 5e6, end: START + 200e6 };
  const utc = await trace(window, 500);
  expect(Array.from(utc.breaks)).toEqual([1, 0, 0, 1, 0]);
  expect(utc.first[0]).toBe(START + 1e6);
  expect((await trace(window, 500, { clock: 'instrument' })).first[0]).toBe(START);
});

test('a window too costly to read stays coarse, and says so', async () => {
  const tuning = { binSamples: () => 1024, refineBytes: 1000, chunkBytes: 4000 };
  const { recording, trace } = await scanToy(
    steadyRecords(400, (n) => n),
    {},
    { tuning },
  );
  const { quality, max } = await trace(recording.extent.utc, 1000);
  expect([quality, Math.max(...max)]).toEqual(['coarse', 400 * 28 - 1]);
});
