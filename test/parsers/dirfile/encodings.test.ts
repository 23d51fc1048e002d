import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { encodeSamples } from '../../../src/parsers/dirfile/writer';
import { writeDirfile } from '../../support/writers/dirfile';
import { gaussian, seededRandom } from '../../../src/signal/synthetic';
import { countingReads, scanFiles, TINY } from '../../support/engine';
import { requireProgram } from '../../support/outsideProgram';
import { expectValues, filesOf, join, open, range, u8 } from './support';

const FLAC = [
  '-s',
  '-c',
  '--force-raw-format',
  '--sign=signed',
  '--endian=little',
  '--sample-rate=1',
  '--lax',
  '--no-padding',
];
const PACKERS: [string, string, string[]][] = [
  ['x.gz', 'gzip', ['-9']],
  ['x.bz2', 'bzip2', ['-1']],
  ['x.xz', 'xz', ['-0']],
  ['x.xz', 'xz', ['--check=crc32', '--block-size=50000', '--delta=dist=4', '--lzma2=dict=4KiB,lc=1,lp=2']],
  ['x.xz', 'xz', ['--check=sha256', '-T2']],
  ['x.lzma', 'xz', ['--format=lzma', '--lzma1=dict=12KiB']],
  ['x.flac', 'flac', [...FLAC, '--bps=16', '--channels=2', '-8', '-']],
  ['x.flac', 'flac', [...FLAC, '--bps=16', '--channels=2', '-l0', '-m', '--blocksize=100', '-']],
];

/** Stretches that are smooth, constant, noise, alike in both halves and repeated, to meet every kind of block. */
function signal(length) {
  const random = seededRandom(length);
  const wave = (n) => Math.round(3000 * Math.sin(n / 30) + 5 * gaussian(random));
  const kinds = [
    wave,
    () => 7,
    () => (random() * 2 ** 32) | 0,
    (n) => wave(n) * 65_537,
    (n) => wave(n) * 65_536 + wave(n),
    (n) => (n % 50) * 1024,
  ];
  return range(length, (n) => kinds[Math.floor((n * kinds.length) / length)](n));
}

const pack = (program, args, input) => join(execFileSync(program, args, { input, stdio: 'pipe', maxBuffer: 1e8 }));
const openX = (name, bytes, options?) => open({ format: 'x RAW INT32 1', [name]: bytes }, options);
const same = (a, b) => a.length === b.length && a.every((value, i) => value === b[i]);

for (const [name, program, args] of PACKERS) {
  const title = `${program} ${args.filter((arg) => !FLAC.includes(arg)).join(' ')}`;

  test(`${title} reads back`, async (context) => {
    requireProgram(context, program, ['--help']);
    const values = signal(120_000);
    const dirfile = await openX(name, pack(program, args, encodeSamples('INT32', values)));
    expect(dirfile.messages).toEqual([]);
    expect(same(await dirfile.values('x'), values)).toBe(true);
  });

  test(`${title} keeps what precedes a cut, and reports a wrong byte`, async (context) => {
    requireProgram(context, program, ['--help']);
    const values = signal(1200);
    const packed = pack(program, args, encodeSamples('INT32', values));
    const random = seededRandom(packed.length);
    for (const length of [
      1,
      11,
      packed.length - 1,
      ...range(12, () => 1 + Math.floor(random() * (packed.length - 1))),
    ]) {
      const dirfile = await openX(name, packed.subarray(0, length));
      const kept = await dirfile.values('x');
      expect(same(kept, values.slice(0, kept.length)), `cut at ${length}`).toBe(true);
      // From a pipe, flac cannot state its length, so a cut between two frames cannot be seen.
      if (program !== 'flac' || dirfile.kinds.length > 0)
        expect(dirfile.kinds, `cut at ${length}`).toEqual(['truncated']);
      if (program === 'xz' && !args.includes('--delta=dist=4'))
        expect(kept.length).toBeGreaterThanOrEqual(
          (spawnSync('xz', ['-dc'], { input: packed.subarray(0, length) }).stdout.length >> 2) - 1,
        );
    }
    for (const at of range(12, () => Math.floor(random() * packed.length))) {
      const dirfile = await openX(name, packed.with(at, packed[at] ^ 0x55));
      expect(dirfile.kinds).not.toContain('unreadable');
      if (dirfile.kinds.length === 0 && name !== 'x.lzma' && !args.includes('--check=sha256'))
        expect(same(await dirfile.values('x'), values), `byte ${at}`).toBe(true);
    }
  });
}

test.for([
  ['x.gz', 'gzip'],
  ['x.bz2', 'bzip2'],
  ['x.xz', 'xz'],
])('%s may hold several streams', async ([name, program], context) => {
  requireProgram(context, program, ['--help']);
  const parts = [u8(1, 2, 3), u8(), u8(4)].map((bytes) => pack(program, [], bytes));
  await expectValues({ format: 'x RAW UINT8 1', [name]: join(...parts, u8(0, 0, 0, 0)) }, { x: [1, 2, 3, 4] });
});

test('FLAC channels are words in the byte order of the fragment', async (context) => {
  requireProgram(context, 'flac');
  const flac = pack('flac', [...FLAC, '--bps=16', '--channels=2', '-'], u8(1, 0, 255, 255));
  await expectValues({ format: 'x RAW UINT32 1', 'x.flac': flac }, { x: [0xffff0001] });
  await expectValues({ format: 'x RAW UINT32 1\n/ENDIAN big', 'x.flac': flac }, { x: [0x0001ffff] });
});

test('zip members are stored or deflated, and those before a cut are kept', async () => {
  const zip = zipSync({ a: [u8(1, 2), { level: 0 }], b: u8(3, 4) });
  const format = 'a RAW UINT8 1\nb RAW UINT8 1';
  await expectValues({ format, 'raw.zip': zip }, { a: [1, 2], b: [3, 4] });
  await expectValues({ format: `/ENCODING zzip all\n${format}`, 'all.zip': zip }, { b: [3, 4] });
  const cut = await open({ format, 'raw.zip': zip.subarray(0, 40) });
  expect([cut.kinds, await cut.values('a')]).toEqual([['truncated'], [1, 2]]);
});

test('a zip64 archive', async (context) => {
  requireProgram(context, 'zip', ['-h']);
  const folder = mkdtempSync(`${tmpdir()}/dirfile-`);
  context.onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(`${folder}/x`, u8(5, 6, 7));
  execFileSync('zip', ['-q', '-fz', 'raw.zip', 'x'], { cwd: folder });
  await expectValues({ format: 'x RAW UINT8 1', 'raw.zip': join(readFileSync(`${folder}/raw.zip`)) }, { x: [5, 6, 7] });
});

const record = (last, value) => join(encodeSamples('INT64', [last]), u8(value));

test.each([
  ['text', 'x.txt', '\ufeff1\r\n\r\n 2.6 \n010', [], [1, 3, 10]],
  ['text', 'x.txt', '1\ntwo\n3\n', ['corrupt'], [1]],
  ['sie', 'x.sie', join(u8(...range(8, () => 255), 0), record(1, 5), record(2, 6)), [], [5, 5, 6]],
  ['sie', 'x.sie', join(record(1, 5), record(1, 6)), ['corrupt'], [5, 5]],
  ['sie', 'x.sie', join(record(0, 5), record(2 ** 29, 6), record(4, 7)), ['corrupt'], [5]],
  ['sie', 'x.sie', join(record(0, 5), record(2 ** 50, 6)), ['corrupt'], [5]],
  ['sie', 'x.sie', join(record(1, 5), u8(2)), ['truncated'], [5, 5]],
  ['gzip', 'x.gz', join(gzipSync(u8(1)), 'rubbish'), ['corrupt'], [1]],
  ['none', 'x.gz', gzipSync(u8(1)), ['header'], [1]],
  ['slim', 'x.slm', u8(1), ['unsupported'], undefined],
  ['zzslim', 'raw.zip', zipSync({ x: u8(1) }), ['unsupported'], undefined],
  ['homemade', 'x', u8(1), ['unsupported'], undefined],
])('%s in %s, case %#', async (scheme, name, bytes, kinds, values) => {
  const dirfile = await open({ format: `/ENCODING ${scheme}\nx RAW UINT8 1`, [name]: bytes });
  expect(dirfile.kinds).toEqual(kinds);
  if (values) expect(await dirfile.values('x')).toEqual(values);
  else expect([dirfile.ids, dirfile.messages]).toEqual([['INDEX'], [expect.stringContaining(scheme)]]);
});

test.each(['none', 'gzip'])(
  'reading chunk after chunk is linear, with encoding %s and an index that never comes',
  async (encoding) => {
    const random = seededRandom(1);
    const fields = [{ name: 'x', type: 'INT32', rate: 100, value: () => 1 + random() * 2e9 }];
    const lines = ['back PHASE x -1', 'step LINCOM x 1 0 back -1 0', 'y MPLEX step x 0'];
    const files = writeDirfile({ folder: 'd', fields, frames: 2000, lines, encoding });
    const { counts, openSource } = countingReads();
    const { values } = await open(files, {
      openSource,
      scope: 'wanted',
      wanted: ['y'],
      tuning: { chunkBytes: 16_000, partBytes: () => 50_000 },
    });
    expect((await values('y')).length).toBe(199_999);
    expect(counts.bytes).toBeLessThan(16 * files[1].bytes.length);
  },
);

test('random damage never makes a file unreadable, and its result does not depend on sizes', async () => {
  const fields = range(2, (i) => ({ name: `r${i}`, type: 'INT16', rate: 3 + i, value: (n) => (n >> 2) % 9 }));
  const lines = [
    'k CARRAY FLOAT64 1 2',
    'a LINCOM r0 k<1> 0 r1 1 0',
    'b MPLEX a r1 3',
    'c PHASE b -2',
    '/ALIAS d c',
    'e BIT d 1 2',
    'f LINTERP e t',
    'f/units STRING "m s"',
  ];
  const random = seededRandom(7);
  const anyOf = (list) => list[Math.floor(random() * list.length)];
  for (let run = 0; run < 60; run++) {
    const files = [
      ...writeDirfile({ folder: 'd', fields, frames: 90, lines, encoding: anyOf(['none', 'gzip', 'text', 'sie']) }),
      ...filesOf({ t: '0 1\n5 9\n' }, 'd'),
    ];
    for (const { bytes } of range(3, () => anyOf([files[0], ...files])))
      bytes[Math.floor(random() * bytes.length)] = anyOf([0, 10, 32, 34, 45, 46, 47, 57, 92, 255]);
    const outcome = async (options?) => {
      const engine = await scanFiles(files, options);
      expect(engine.skipped().filter(({ reason }) => reason.includes('could not'))).toEqual([]);
      return engine.recordings().map(({ findings, channels }) => ({
        findings,
        stats: channels.map(({ stats }) => [stats.samples, stats.min, stats.max]),
      }));
    };
    const usual = await outcome();
    expect(usual.flatMap(({ findings }) => findings.map(({ kind }) => kind))).not.toContain('unreadable');
    if (usual[0]?.stats.every(([samples]) => samples < 1e4))
      expect(await outcome({ tuning: TINY, workers: 3 })).toEqual(usual);
  }
});
