import { expect, test } from 'vitest';
import { Collector } from '../../../src/engine/pool/collector';
import { keyOf } from '../../../src/engine/scan/workQueue';
import { Disk } from '../../../src/io/disk';
import { openNodeSource } from '../../../src/io/nodeSource';
import { dirfile } from '../../../src/parsers/dirfile/format';
import { encodeSamples } from '../../../src/parsers/dirfile/writer';
import { writeDirfile, writeFrames } from '../../support/writers/dirfile';
import { countingReads } from '../../support/engine';
import { filesOf, join, range, u8 } from './support';

/** Drives a reader as the engine does, over files that the test changes. */
async function drive(contents) {
  const files = contents.map(({ path, bytes }, id) => ({
    id,
    path,
    name: path.slice(2),
    folder: 'd',
    ref: { kind: 'memory', bytes },
  }));
  const fileNamed = (name) => files.find((file) => file.name === name);
  const touched = new Set<string>();
  let version = 0;
  const { counts, openSource } = countingReads(async (ref) => {
    touched.add(files.find((file) => file.ref === ref).name);
    return { ...(await openNodeSource(ref)), modified: ref.modified ?? 0 };
  });
  const disk = new Disk(openSource);
  const [reader] = (await dirfile.open(await dirfile.claim(files, disk), disk)).readers;
  const results = new Map();
  const notes = (piece) => results.get(keyOf(piece))?.notes;
  let pieces = [];
  const plan = async (scope, wanted = [], caughtUp = false) =>
    (pieces = await reader.plan({ scope, wanted: new Set(wanted), caughtUp, notes, partBytes: () => 1 << 20 }));
  return {
    counts,
    touched,
    plan,
    bytes: (name) => fileNamed(name).ref.bytes,
    recording: () =>
      reader.describe({ complete: true, tracks: [], notes, stats: () => ({ samples: 0 }) }).recordings[0],
    values: (id) => pieces.flatMap((piece) => [...(results.get(keyOf(piece)).tracks.get(id)?.values ?? [])]),
    async write(name, bytes) {
      Object.assign(fileNamed(name).ref, { bytes, modified: ++version });
      disk.forget(fileNamed(name).id);
    },
    async update(wanted, scope = 'wanted') {
      for (let fresh; (fresh = (await plan(scope, wanted, true)).filter((piece) => !notes(piece))).length > 0; )
        for (const piece of fresh) {
          const [sink, jobDisk] = [new Collector(), new Disk(openSource)];
          const range = { ...piece, params: structuredClone(piece.params) };
          results.set(keyOf(piece), { notes: await dirfile.decode(range, jobDisk, sink), tracks: sink.take() });
          expect(jobDisk.ranOut).toBe(false);
        }
      return pieces;
    },
  };
}

test('of 3,000 fields, the first plan touches only the main ones, the wanted ones and the time', async () => {
  const fields = [
    { name: 'time', type: 'UINT32', rate: 1, value: (n) => 1.7e9 + n },
    ...range(1500, (i) => ({ name: `r${i}`, type: 'UINT8', rate: 1, value: () => i })),
  ];
  const lines = ['/ALIAS other R900', ...range(1500, (i) => `R${i} LINTERP r${i} t${i}`)];
  const tables = filesOf(Object.fromEntries(range(1500, (i) => [`t${i}`, '0 0\n1 2'])), 'd');
  const { plan, touched, recording, counts } = await drive([
    ...writeDirfile({ folder: 'd', fields, frames: 4, lines }),
    ...tables,
  ]);

  const first = await plan('stored', ['other']);
  const main = recording().channels.flatMap(({ id, main }) => (main ? id : []));
  expect(main).toEqual(range(8, (i) => `R${i}`));
  expect(first.map(({ channels }) => channels.join()).sort()).toEqual([...main, 'other,R900', 'time'].sort());
  expect([...touched].sort()).toEqual(
    ['format', 'time', ...[...range(8), 900].flatMap((i) => [`r${i}`, `t${i}`])].sort(),
  );
  expect(counts.reads).toBeLessThan(16);
  expect(recording().expectedSpan).toEqual({ start: 0, end: 4 });

  expect((await plan('stored', [], true)).length).toBe(1501 + 9);
  expect((await plan('stored', ['R77'])).length).toBe(1501 + 10);
  expect((await plan('all', [], true)).length).toBe(3002);
});

const fields = [
  { name: 'a', type: 'INT32', rate: 4, value: (n) => 1000 + n },
  { name: 'slot', type: 'INT16', rate: 2, value: (n) => n % 5 },
  { name: 'idle', type: 'UINT8', rate: 1, value: (n) => n },
];
const lines = ['y MPLEX a slot 0'];

test.each([
  ['none', ''],
  ['text', '.txt'],
  ['sie', '.sie'],
])('following files with encoding %s reads new bytes, through torn and lagging writes', async (encoding, ending) => {
  const live = await drive(writeDirfile({ folder: 'd', fields, frames: 2000, lines, encoding }));
  await live.update([], 'stored');
  const wanted = ['a', 'y', 'INDEX'];
  await live.update(wanted);
  const before = live.counts.bytes;
  let added = 0;
  let mostPieces = 0;
  for (let frame = 2000; frame < 2150; frame++)
    for (const field of fields.slice(0, 2)) {
      const name = field.name + ending;
      const more = writeFrames(field, frame, frame + 1, { encoding });
      for (const part of [more.subarray(0, 3), more.subarray(3)]) {
        await live.write(name, join(live.bytes(name), part));
        mostPieces = Math.max(mostPieces, (await live.update(wanted)).length);
      }
      added += more.length;
    }
  expect(live.values('a')).toEqual(range(8600, (n) => 1000 + n));
  expect(live.values('y')).toEqual(range(8600, (n) => 1000 + Math.min(n, n - (n % 10) + 1)));
  expect(live.values('INDEX')).toEqual(range(2150));
  expect(live.values('idle').length).toBe(2000);
  expect(live.recording().findings).toEqual([]);
  expect(mostPieces).toBeLessThan(160);
  expect(live.counts.bytes - before).toBeLessThan((encoding === 'none' ? 5 : 16) * added);
});

test('an update reads exactly the new whole samples', async () => {
  const live = await drive(writeDirfile({ folder: 'd', fields, frames: 100 }));
  await live.update(['a']);
  await live.write('a', writeFrames(fields[0], 0, 102).subarray(0, -1));
  const before = live.counts.bytes;
  await live.update(['a']);
  expect(live.counts.bytes - before).toBe(7 * 4);
  expect(live.recording().findings).toMatchObject([{ kind: 'truncated', severity: 'info' }]);
  expect(live.touched.has('idle')).toBe(false);
});

test('the last run of an SIE file may grow in place', async () => {
  const run = (last) => join(encodeSamples('INT64', [last]), u8(7));
  const live = await drive(filesOf({ format: 'x RAW UINT8 1', 'x.sie': run(1) }, 'd'));
  await live.update(['x']);
  await live.write('x.sie', run(4));
  await live.update(['x']);
  expect(live.values('x')).toEqual([7, 7, 7, 7, 7]);
});

test.each([
  ['none', 'a'],
  ['gzip', 'a.gz'],
  ['text', 'a.txt'],
])('after a file with encoding %s shrank, nothing of its old data is left', async (encoding, name) => {
  const live = await drive(writeDirfile({ folder: 'd', fields, frames: 100, lines, encoding }));
  await live.update(['a', 'y']);
  for (const frames of [1, 100]) {
    await live.write(name, writeFrames({ ...fields[0], value: () => 5 }, 0, frames, { encoding }));
    await live.update(['a']);
    expect(live.values('a')).toEqual(range(4 * frames, () => 5));
    expect(live.values('y')).toEqual(range(4, () => 5));
  }
});

test('the variant changes with a constant or a table that a field depends on, and with nothing else', async () => {
  const variant = async (k, t, more = '') => {
    const { plan } = await drive(
      filesOf(
        {
          format: `x RAW UINT8 1\nk CONST FLOAT64 ${k}\na LINCOM x k 0\nb LINTERP a t\n${more}`,
          x: u8(1),
          t: `0 0\n1 ${t}`,
        },
        'd',
      ),
    );
    return (await plan('wanted', ['b']))[0].variant;
  };
  expect(
    new Set([await variant(1, 1), await variant('inf', 1), await variant('nan', 1), await variant(1, 2)]).size,
  ).toBe(4);
  expect(await variant(1, 1, 'broken line')).toBe(await variant(1, 1));
});
