import { expect, test } from 'vitest';
import { Disk } from '../../../src/io/disk';
import { openNodeSource } from '../../../src/io/nodeSource';
import { kum6d6 } from '../../../src/parsers/kum6d6/format';
import { writeHeader } from '../../../src/parsers/kum6d6/writer';
import { closed, joined, range, read, S, sampleAt, seconds, START, writerOf } from './fixtures';

const PATH = 'card/obs.6d6';

test('the id outlives growth, the second header and an appended comment, and tells loggers apart', async () => {
  const idOf = async (bytes) => (await read(bytes)).recording.id;
  const finished = closed(seconds(writerOf(), range(0, 5)));
  const commented = finished.slice();
  commented.set(writeHeader({ ...writerOf().first, version: 1, comment: 'one\ntwo' }));
  const id = await idOf(finished);
  expect(await idOf(seconds(writerOf(), [0]).file())).toBe(id);
  expect(await idOf(commented)).toBe(id);
  expect(await idOf(closed(writerOf({ recorderId: '61600043' })))).not.toBe(id);

  const { kinds, recording } = await read(commented);
  expect(kinds).toEqual([]);
  const { rows } = recording.summary.find(({ title }) => title === 'Headers');
  expect(rows).toContainEqual(['Version', '1', '2']);
  expect(rows).toContainEqual(['Comment', 'one\ntwo', '']);
});

test('a position is understood in degrees and minutes, and otherwise only shown', async () => {
  const siteOf = async (latitude, longitude) => (await read(closed(writerOf({ latitude, longitude })))).recording.site;
  expect(await siteOf('5430.0000S', '01015.0000E')).toMatchObject({ latitude: -54.5, longitude: 10.25 });
  for (const text of ['', '   ', 'Kieler Förde'])
    expect(await siteOf(text, text)).toEqual({ instrument: 'KUM 6D6', serial: '61600042' });
});

test('blank and repeated names become distinct ids', async () => {
  const { recording } = await read(closed(writerOf({ names: ['', 'Z', 'Z', 'battery'] })));
  expect(recording.channels.map(({ id }) => id).join(' ')).toBe('ch1 Z Z-3 battery-4 battery humidity temperature');
});

test("a seismometer's frames give channels and events", async () => {
  const writer = seconds(writerOf(), [1])
    .shorts(107, -120, 7, 455)
    .shorts(103, 0, 8192, 8192)
    .shorts(105, 0, 0, -16_384);
  writer.shorts(101, -5, 40_000).log(START, 3, -13).shorts(109, 2).shorts(15, 0, 0, 0, 50);
  const { own, recording, engine } = await read(closed(writer));
  const expected = { mass1: -120, mass3: 455, 'case.tilt': 45, 'case.y': 0.5, 'stage.tilt': 0, 'stage.z': -1 };
  for (const [id, value] of Object.entries({ ...expected, 'seismometer.humidity': 40_000 }))
    expect(await own(id), id).toEqual({ times: [S], values: [value] });
  expect((await own('temperature')).values).toEqual([]);
  const labels = [
    'Log entry: time 2024-03-01 12:00:00, code 3, value -13',
    'Seismometer event: code 2',
    'Log entry: sample counter 50',
  ];
  expect(recording.events).toMatchObject(labels.map((label) => ({ label, time: START + 2 * S })));
  expect((await engine.inspector.document(recording.id, 'events')).lines.map(({ text }) => text)).toEqual(labels);
});

test('the inspector gives each field its place in the file', async () => {
  const writer = seconds(writerOf({ names: ['X', 'Y', 'Z'] }), range(0, 500));
  const lossAt = 512 + writer.offset;
  const { engine, recording } = await read(joined(new Uint8Array(512), closed(writer.loss(START, 70_000))));
  const at = (offset) => engine.inspector.structureAt(recording.id, PATH, offset);
  expect((await at(0)).fields).toContainEqual({ name: 'Rate', value: '50 Hz', offset: 512 + 40, length: 2 });
  expect((await at(1100)).title).toBe('Second header');
  expect((await at(1536 + 616 + 5)).title).toBe('Timestamp for 2024-03-01 12:00:01');
  expect((await at(lossAt + 15)).fields[2]).toMatchObject({ value: '70,000', offset: lossAt + 10, length: 4 });
  expect((await at(lossAt - 1)).fields[2]).toMatchObject({ value: `${sampleAt(24_999, 2)}`, offset: lossAt - 4 });
  expect((await at(lossAt + 16)).title).toBe('End of recording');
});

test('the table of frames is the same in pages of any length', async () => {
  const bytes = closed(seconds(writerOf().housekeeping(14.71, 21, 3), range(0, 4))).fill(0, 2048, 2560);
  const file = { id: 1, path: PATH, name: 'obs.6d6', folder: 'card', ref: { kind: 'memory', bytes } };
  const [reader] = (await kum6d6.open([file], new Disk(openNodeSource))).readers;
  const { rows } = await reader.structures(file, 0, 100);
  expect(rows.map(({ cells }) => cells[1][0]).join('')).toBe('FSBTTSTSDTSTSE');
  expect(rows[2].cells).toEqual([1024, 'Battery and humidity', null, 'battery 14.71 V, humidity 21 %']);
  for (const limit of [1, 3]) {
    const paged = [];
    for (let from = 0; from !== undefined; ) {
      const page = await reader.structures(file, from, limit);
      paged.push(...page.rows);
      from = page.next;
    }
    expect(paged).toEqual(rows);
  }
});
