import { expect, test } from 'vitest';
import { viewOf } from '../../../src/io/bytes';
import { parseHeader } from '../../../src/parsers/phoenix/header';
import { dataPath } from '../../../src/parsers/phoenix/writer';
import { rowsOf, scanFiles, scanOne, TINY } from '../../support/engine';
import { continuousFile, ID, nativeFile, randomCounts, randomVolts, segmentedFile } from './fixtures';

const PERIOD_S = 4;
const SERIES = {
  'ch0@150': (i) => continuousFile({ sequence: i + 1 }, randomVolts(i === 0 ? 450 : 600, i + 1)),
  'ch0@2400': (i) =>
    segmentedFile({ sequence: i + 1, periodS: PERIOD_S }, [
      { stamp: ID + PERIOD_S * i + 1, volts: randomVolts(99, i + 1) },
    ]),
  'ch1@200': (i) => nativeFile({ sequence: i, channel: 1, rateHz: 200, periodS: PERIOD_S }, randomCounts(800, i + 1)),
};
const original = (count) => Object.values(SERIES).flatMap((make) => Array.from({ length: count }, (_, i) => make(i)));

/** As Phoenix's script leaves `count` files from the third on. Of a channel's first files, it rewrites only one. */
function cutFiles(count, rewritten, recordingId = ID + 2 * PERIOD_S) {
  return Object.entries(SERIES).flatMap(([id, make]) =>
    Array.from({ length: count }, (_, i) => {
      const { bytes } = make(i + 2);
      const header = parseHeader(bytes);
      if (i === 0 && rewritten.includes(id)) viewOf(bytes).setUint32(20, recordingId, true);
      return { path: dataPath({ ...header, recordingId, sequence: header.sequence - 2 }), bytes };
    }),
  );
}

test.each([
  [1, ['ch0@150', 'ch1@200']],
  [3, ['ch0@2400', 'ch1@200']],
  [30, ['ch0@150', 'ch1@200']],
])('a cut of %i files is one recording, whose samples keep their times', async (count, rewritten) => {
  const whole = await scanOne(original(count + 2));
  const { recording, kinds, rows } = await scanOne(cutFiles(count, rewritten), { tuning: TINY });
  expect([recording.name, kinds]).toEqual(['10421_2024-05-10-120026', []]);
  const window = { start: (ID + 2 * PERIOD_S - 18) * 1e6, end: Infinity };
  for (const id of Object.keys(SERIES)) expect(await rows(id), id).toEqual(await whole.rows(id, { window }));
});

test('a cut and its original are two recordings', async () => {
  const engine = await scanFiles([...original(5), ...cutFiles(2, ['ch0@150'])]);
  const counts = engine
    .recordings()
    .map(async (one) => [one.findings, (await rowsOf(engine, one, 'ch0@150')).values.length]);
  expect(await Promise.all(counts)).toEqual([
    [[], 2850],
    [[], 1200],
  ]);
});

test('a file that a cut lacks is still missing', async () => {
  const files = cutFiles(3, ['ch0@150']).filter(({ path }) => !path.endsWith('2.td_150'));
  expect((await scanOne(files)).kinds).toEqual(['gap', 'missing-file']);
});

test('a cut between two starts of files says how unsure its times are, and keeps its first burst', async () => {
  const { recording, rows } = await scanOne(cutFiles(2, ['ch0@150'], ID + 2 * PERIOD_S + 3));
  expect(recording.findings).toMatchObject([{ kind: 'clock', message: expect.stringContaining('3 s later') }]);
  expect((await rows('ch0@2400')).values).toHaveLength(198);
});
