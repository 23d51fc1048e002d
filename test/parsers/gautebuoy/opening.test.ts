import { expect, test } from 'vitest';
import { gautebuoy } from '../../../src/parsers/gautebuoy/format';
import { countingReads, listingOf, makeEngine, scanFiles } from '../../support/engine';
import { batch, BATCH_US, batches, card, file, joined, radio, read, START_US, textOf } from './fixtures';

const only = { formats: [gautebuoy] };
/** Like many headers: some text, then a few bytes amid zeros, which pass for a reference. */
const stranger = joined(Buffer.from('000001D '), new Uint8Array(5000).fill(1, 100, 101));
const idOf = async (files) => (await read(files)).recording.id;

test('files of other formats are left, whatever their names', async () => {
  const engine = await scanFiles(
    [file('0001.dat', stranger), file('0002.dat', ''), { path: 'b/indexes', bytes: 'x' }],
    only,
  );
  expect([engine.recordings().length, engine.skipped().length]).toEqual([0, 3]);
});

test('a folder that a buoy shares with strangers gives up only its own files', async () => {
  const own = Array.from({ length: 9 }, (_, i) => card(20 + i, [batch(20 + i, 0)])[0]);
  const { engine, counts } = await read([file('0001.dat', stranger), ...own], only);
  expect([engine.skipped().map(({ path }) => path), counts.length]).toEqual([['One/0001.dat'], 9 * 1024]);
});

test.each([
  ['an empty DAT', [file('1.DAT', '')], 0],
  ['an IND', [card(1, batches(1, 1))[1]], 0],
  ['an ITT', [radio(1, [])[1]], 0],
  ['a list of IDs', [file('indexes', '1,True\n')], 0],
  ['a DAT whose start is lost', [file('1.DAT', card(1, batches(1, 2))[0].bytes.slice(100))], 1024],
  [
    'such a DAT without a fix',
    [file('1.DAT', card(1, batches(1, 2, { 1: { status: 0, stampUs: 5e6 } }))[0].bytes.slice(100))],
    1024,
  ],
])('a folder with only %s opens', async (_, files, samples) => {
  const { recording, counts } = await read(files);
  expect([recording.name, counts.length]).toEqual(['One', samples]);
});

test("LASTID.LON belongs to a buoy's folder, and to no other", async () => {
  const lastId = Uint8Array.of(1, 0, 0, 0);
  const { engine } = await read([
    ...card(1, batches(1, 1)),
    file('LASTID.LON', lastId),
    { path: 'b/LASTID.LON', bytes: lastId },
  ]);
  expect(engine.skipped().map(({ path }) => path)).toEqual(['b/LASTID.LON']);
});

test('the id survives later files and the way the data came, and differs between buoys', async () => {
  const id = await idOf(card(1, batches(1, 1)));
  expect(await idOf([...card(1, batches(1, 3)), ...card(2, batches(2, 1))])).toBe(id);
  expect(await idOf(radio(1, batches(1, 2)))).toBe(id);
  expect(await idOf(card(1, [batch(1, 0, { words: batch(5, 5).words })]))).not.toBe(id);
});

test('the first description of 2,000 files takes a few reads, and does not reach back to 1970', async () => {
  const unset = card(0, [batch(0, 0, { stampUs: 0 })]);
  const files = [...unset, ...Array.from({ length: 999 }, (_, i) => card(i + 1, [batch(i + 1, 0)])).flat()];
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ openSource, ...only });
  engine.pause();
  const [id] = await engine.open(listingOf(files));
  expect(counts.opens).toBeLessThan(30);
  expect(counts.reads).toBeLessThan(40);
  expect(engine.recording(id).extent.utc).toEqual({ start: START_US, end: START_US + 40_000 * BATCH_US });
  engine.resume();
  await engine.settled();
  expect(engine.recording(id).channels[0].stats.samples).toBe(1000 * 1024);
});

test('batches and downloads are listed', async () => {
  const list = batches(1, 2, { 1: { status: 5, checksum: 1 } });
  const { table, engine, recording } = await read([
    ...radio(1, list, { references: 2 }),
    file('indexes', '0,False\n1,True\n2,True\n'),
  ]);
  const rows = [
    [0, list[0].stampUs, 'healthy (15)', '84.95120° N, 3.20570° E', 1024, 'good', ''],
    [1, list[1].stampUs, 'no pulse, no position (5)', 'none', 1024, 'fails', ''],
  ];
  expect(await table('batches')).toEqual(rows.map((row) => ['1.DTT', ...row]));
  const page = await engine.inspector.structures(recording.id, 'One/1.DTT', 0);
  expect(page.rows.map(({ cells }) => cells.slice(1))).toEqual(rows);
  expect(await table('downloads')).toEqual([
    [0, 'not on the buoy', 0, 0, null],
    [1, 'complete', 2, 2, '100 %'],
    [2, 'not begun', 0, 40, '0 %'],
  ]);
});

test('the inspector gives each field its place in the file', async () => {
  const files = [
    ...card(1, batches(1, 2)),
    ...radio(1, batches(1, 2)),
    file('indexes', Buffer.from('0,True\n1,False\n')),
  ];
  const { engine, recording } = await read(files);
  const field = async (name, at, wanted) =>
    (await engine.inspector.structureAt(recording.id, `One/${name}`, at)).fields.find((one) => one.name === wanted);
  const written = async (name, at, wanted) => {
    const { offset, length } = await field(name, at, wanted);
    return textOf(files.find(({ path }) => path.endsWith(name)).bytes.subarray(offset, offset + length));
  };
  expect(await field('1.DAT', 6000, 'Status')).toMatchObject({ value: '15 (healthy)', offset: 4188, length: 4 });
  expect(await field('1.IND', 0, 'References')).toMatchObject({ value: '2', offset: 16 });
  expect(await written('1.DTT', 15_000, 'Stamp')).toBe(String(batch(1, 1).stampUs));
  expect(await written('1.ITT', 0, 'Samples')).toBe('40960');
  expect(await written('1.ITT', 40, 'Longitude')).toBe('00312.3420E');
  expect(await written('indexes', 8, 'On the buoy')).toBe('False');
});

test('the sample has one finding: three late stamps', async () => {
  const { recording } = await read(await gautebuoy.sample());
  expect(recording.findings).toMatchObject([{ kind: 'clock', count: 3 }]);
});
