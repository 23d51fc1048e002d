import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanOne } from '../../support/engine';
import { holds } from '../../support/property';
import { recordLists, tunings } from '../arbitraries';
import { START, steadyRecords, toyBytes, toyFormat } from '../toyFormat';

const scanToy = (lists, format, options) =>
  scanOne(
    lists.map((records, i) => ({ path: `${i}.toy`, bytes: toyBytes(records) })),
    { formats: [toyFormat(format)], ...options },
  );

/** The rule for time order, written out sample by sample. */
function eachInstantOnce(records) {
  const rows = { times: [], values: [] };
  let covered = -Infinity;
  for (const { origin, values } of records.toSorted((a, b) => a.origin - b.origin)) {
    for (const [i, value] of values.entries()) {
      if (origin + i * 10_000 < covered - 5000) continue;
      rows.times.push(origin + i * 10_000);
      rows.values.push(value);
    }
    covered = Math.max(covered, origin + values.length * 10_000);
  }
  return rows;
}

const lists = fc.array(recordLists({ stepsBack: true }), { minLength: 1, maxLength: 3 });

test('rows in time order hold each instant once, from the record that starts first', () =>
  holds(fc.tuple(lists, tunings), async ([files, tuning]) => {
    const { recording, rows } = await scanToy(files, { rowOrder: 'time' }, { tuning });
    const expected = eachInstantOnce(files.flat());
    expect(await rows('x')).toEqual(expected);
    const finite = expected.values.filter(Number.isFinite);
    const range = finite.length > 0 ? { min: Math.min(...finite), max: Math.max(...finite) } : {};
    expect(recording.channels[0].stats).toMatchObject({ samples: expected.values.length, ...range });
  }));

test('rows, extent and findings do not depend on part size or the number of workers', () =>
  holds(
    fc.tuple(lists, tunings, fc.integer({ min: 1, max: 6 }), fc.constantFrom('stored', 'time')),
    async ([files, tuning, workers, rowOrder]) => {
      const outcome = async (options) => {
        const { recording, rows } = await scanToy(files, { rowOrder }, options);
        return { rows: await rows('x'), findings: recording.findings, extent: recording.extent };
      };
      expect(await outcome({ tuning, workers })).toEqual(await outcome());
    },
  ));

test('a window gives the rows from its start up to its end', () =>
  holds(
    fc.tuple(recordLists({ stepsBack: true }), tunings, fc.nat(3000), fc.nat(500)),
    async ([records, tuning, from, length]) => {
      const { rows } = await scanToy([records], {}, { tuning });
      const window = { start: START + from * 10_000, end: START + (from + length) * 10_000 };
      const { times, values } = await rows('x');
      const inside = (_, i) => times[i] >= window.start && times[i] < window.end;
      expect(await rows('x', { window })).toEqual({ times: times.filter(inside), values: values.filter(inside) });
    },
  ));

test('a gap is more than half a sample', async () => {
  const shifted = (byUs) =>
    steadyRecords(2, () => 1).map((record, i) => ({ ...record, origin: record.origin + i * byUs }));
  const kindsFor = async (byUs) => (await scanToy([shifted(byUs)])).kinds;
  expect(await Promise.all([5000, 5001, -5000, -5001].map(kindsFor))).toEqual([[], ['gap'], [], ['overlap']]);
});

test('an overlap says how many samples were left out, and how many differ', async () => {
  const copy = steadyRecords(3, (n) => (n === 70 ? -1 : n), 2);
  const { recording } = await scanToy([steadyRecords(4, (n) => n), copy], { rowOrder: 'time' });
  expect(recording.findings).toMatchObject([
    {
      kind: 'overlap',
      severity: 'warning',
      message: expect.stringContaining('56 samples left out, 1 of which differ'),
    },
  ]);
});

test('times round to the nearest microsecond, which the sum of two doubles would miss', async () => {
  const { rows } = await scanToy([[{ origin: START, rate: 96_000, values: [0, 0, 0, 0] }]]);
  expect((await rows('x')).times.map((time) => time - START)).toEqual([0, 10, 21, 31]);
});

test('frames are exact fractions', async () => {
  const { rows } = await scanToy([[{ origin: 0, rate: 10, values: [0, 0, 0, 0] }]], { axis: 'frames' });
  expect((await rows('x')).times).toEqual([0, 0.1, 0.2, 0.3]);
});
