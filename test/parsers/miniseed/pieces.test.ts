import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Disk } from '../../../src/io/disk';
import { openNodeSource } from '../../../src/io/nodeSource';
import { joinBytes } from '../../../src/io/bytes';
import { miniseed } from '../../../src/parsers/miniseed/format';
import { Encoding, Flag } from '../../../src/parsers/miniseed/layout';
import { countingReads, listingOf, rowsOf, scanFiles, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import {
  ascii,
  codes,
  controlRecord,
  counts,
  fileOf,
  filled,
  ID,
  nth,
  ramp,
  record,
  records,
  scanParts,
  START_US,
  withoutBlockettes,
} from './fixtures';

/** A sound record whose data is itself a run of records, of another station. */
function disguised(n) {
  const inner = nth(0, { codes: codes({ station: 'FAKE' }) });
  const values = joinBytes(Array(7).fill(inner));
  return nth(n, { codes: codes({ channel: 'LOG' }), rateHz: 0, encoding: Encoding.text, recordBytes: 2048, values });
}

test.each([100, 300, 777, 1500])(
  'pieces of %d bytes that start at data like a header are planned again',
  async (bytes) => {
    const parts = [0, 1, 2, 3].flatMap((n) => [disguised(n), nth(n)]);
    const scanned = await scanParts(parts, { tuning: { ...TINY, partBytes: () => bytes }, workers: 3 });
    expect(scanned).toMatchObject({ kinds: [], values: [...ramp(40)] });
  },
);

const flagged = { stamp: () => ({ flags: Flag.timeQuestionable }) };
const MIXED = joinBytes([
  ...records({ values: counts(900), ...flagged }),
  filled(700, 0),
  ...records({ version: 3, codes: codes({ channel: 'HHN' }), values: counts(600, 2), extraHeaders: { FDSN: {} } }),
  controlRecord('000009T ', 512),
  disguised(0),
  ...records({ encoding: Encoding.steim1, startUs: START_US + 7e6, values: counts(400, 3) }).map(withoutBlockettes),
  ascii('000001'.padEnd(256)),
  ...records({ codes: codes({ station: 'B' }), encoding: Encoding.float32, dataLittle: true, values: counts(200, 4) }),
]);

const anyOffset = fc.integer({ min: 256, max: MIXED.length });
const headerOffset = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.nat(80)).map(([n, at]) => 256 * n + at);
const anyEdit = fc.record({
  at: fc.oneof(anyOffset, headerOffset),
  removed: fc.oneof(fc.constant(undefined), fc.nat(400)),
  added: fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 3 }), fc.uint8Array({ maxLength: 300, size: 'max' })),
});
const anyTuning = fc.record({
  part: fc.integer({ min: 30, max: 3000 }),
  chunkBytes: fc.integer({ min: 1, max: 2000 }),
  readBytes: fc.integer({ min: 8, max: 900 }),
});

async function outcome(bytes, options) {
  const engine = await scanFiles([fileOf([bytes])], options);
  const recordings = [];
  for (const recording of engine.recordings()) {
    const { id, findings, events, summary, channels } = recording;
    expect(findings.map(({ kind }) => kind)).not.toContain('unreadable');
    const rows = [];
    for (const channel of channels) {
      const { times, values } = await rowsOf(engine, recording, channel.id);
      const lines = times.map((time, i) => [time, values[i]].join(' '));
      // Overlapping records of very different rates can both keep one instant, and then come in either order.
      const mixedRates = findings.some(({ kind, channels: ids }) => kind === 'header' && ids.includes(channel.id));
      rows.push((mixedRates ? lines.sort() : lines).join());
    }
    recordings.push({ id, findings, events, summary, rows, details: channels.map(({ details }) => details) });
  }
  return { engine, recordings };
}

test('a damaged file reads the same in pieces of any size, and can be inspected', () =>
  holds(
    fc.tuple(fc.array(anyEdit, { maxLength: 8 }), anyOffset, anyTuning),
    async ([edits, cut, { part, ...sizes }]) => {
      const bytes = edits
        .reduce(
          (all, { at, added, removed = added.length }) =>
            joinBytes([all.subarray(0, at), added, all.subarray(at + removed)]),
          MIXED,
        )
        .subarray(0, 2 * cut);
      const { engine, recordings } = await outcome(bytes);
      const tiny = await outcome(bytes, { tuning: { ...TINY, ...sizes, partBytes: () => part }, workers: 3 });
      expect(tiny.recordings).toEqual(recordings);

      const { rows } = await engine.inspector.structures(recordings[0].id, 'card/a.mseed', 0);
      expect(rows.reduce((sum, { place }) => sum + place.length, 0)).toBe(bytes.length);
      for (const { place } of rows) {
        const { offset, length } = await engine.inspector.structureAt(recordings[0].id, place.file, place.offset);
        expect([offset, length]).toEqual([place.offset, place.length]);
      }
    },
    120,
  ));

test('thousands of faults are all counted, and the first hundred placed', async () => {
  const parts = Array.from({ length: 2000 }, (_, n) => [nth(n, { recordBytes: 128 }), filled(3, 1)]).flat();
  const { finding } = await scanParts([...parts, nth(2000)], { tuning: { ...TINY, partBytes: () => 50_000 } });
  expect(finding('corrupt').count).toBe(2000);
  expect(finding('corrupt').places.map(({ offset }) => offset)).toEqual([...ramp(100)].map((n) => 128 + 131 * n));
});

async function openReader(files, openSource) {
  const inputs = listingOf(files).files.map((file, id) => ({ ...file, id, name: file.path, folder: '' }));
  const [reader] = (await miniseed.open(inputs, new Disk(openSource))).readers;
  const unscanned = { notes: () => undefined, complete: false, tracks: [] };
  const pieces = await reader.plan({ ...unscanned, grows: () => false, partBytes: () => 32 * 2 ** 20 });
  return { reader, inputs, pieces, recordings: reader.describe(unscanned).recordings };
}

test('a file of 100 GB has its channels, span and pieces after a few reads', async () => {
  const recordAt = (n) => record({ recordBytes: 4096, startUs: START_US + n * 100_000 });
  const total = 25_000_000;
  const read = async (offset, length) => {
    const first = Math.floor(offset / 4096);
    const parts = Array.from({ length: Math.ceil(length / 4096) + 1 }, (_, i) => recordAt(first + i));
    return joinBytes(parts).slice(offset % 4096, (offset % 4096) + length);
  };
  const { counts: used, openSource } = countingReads(async () => ({ size: total * 4096, modified: 0, read }));
  const { pieces, recordings } = await openReader([fileOf([])], openSource);
  expect(recordings).toMatchObject([
    {
      id: 'miniseed-XX.STA',
      channels: [{ id: ID, rate: 100, main: true }, { id: `${ID}.timing` }],
      expectedSpan: { start: START_US, end: START_US + total * 100_000 },
    },
  ]);
  expect(pieces).toHaveLength(3052);
  expect(used.reads).toBeLessThanOrEqual(40);
  expect(used.bytes).toBeLessThan(1e6);

  // So much data gives a timing quality for each minute: 1200 of these records span two.
  const times = [];
  const sink = {
    mark() {},
    track: () => ({ record() {}, write() {} }),
    points: () => ({ point: (t) => times.push(t) }),
  };
  await miniseed.decode({ ...pieces[0], to: 1200 * 4096 }, new Disk(openSource), sink);
  expect(times).toEqual([START_US, START_US + 60e6]);
});

test('an archive of 3,000 files has its span after a bounded number of reads', async () => {
  const { counts: used, openSource } = countingReads();
  const files = Array.from({ length: 3000 }, (_, n) => fileOf([nth(n)], `day/${n}`));
  const { recordings } = await openReader(files, openSource);
  expect(recordings[0].expectedSpan).toEqual({ start: START_US, end: START_US + 300e6 });
  expect(used.reads).toBeLessThanOrEqual(200);
});

test('pages of the table follow each other', async () => {
  const { reader, inputs } = await openReader([fileOf([nth(0), nth(1), filled(9, 1), nth(2)])], openNodeSource);
  const first = await reader.structures(inputs[0], 0, 2);
  const second = await reader.structures(inputs[0], first.next, 2);
  expect([...first.rows, ...second.rows].map(({ place }) => place.offset)).toEqual([0, 256, 512, 521]);
  expect(second.next).toBeUndefined();
});

test('a file that has grown is planned to its new end, and earlier pieces stay', async () => {
  let size = 70 * 2 ** 20;
  const disk = new Disk(async () => ({ size, modified: 0, read: async (_, length) => new Uint8Array(length) }));
  const file = { id: 1, path: 'a', name: 'a', folder: '', ref: {} };
  const [reader] = (await miniseed.open([file], disk)).readers;
  const plan = () => reader.plan({ notes: () => undefined, grows: () => false, partBytes: () => 32 * 2 ** 20 });
  const before = await plan();
  size += 512;
  disk.forget(file.id);
  expect(await plan()).toEqual([before[0], before[1], { ...before[2], to: size }]);
});
