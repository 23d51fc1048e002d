import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { expect, test } from 'vitest';
import { FORMATS } from '../../../src/parsers/formats';
import { listPath } from '../../../src/io/nodeListing';
import { openNodeSource } from '../../../src/io/nodeSource';
import { listZip } from '../../../src/io/zip/listing';
import { throughZips } from '../../../src/io/zip/source';
import { unpackingNow } from '../../../src/io/zip/unpacked';
import { seededRandom } from '../../../src/signal/synthetic';
import { filesOf, i16, range } from '../../parsers/dirfile/support';
import { countingReads, listingOf, makeEngine, rowsOf, scanFiles, scanOne, TINY } from '../../support/engine';
import { liveFolder } from '../../support/liveFolder';
import { requireProgram } from '../../support/outsideProgram';
import { holds } from '../../support/property';
import { cardFolder, DEFLATED, mutationsOf, outcomeOf, STORED, tracedrop, zipOf } from '../../support/sharing';

const MADE_ELSEWHERE = 'fuzz/seeds/zips';
const VALUES = range(3000, (i) => (i * i) % 1000);
const FLIGHT = filesOf({ format: 'a RAW INT16 1\nb RAW INT16 1\n', a: i16(...VALUES), b: i16(...VALUES) });
const LEVELS = [
  ['stored', STORED],
  ['deflated', DEFLATED],
];
const scanZip = (bytes, options?) => scanFiles([{ path: 'card.zip', bytes }], options);
const reasonsOf = (engine) => Object.fromEntries(engine.skipped().map(({ path, reason }) => [path, reason]));
const dataViewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const entryOf = (zip, name) => Buffer.from(zip).lastIndexOf(name) - 46;

/** As a program writes it that cannot go back: sizes follow the data. */
function streamedZip(files, level) {
  const parts = [];
  const zip = new Zip((_, part) => parts.push(part));
  for (const { path, bytes } of files) {
    const member = level === STORED ? new ZipPassThrough(path) : new ZipDeflate(path);
    zip.add(member);
    member.push(bytes, true);
  }
  zip.end();
  return new Uint8Array(Buffer.concat(parts));
}

async function scanPath(path, options?) {
  const engine = makeEngine(options);
  await engine.open(listPath(path));
  await engine.settled();
  return engine;
}

test.for(FORMATS)('a zip of $id gives what its folders give, stored or deflated', async (format) => {
  const files = await format.sample();
  const expected = await outcomeOf(await scanFiles(files), { rows: false });
  expect(expected.length).toBeGreaterThanOrEqual(1);
  for (const level of [STORED, DEFLATED])
    expect(await outcomeOf(await scanZip(zipOf(files, level)), { rows: false })).toEqual(expected);
});

test.for([[['-9']], [['-fz', '-0']], [['-fz']], [['-fd']], [['-z']]])(
  'what the zip program makes with %s opens on the command line',
  ([flags], context) => {
    requireProgram(context, 'zip', ['-v']);
    const { root } = liveFolder(FLIGHT);
    execFileSync('zip', ['-qr', ...flags, 'Flight.ZIP', 'flight'], {
      cwd: root,
      input: flags.includes('-z') ? 'a long comment\n'.repeat(200) : undefined,
    });
    const info = (path) => JSON.parse(tracedrop('info', join(root, path), '--json').stdout);
    expect(info('Flight.ZIP')).toEqual(info('flight'));
  },
);

test.for(readdirSync(MADE_ELSEWHERE))('%s opens, with names that are not ASCII, also when it is cut', async (name) => {
  const zip = readFileSync(join(MADE_ELSEWHERE, name));
  for (const bytes of [zip, zip.subarray(0, -30)]) {
    const { engine, recording, rows, kinds } = await scanOne([{ path: 'card.zip', bytes: new Uint8Array(bytes) }]);
    const paths = (await engine.inspector.files(recording.id)).map(({ path }) => path);
    expect(paths).toContain('card.zip/Müller 1/flight/höhe');
    expect([(await rows('höhe')).values, kinds]).toEqual([
      range(120, (i) => i % 7),
      bytes === zip ? [] : ['truncated'],
    ]);
    expect((await rows('volts')).values).toEqual(range(120, (i) => (i * i) % 17));
  }
});

test('zip64 members beyond 4 GiB are found, and are read where they lie', async () => {
  const zip = zipOf(FLIGHT, STORED);
  const gap = 5 * 2 ** 30;
  const directoryAt = dataViewOf(zip).getUint32(zip.length - 6, true);
  const wide = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
  const entries = FLIGHT.map(({ path }) => {
    const entry = Buffer.from(zip.subarray(entryOf(zip, path), entryOf(zip, path) + 46 + path.length));
    const offset = entry.readUInt32LE(42);
    entry.writeUInt32LE(0xffffffff, 42);
    entry.writeUInt16LE(12, 30);
    return Buffer.concat([entry, Buffer.of(1, 0, 8, 0), wide(gap + offset)]);
  });
  const directory = Buffer.concat(entries);
  const end64 = [
    Buffer.from('PK\x06\x06'),
    wide(44),
    Buffer.alloc(12),
    wide(3, 3, directory.length, gap + directoryAt),
  ];
  const ends = [
    Buffer.from('PK\x06\x07'),
    Buffer.alloc(16),
    Buffer.from('PK\x05\x06'),
    Buffer.alloc(16, 255),
    Buffer.alloc(2),
  ];
  const path = join(liveFolder([]).root, 'sparse.zip');
  const tail = Buffer.concat([zip.subarray(0, directoryAt), directory, ...end64, ...ends]);
  const file = openSync(path, 'w');
  writeSync(file, tail, 0, tail.length, gap);
  closeSync(file);
  expect(await outcomeOf(await scanPath(path))).toEqual(await outcomeOf(await scanFiles(FLIGHT)));
});

test('a stored member is read where it is viewed, and a deflated one in a single pass', async () => {
  const root = cardFolder('int32', { bytes: 12e6 });
  const bytes = Buffer.concat(listPath(root).files.map(({ ref }) => readFileSync(ref.path)));
  for (const level of [STORED, DEFLATED]) {
    const zip = zipOf([{ path: 'all.mseed', bytes }], level);
    const { counts, openSource } = countingReads();
    const engine = await scanZip(zip, { openSource: throughZips(openSource), workers: 3, preview: true });
    const [recording] = engine.recordings();
    expect(counts.bytes / zip.length).toBeGreaterThan(0.99);
    expect(counts.bytes / zip.length).toBeLessThan(1.1);
    expect(engine.progress().inOrder).toBe(level === DEFLATED ? true : undefined);
    if (level === DEFLATED) continue;
    const { end } = recording.extent.utc;
    counts.bytes = 0;
    const rows = await rowsOf(engine, recording, recording.channels[0].id, { window: { start: end - 1e6, end } });
    expect(rows.values.length).toBeGreaterThan(0);
    expect(counts.bytes).toBeLessThan(1.2e6);
  }
});

test('a deflated member larger than the cache reads right in any order, and a far read shows its progress', async () => {
  const words = Uint32Array.from({ length: 16e6 }, (_, i) => i >> 8);
  const [zip] = listingOf([
    { path: 'a.zip', bytes: zipOf([{ path: 'a', bytes: new Uint8Array(words.buffer) }], 1) },
  ]).files;
  const seen = [];
  const watched = throughZips(async (ref) => {
    const source = await openNodeSource(ref);
    return { ...source, read: (offset, length) => seen.push(unpackingNow()?.doneBytes) && source.read(offset, length) };
  });
  const source = await watched((await listZip(zip, await openNodeSource(zip.ref))).files[0].ref);
  const random = seededRandom(3);
  for (const at of [words.length - 9, 0, ...range(6, () => Math.floor(random() * 15e6))])
    expect(new Uint32Array((await source.read(4 * at, 36)).buffer)).toEqual(words.slice(at, at + 9));
  expect(seen.some((doneBytes) => doneBytes > 0)).toBe(true);
  expect(unpackingNow()).toBeUndefined();
});

test.for(LEVELS)("a dirfile's own zip stays its own, in a folder and in a %s zip", async ([, level]) => {
  const files = filesOf({
    format: '/ENCODING zzip\na RAW INT16 1\n',
    'raw.zip': zipOf([{ path: 'a', bytes: i16(4, 5) }], 1),
  });
  for (const dropped of [files, [{ path: 'all.zip', bytes: zipOf(files, level) }]]) {
    const { engine, rows, kinds } = await scanOne(dropped);
    expect([(await rows('a')).values, kinds, engine.skipped()]).toEqual([[4, 5], [], []]);
  }
});

test('zips in zips open, and so does a lone zip that has lost its ending, but not a document', async () => {
  const expected = await outcomeOf(await scanFiles(FLIGHT));
  const inner = zipOf(FLIGHT, DEFLATED);
  for (const [, level] of LEVELS)
    expect(await outcomeOf(await scanZip(zipOf([{ path: 'in.zip', bytes: inner }], level), { tuning: TINY }))).toEqual(
      expected,
    );
  expect(await outcomeOf(await scanFiles([{ path: 'download', bytes: inner }]))).toEqual(expected);
  expect(reasonsOf(await scanFiles([{ path: 'notes.docx', bytes: inner }]))['notes.docx']).toMatch(/office document/);
});

test("Windows' backslashes and a Mac's litter make no difference, and no name leads out of the zip", async () => {
  const files = FLIGHT.map(({ path, bytes }) => ({ path: `.\\${path.replace('/', '\\')}`, bytes }));
  const extra = ['__MACOSX/flight/._a', 'flight/.DS_Store', '../../<b>up', 'empty/'].map((path) => ({
    path,
    bytes: '',
  }));
  const engine = await scanZip(zipOf([...files, ...extra], DEFLATED));
  expect(await outcomeOf(engine)).toEqual(await outcomeOf(await scanFiles(FLIGHT)));
  expect(reasonsOf(engine)).toEqual({ 'card.zip/../../<b>up': 'Its name leads out of the zip.' });
});

test.for([
  ['encrypted', (view, at) => view.setUint16(at + 8, 1, true), /password/],
  ['in bzip2', (view, at) => view.setUint16(at + 10, 12, true), /bzip2.*Unpack it first/],
  [
    'past the limit in Deflate64',
    (view, at) => [view.setUint16(at + 10, 9, true), view.setUint32(at + 24, 2 ** 31, true)],
    /limit of 1,100 times/,
  ],
  ['of an impossible size', (view, at) => view.setUint32(at + 24, 2 ** 31, true), /sizes cannot be right/],
])('a member that is %s costs only itself', async ([, spoil, reason]) => {
  const zip = zipOf(FLIGHT, DEFLATED);
  spoil(dataViewOf(zip), entryOf(zip, 'flight/b'));
  const { engine, rows } = await scanOne([{ path: 'card.zip', bytes: zip }]);
  expect((await rows('a')).values).toEqual(VALUES);
  expect(reasonsOf(engine)['card.zip/flight/b']).toMatch(reason);
});

test('a wrong checksum is a finding', async () => {
  const zip = zipOf(FLIGHT, DEFLATED);
  zip[entryOf(zip, 'flight/b') + 16] ^= 1;
  const { recording } = await scanOne([{ path: 'card.zip', bytes: zip }]);
  expect(recording.findings.map(({ message }) => message).join()).toMatch(
    /b could not be read.*checksum in the zip is wrong/,
  );
});

test.for(LEVELS.flatMap((level) => [zipOf, streamedZip].map((make) => [level[0], make.name, level[1], make])))(
  'a cut %s zip from %s keeps all that is before the cut',
  async ([, , level, make]) => {
    const zip = make(FLIGHT, level);
    const lastAt = Buffer.from(zip).indexOf('flight/b');
    const cut = zip.subarray(0, (lastAt + entryOf(zip, 'flight/format')) >> 1);
    const { engine, rows } = await scanOne([{ path: 'card.zip', bytes: cut }]);
    const { values } = await rows('b');
    expect((await rows('a')).values).toEqual(VALUES);
    expect(values).toEqual(VALUES.slice(0, Math.max(50, values.length)));
    expect(values.length).toBeLessThan(VALUES.length);
    expect(reasonsOf(engine)['card.zip']).toMatch(/cut short/);
  },
);

test('each limit is named, before anything is unpacked', async () => {
  const refusalOf = async (zip) =>
    (await scanZip(zip))
      .skipped()
      .map(({ reason }) => reason)
      .join();
  const wrap = (bytes, level) => zipOf([{ path: 'in.zip', bytes }], level);
  expect(await refusalOf(range(4).reduce((zip) => wrap(zip, STORED), zipOf(FLIGHT, STORED)))).toMatch(
    /deeper than the limit of 4/,
  );
  expect(await refusalOf(wrap(zipOf([{ path: 'zeros', bytes: new Uint8Array(8e6) }], 9), 9))).toMatch(
    /limit of 1,100 times/,
  );
  expect(await refusalOf(wrap(zipOf([{ path: 'zeros', bytes: new Uint8Array(33e6) }], 0), 1))).toMatch(
    /limit of 32 MB/,
  );

  const shared = zipOf([...FLIGHT, { path: 'twin', bytes: '' }], STORED);
  shared.copyWithin(entryOf(shared, 'twin') + 16, entryOf(shared, 'flight/a') + 16, entryOf(shared, 'flight/a') + 28);
  shared.fill(0, entryOf(shared, 'twin') + 42, entryOf(shared, 'twin') + 46);
  expect(await refusalOf(shared)).toMatch(/claim more bytes than it has/);

  const crowded = Buffer.concat([
    Buffer.from('PK\x06\x06'),
    Buffer.alloc(72),
    Buffer.from('PK\x05\x06'),
    Buffer.alloc(18),
  ]);
  crowded.writeUInt32LE(500_001, 32);
  expect(await refusalOf(crowded)).toMatch(/limit of 500,000 entries/);
});

test('a zip that a followed folder gains is opened, once', async () => {
  const folder = liveFolder([{ path: 'one.zip', bytes: zipOf(FLIGHT, STORED) }]);
  const engine = makeEngine();
  await engine.open({ files: folder.changes().added, skipped: [] }, 1);
  await engine.settled();
  folder.write('two.zip', zipOf(filesOf({ format: 'c RAW INT16 1\n', c: i16(1, 2) }, 'other'), DEFLATED));
  await engine.follow(1, folder.changes());
  await engine.settled();
  expect([engine.recordings().map(({ name }) => name), engine.skipped()]).toEqual([['flight', 'other'], []]);
});

test.for([zipOf, streamedZip])('damage anywhere in a zip ends in a result that is explained (%#)', async (make) => {
  const small = filesOf({ format: 'a RAW INT16 1\n', a: i16(...VALUES.slice(0, 60)) });
  const zip = make([...small, { path: 'in.zip', bytes: zipOf([{ path: 'note', bytes: 'calm' }], STORED) }], DEFLATED);
  await holds(
    mutationsOf(zip),
    async (bytes) => {
      const engine = await scanZip(bytes);
      const said = [
        ...engine.skipped().map(({ reason }) => reason),
        ...engine.recordings().flatMap(({ findings }) => findings.map(({ message }) => message)),
      ];
      expect(engine.recordings().length + said.length).toBeGreaterThan(0);
      expect(said.join()).not.toMatch(/undefined|bounds|Invalid|not a function|NaN/);
    },
    200,
  );
});
