import { execFileSync } from 'node:child_process';
import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seafloorCard } from '../../health/cards';
import { seedSeries, verdictsOf } from '../../health/support';
import { countingReads, listingOf, makeEngine, scanFiles } from '../../support/engine';
import { liveFolder } from '../../support/liveFolder';
import { requireProgram } from '../../support/outsideProgram';
import { holds } from '../../support/property';
import { faultyHost } from '../../support/hosts';
import { allSamples, mutationsOf, openHosted, outcomeOf, running, STORED, zipOf } from '../../support/sharing';

function tarOf(files, flags = [], prepare = () => {}) {
  const { root } = liveFolder(files);
  prepare(root);
  return new Uint8Array(execFileSync('tar', [...flags, '-cf', '-', '-C', root, '.'], { maxBuffer: 1e9 }));
}

const skippedOf = async (files) => (await scanFiles(files)).skipped().map(({ reason }) => reason);
const padded = (...parts) => {
  const bytes = new Uint8Array(40_000);
  for (const [at, part] of parts) bytes.set(typeof part === 'string' ? Buffer.from(part, 'latin1') : part, at);
  return bytes;
};

test('a tar of every format opens as its folder does', async (context) => {
  requireProgram(context, 'tar', ['--version']);
  const files = await allSamples();
  const engine = await scanFiles([{ path: 'cards.tar', bytes: tarOf(files) }], { scope: 'stored' });
  expect(engine.skipped()).toEqual([]);
  expect(await outcomeOf(engine)).toEqual(await outcomeOf(await scanFiles(files, { scope: 'stored' })));
});

test.for([
  ['--format=gnu', 'Müller '.repeat(30)],
  ['--format=pax', 'Müller '.repeat(30)],
  ['--format=ustar', 'a'.repeat(90)],
  ['--format=v7', 'card'],
  ['--blocking-factor=512', 'card'],
  ['--blocking-factor=1', 'card'],
])('a tar made with %s is whole, also without its ending', async ([flag, folder], context) => {
  requireProgram(context, 'tar', ['--version']);
  const files = seedSeries({ pathOf: (code, i) => `${folder}/${code}.${i}` });
  const engine = await scanFiles([{ path: 'download', bytes: tarOf(files, [flag]) }]);
  const [{ grade, recording }] = verdictsOf(engine);
  expect([grade, engine.skipped()]).toEqual(['good', []]);
  const paths = (await engine.inspector.files(recording.id)).map(({ path }) => path);
  expect(paths.sort()).toEqual(files.map(({ path }) => `download/${path}`));
});

test('hard links in a tar are read, and symbolic ones named', async (context) => {
  requireProgram(context, 'tar', ['--version']);
  const files = [
    { path: 'format', bytes: 'a RAW UINT8 1\nb RAW UINT8 1\n' },
    { path: 'a', bytes: 'abc' },
  ];
  const bytes = tarOf(files, [], (root) => {
    linkSync(join(root, 'a'), join(root, 'b'));
    symlinkSync('a', join(root, 'c'));
  });
  const engine = await scanFiles([{ path: 'flight.tar', bytes }]);
  expect(
    engine
      .recordings()[0]
      .channels.slice(0, 2)
      .map(({ stats }) => stats.samples),
  ).toEqual([3, 3]);
  expect(engine.skipped()).toEqual([{ path: 'flight.tar/c', reason: 'It is a link.' }]);
});

test('a tar that is cut or zeroed anywhere in its files is an incomplete copy', async (context) => {
  requireProgram(context, 'tar', ['--version']);
  const tar = tarOf(seedSeries());
  const end = tar.findLastIndex((byte) => byte !== 0);
  const border = fc.integer({ min: 10, max: (end >> 9) - 40 }).map((block) => block * 512);
  await holds(fc.tuple(fc.noBias(border), fc.constantFrom(0, 77), fc.boolean()), async ([at, past, cuts]) => {
    const bytes = cuts ? tar.slice(0, at + past) : tar.slice().fill(0, at + past);
    const [{ faults }] = verdictsOf(await scanFiles([{ path: 'card.tar', bytes }]));
    expect(faults.filter(({ text }) => /copy is incomplete/.test(text))).toHaveLength(1);
  });
});

test('the files behind a damaged header of a tar are kept, and any damage is survived', async (context) => {
  requireProgram(context, 'tar', ['--version']);
  const tar = tarOf(seedSeries());
  const bytes = tar.slice().fill(7, 1024, 1100);
  const [{ recording, grade }] = verdictsOf(await scanFiles([{ path: 'card.tar', bytes }]));
  expect([recording.fileCount, grade === 'good']).toEqual([8, false]);
  await holds(mutationsOf(tar.subarray(0, 3000)), async (damaged) => {
    const engine = await scanFiles([{ path: 'card.tar', bytes: damaged }]);
    expect(engine.recordings().length + engine.skipped().length).toBeGreaterThan(0);
  });
});

test('opening a tar reads its headers and not its files, also on a host', async (context) => {
  requireProgram(context, 'tar', ['--version']);
  const bytes = tarOf([seafloorCard({ hours: 12 })]);
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ openSource });
  engine.pause();
  expect(await engine.open(listingOf([{ path: 'card.tar', bytes }]))).toHaveLength(1);
  expect(counts.bytes).toBeLessThan(bytes.length / 10);
  const host = await running(faultyHost(liveFolder([{ path: 'card.tar', bytes }]).root));
  expect((await openHosted(`${host.url}card.tar`)).engine.recordings()).toHaveLength(1);
  expect(host.sentBytes).toBeLessThan(bytes.length / 5);
});

const [{ bytes: records }] = seedSeries();

test.for([
  ['card.tar.gz', gzipSync(records), /tar archive, compressed with gzip. Unpack it with “tar -xf”/],
  ['card.tar', gzipSync(records), /This tar cannot be opened: it is compressed with gzip/],
  ['card.tar.xz', padded([0, '\xfd7zXZ\0']), /tar archive, compressed with xz/],
  ['card.6d6.xz', padded([0, '\xfd7zXZ\0']), /compressed with xz.*unpack it first/],
  ['card.6d6.bz2', padded([0, 'BZh91AY&SY']), /compressed with bzip2/],
  ['card.7z', padded([0, '7z\xbc\xaf\x27\x1c'], [128, records]), /7z archive. Unpack it/],
  ['card.zip', padded([0, '7z\xbc\xaf\x27\x1c']), /This zip cannot be opened: it is a 7z archive/],
  ['card.rar', padded([0, 'Rar!\x1a\x07\x01\0'], [128, records]), /RAR archive. Unpack it/],
  ['card.zip.001', zipOf(seedSeries(), STORED).subarray(0, 50_000), /split over several files/],
  ['card.zip.002', records, /split over several files/],
  ['card.img', padded([54, 'FAT16   '], [8192, records]), /image of a disk or card with a FAT file system. Mount it/],
  ['card.img', padded([3, 'EXFAT   ']), /exFAT file system/],
  ['card.img', padded([450, '\x0c'], [510, '\x55\xaa']), /with partitions/],
])('%s is named for what it is (%#)', async ([path, bytes, reason]) => {
  expect(await skippedOf([{ path, bytes: new Uint8Array(bytes) }])).toEqual([expect.stringMatching(reason)]);
});

test('every part of a split zip says so', async (context) => {
  requireProgram(context, 'zip', ['-v']);
  const { root } = liveFolder(seedSeries());
  execFileSync('zip', ['-q0r', '-s', '100k', 'parts.zip', 'card'], { cwd: root });
  const parts = ['parts.z01', 'parts.z02', 'parts.zip'].map((path) => ({
    path,
    bytes: readFileSync(join(root, path)),
  }));
  expect(await skippedOf(parts)).toEqual(parts.map(() => expect.stringMatching(/split over several files/)));
});

test('a 6D6 card that still has the boot sector of a file system opens', async () => {
  const bytes = new Uint8Array([...padded([82, 'FAT32   ']).subarray(0, 512), ...seafloorCard({ hours: 0.1 }).bytes]);
  expect((await scanFiles([{ path: 'card.img', bytes }])).recordings()).toHaveLength(1);
});

test.for(['.Trashes/501', '.Trash-1000/files', '$RECYCLE.BIN/S-1-5-21'])(
  'recordings in %s are told of',
  async (trash) => {
    const deleted = seedSeries({ station: 'OLD', pathOf: (code, i) => `card/${trash}/${code}.${i}` });
    const engine = await scanFiles([...deleted, ...seedSeries()]);
    expect(verdictsOf(engine).map(({ recording, grade }) => [recording.name, grade])).toEqual([['XX.STA', 'good']]);
    expect(engine.skipped()).toEqual([
      { path: `card/${trash.split('/')[0]}`, reason: expect.stringMatching(/trash folder.*\(miniSEED\)/) },
    ]);
    const alone = deleted.map(({ path, bytes }) => ({ path: path.replace('card/', ''), bytes }));
    expect((await scanFiles(alone)).recordings()).toHaveLength(1);
    expect(await skippedOf([{ path: `card/${trash}/notes.txt`, bytes: 'old' }])).toEqual([]);
  },
);

test('our own unfinished output is no recording', async () => {
  const engine = await scanFiles([{ path: 'out/.tracedrop-0123456789ab.part', bytes: records }]);
  expect([engine.recordings(), engine.skipped()]).toEqual([[], []]);
});
