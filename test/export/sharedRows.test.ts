import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeFile } from '../support/writers/miniseed';
import { closed, read, seconds, writerOf } from '../parsers/kum6d6/fixtures';
import { codes, ramp, series, START_US } from '../parsers/miniseed/fixtures';
import { scanOne } from '../support/engine';
import { holds } from '../support/property';
import { exported } from './support';

const component = (channel, offsetUs, more) =>
  series({ codes: codes({ channel }), version: 3, startUs: START_US + offsetUs, values: ramp(200), ...more });

async function tableOf(...all) {
  const scanned = await scanOne([{ path: 'a.mseed', bytes: writeFile(...all) }]);
  const { all: bytes, job, remarks } = await exported(scanned, { kind: 'csv' });
  const lines = bytes.toString().trim().split('\n').slice(1);
  return { rows: lines.map((line) => line.split(',')), job, remarks, bytes };
}

test('components whose stamps differ by a small share of a period fill every row', () =>
  holds(
    fc.tuple(
      fc.constantFrom(1, 40, 100, 1000),
      fc.array(fc.double({ min: 0, max: 0.045, noNaN: true }), { minLength: 3, maxLength: 3 }),
    ),
    async ([rateHz, shares]) => {
      const offsets = shares.map((share) => Math.round((share * 1e6) / rateHz));
      const { rows, job, bytes } = await tableOf(
        ...offsets.map((offset, i) => component(`HH${i}`, offset, { rateHz })),
      );
      expect(rows.map(([, ...cells]) => cells.join())).toEqual(Array.from(ramp(200), (n) => `${n},${n},${n}`));
      expect(Number(rows[0][0].slice(-7, -1))).toBe(Math.min(...offsets));
      expect(job.notices).toEqual([]);
      expect(Math.abs((await job.estimateBytes()) / bytes.length - 1)).toBeLessThan(0.05);
    },
  ));

test('a remark gives the largest difference within a row', async () => {
  const { remarks } = await tableOf(component('HHE', 2), component('HHN', 0), component('HHZ', 1));
  expect(remarks).toEqual(['Samples up to 2 µs apart share a row, under the earliest time.']);
});

test('samples a tenth of a period apart keep rows of their own', async () => {
  const { rows, job, remarks } = await tableOf(component('HHE', 0), component('HHN', 1000));
  expect([rows.length, remarks, job.notices]).toEqual([400, [], [expect.stringContaining('Nothing is resampled')]]);
});

test('the fastest channel sets how near is near, also where its rate has changed', async () => {
  const { rows } = await tableOf(
    component('HHE', 0, { rateHz: 1 }),
    component('HHE', 200e6, { rateHz: 100 }),
    component('HHN', 200e6 + 3000, { rateHz: 1, values: ramp(2) }),
  );
  expect(rows.filter(([, , north]) => north)).toEqual([
    ['2024-03-01T12:03:20.003000Z', '', '0'],
    ['2024-03-01T12:03:21.003000Z', '', '1'],
  ]);
});

test('a reading at uneven times shares the row of its very time', async () => {
  const scanned = await read(closed(seconds(writerOf().timestamp(0).housekeeping(14.6, 18, 2.3), [0])));
  const { all } = await exported(scanned, { kind: 'csv' }, { channels: ['battery', 'H'] });
  expect(all.toString().split('\n').slice(1, 3)).toEqual([
    '2024-03-01T12:00:00.000000Z,14.6,2',
    '2024-03-01T12:00:00.020000Z,,4',
  ]);
});

test('a window that starts within a row takes only its own samples, and is no reason for a notice', async () => {
  const scanned = await scanOne([{ path: 'a.mseed', bytes: writeFile(component('HHE', 0), component('HHN', 2)) }]);
  const window = { start: START_US + 1, end: START_US + 15_000 };
  const { all, job } = await exported(scanned, { kind: 'csv' }, { window });
  expect([all.toString().match(/Z,.*/g), job.notices]).toEqual([['Z,,0', 'Z,1,1'], []]);
});
