import { expect, test } from 'vitest';
import { Disk } from '../../../src/io/disk';
import { openNodeSource } from '../../../src/io/nodeSource';
import { bds } from '../../../src/parsers/bds/format';
import { countingReads, listingOf, makeEngine, scanOne, TINY } from '../../support/engine';
import { begin, filesOf, SECOND, START, upTo, Z } from './fixtures';

const PATH = 'card/a.bds';

async function annotated() {
  const { writer, seconds, second } = begin(
    {},
    { items: { a: '1', 'a.b': '2', '__proto__.x': '3', 'c.__proto__.x': '4' } },
  );
  const packets = [...seconds(upTo(20)), second(20, { items: { level: '7' } })];
  writer.log('door open\ndoor shut', { streamlet: 2, startUs: START + 5 * SECOND });
  writer.extra({ 'errors[0]': 'tape stretched' });
  writer.info({ description: 'Second pass' });
  const bytes = writer.close();
  const { engine, recording } = await scanOne(filesOf(bytes), { tuning: TINY });
  return { bytes, packets, recording, inspector: engine.inspector };
}

test('logs, extras and metadata are shown, with the warning that no real file was seen', async () => {
  const { recording, inspector } = await annotated();
  const time = START + 5 * SECOND;
  expect(recording.events).toMatchObject([{ time, label: 'door open door shut' }]);
  expect((await inspector.document(recording.id, 'Log')).lines).toEqual([
    { time, text: 'door open' },
    { time, text: 'door shut' },
  ]);
  expect((await inspector.document(recording.id, 'InfoExtra')).lines).toEqual([{ text: 'errors[0]: tape stretched' }]);
  const { value } = await inspector.document(recording.id, PATH);
  expect(Object.values(value)).toMatchObject([
    { bds: { version: '1.2.0' }, channel1: { station: 'ST1' }, a: '1', 'a.*': { b: '2' }, 'c.__proto__.x': '4' },
    { description: 'Second pass' },
    { Blocks: '512 bytes, magic 0xFEEDC0DE', Checksum: 'sum of words' },
  ]);
  expect({}.x).toBeUndefined();
  for (const text of [bds.hint, recording.notes[0]]) expect(text).toContain('has not met a real BDS file');
});

test('each packet is listed, and its fields have their true offsets across blocks', async () => {
  const { bytes, packets, recording, inspector } = await annotated();
  const { rows, next } = await inspector.structures(recording.id, PATH, 0);
  expect([rows.length, next]).toEqual([25, undefined]);
  const { from: offset } = packets[20];
  const stamps = [START + 20 * SECOND, START + 21 * SECOND];
  expect(rows[21].cells).toEqual([offset, 'Data', 1, 20, ...stamps, Z, 20, 162, 'good', 'level=7']);
  expect((await inspector.structures(recording.id, PATH, offset)).rows).toEqual(rows.slice(21));

  for (const [i, { from, to }] of packets.entries()) {
    const structure = await inspector.structureAt(recording.id, PATH, to - 1);
    expect(structure).toMatchObject({ title: 'Data packet', offset: from, length: to - from });
    const sequence = structure.fields.find(({ name }) => name === 'sequence');
    expect([sequence.value, bytes[sequence.offset]]).toEqual([String(i), i]);
  }
  expect((await inspector.structureAt(recording.id, PATH, 1030)).title).toBe('Header of block 2');
  expect((await inspector.structureAt(recording.id, PATH, bytes.length - 1)).title).toBe('Info packet');
});

function longFile() {
  const { writer, second } = begin({ blocks: { magic: 1, bytes: 65_536 }, alignment: 'between packets' });
  const series = [Int32Array.from(upTo(1000))];
  for (const at of upTo(1000)) second(at * 50, { series, endUs: undefined });
  return writer.close();
}

test('the first description takes one read, and the scan reads each byte about once', async () => {
  const bytes = longFile();
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ openSource, tuning: { partBytes: () => 2 ** 20 } });
  engine.pause();
  await engine.open(listingOf(filesOf(bytes)));
  expect(engine.recordings()).toMatchObject([{ id: 'bds-XX.ST1.Main', state: 'preview', channels: [{ id: Z }] }]);
  // The other tells that a lone file is no zip.
  expect(counts.reads).toBe(2);
  engine.resume();
  await engine.settled();
  expect(engine.recordings()[0].channels[0].stats.samples).toBe(1_000_000);
  expect(counts.bytes).toBeLessThan(1.1 * bytes.length);
});

test('a file that grows keeps its earlier pieces', async () => {
  const bytes = longFile();
  const file = { id: 1, path: PATH, name: 'a.bds', ref: { kind: 'memory', bytes: bytes.slice(0, 2_500_000) } };
  const disk = new Disk(openNodeSource);
  const { readers } = await bds.open([file], disk);
  const plan = () => readers[0].plan({ grows: () => false, partBytes: () => 1e6, notes: () => undefined });
  const before = await plan();
  file.ref.bytes = bytes;
  disk.forget(file.id);
  const after = await plan();
  expect([before.length, after.length]).toEqual([3, 5]);
  expect(after.slice(0, 2)).toEqual(before.slice(0, 2));
});
