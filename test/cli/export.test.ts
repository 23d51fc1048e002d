import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { compareText } from '../../src/model/wording';
import { f64, i16 } from '../parsers/dirfile/support';
import { closed, range, S, sampleAt, seconds, valuesOf, writerOf } from '../parsers/kum6d6/fixtures';
import { zipOf } from '../support/sharing';
import { libmseed } from '../support/libmseed';
import { liveFolder } from '../support/liveFolder';
import { requireProgram } from '../support/outsideProgram';

const PROGRAM = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.tracedrop);
const MIDNIGHT = Date.UTC(2024, 2, 2) * 1000;
const MSEED = ['obs.6d6', '--to', 'mseed', '--station=OBS1'];

/** From 4 s before midnight to 6 s after it, with a skew of half a second. */
function card(changes) {
  const writer = writerOf({ timeUs: MIDNIGHT - 4 * S, skewUs: S / 2, ...changes });
  for (const second of range(0, 10)) {
    writer.timestamp(second * S);
    if (second % 5 === 0) writer.housekeeping(14.6 - second / 100, 18 + second, -1.5);
    writer.samples(50, sampleAt);
  }
  return closed(writer);
}

function folderOf(files = [{ path: 'obs.6d6', bytes: card() }]) {
  const { root, write } = liveFolder(files);
  return {
    root,
    write,
    run: (...args) => spawnSync(process.execPath, [PROGRAM, 'export', ...args], { cwd: root, encoding: 'utf8' }),
    /** `script` calls the command as `"$@"`. */
    inShell: (script, ...args) =>
      spawnSync('bash', ['-c', script, 'bash', process.execPath, PROGRAM, ...args], { cwd: root, encoding: 'utf8' }),
    read: (path) => readFileSync(join(root, path)),
    list: () =>
      readdirSync(root, { recursive: true })
        .filter((path) => statSync(join(root, path)).isFile() && path !== 'obs.6d6')
        .sort(compareText),
  };
}

test('by default it names and cuts files as 6d6mseed does, and mseed2sac reads them', (context) => {
  requireProgram(context, 'mseed2sac', ['-V']);
  const { root, run, list, read } = folderOf();
  const { status, stdout } = run(...MSEED);
  const names = ['01', '02'].flatMap((day) =>
    ['H', 'X', 'Y', 'Z'].map((code) => `out/OBS1/2024-03-${day}-${code}.mseed`),
  );
  expect([status, list(), stdout]).toEqual([0, names, `${names.join('\n')}\n`]);
  spawnSync('mseed2sac', ['-f', '3', names[1], names[5]], { cwd: root });
  const sac = read(readdirSync(root).find((name) => name.endsWith('OBS1..X.Q.2024.061.235956.SAC')));
  expect(range(0, (sac.length - 632) / 4).map((i) => sac.readFloatLE(632 + 4 * i))).toEqual(valuesOf(range(0, 500), 1));
});

test('it takes the flags of 6d6mseed in either form', (context) => {
  const recordsIn = libmseed(context);
  const { run, list, read } = folderOf();
  const flags = `--network xo --location=00 --channels=BDH,BH1,BH2,BHZ --cut 300 --ignore-skew --resample
    --output a/%N.%S.%L.%C/%y-%m-%d_%j_%h%i%s%% --start-time=2024-03-01T23:59:58Z
    --auxfile=aux.csv --logfile log.txt --debug=stamps.csv`;
  const { status } = run(...MSEED, ...flags.split(/\s+/), '--end-time', '2024-03-02 00:00:01');
  const own = ['a/XO.OBS1.00.BDH/2024-03-01_061_235958%', 'a/XO.OBS1.00.BDH/2024-03-02_062_000000%'];
  expect([status, list().length, list().slice(0, 2)]).toEqual([0, 11, own]);
  expect(own.flatMap((name) => recordsIn(read(name)))).toMatchObject([
    { id: 'XO.OBS1.00.BDH', quality: 'D', sequence: 1, startUs: MIDNIGHT - 2 * S, values: valuesOf(range(100, 200)) },
    { sequence: 1, startUs: MIDNIGHT, values: valuesOf(range(200, 250)) },
  ]);
  expect(read('aux.csv').toString()).toBe(
    'Time,Temperature [°C],Humidity [%],Battery Voltage [V]\n2024-03-01 23:59:56 UTC,-1.50,18,14.60\n2024-03-02 00:00:01 UTC,-1.50,23,14.55\n',
  );
  expect(read('stamps.csv').toString()).toBe(
    `Time,Sample Number\n${range(0, 10)
      .map((i) => `${MIDNIGHT / S - 4 + i}.000000,${50 * i}\n`)
      .join('')}`,
  );
  expect(read('log.txt').toString()).toMatch(/H -> XO\.OBS1\.00\.BDH[^]*235958%: 100 samples in 1 record/);
});

test.each([
  [['--no-cut', '--channel=Z'], ['out/OBS1/2024-03-01T235956Z-Z.mseed']],
  [
    ['--cut=3600', '--channel=Z'],
    ['out/OBS1/2024-03-01T235956Z-Z.mseed', 'out/OBS1/2024-03-02T000000Z-Z.mseed'],
  ],
  [
    ['--sds=arc', '--channel', 'H,Z', '--end-time=2024-03-02'],
    ['H', 'Z'].map((code) => `arc/2024/XX/OBS1/${code}.D/XX.OBS1..${code}.D.2024.061`),
  ],
])('%j gives %j', (flags, names) => {
  const { run, list } = folderOf();
  run(...MSEED, ...flags);
  expect(list()).toEqual(names);
});

test('a name that several channels and days share holds them all', (context) => {
  const recordsIn = libmseed(context);
  const { run, read } = folderOf();
  run(...MSEED, '--output=all');
  expect(
    recordsIn(read('all'))
      .map(({ id, sequence, values }) => `${sequence} ${id.at(-1)} ${values.length}`)
      .join(),
  ).toBe('1 H 175,2 H 325,3 X 175,4 X 325,5 Y 175,6 Y 325,7 Z 175,8 Z 325');
});

test('long header names are cut with a notice, cannot steer the path, and must stay distinct', () => {
  const { run, list, write } = folderOf([{ path: 'obs.6d6', bytes: card({ names: ['Hydrophone', '../z'] }) }]);
  expect(run(...MSEED, '--output=%C').stderr).toContain('Hydrophone becomes HYD and ../z becomes Z');
  expect(list()).toEqual(['HYD', 'Z']);
  write('obs.6d6', card({ names: ['Geo-X', 'Geo-Y'] }));
  expect(run(...MSEED)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Geo-X and Geo-Y would have the same code'),
  });
});

test.each([
  [['obs.6d6', '--to=mseed'], 'Add --station'],
  [['obs.6d6', '--to=mseed', '--station=TOOLONG'], '1 to 5 letters or digits'],
  [[...MSEED, '--channels=A,B'], 'one channel code for each of H, X, Y and Z'],
  [[...MSEED, '--cut=299'], '300 to 5184000'],
  [[...MSEED, '--output=%q'], '"%q" means nothing'],
  [[...MSEED, '--start-time=2024-02-30'], 'is not a time'],
  [[...MSEED, '--start-time=2025-01-01'], 'The recording runs from 2024-03-01 23:59:56.5'],
  [[...MSEED, '--channel=battery'], 'evenly spaced'],
  [[...MSEED, '--auxfile=x', '--logfile=./x'], 'the same file'],
  [[...MSEED, '--logfile=logs/'], 'logs/ names a folder'],
  [[...MSEED, '--output', '--force'], '--output needs a value'],
  [[...MSEED, '--start-time=2023-366'], 'is not a time'],
  [['obs.6d6', '--to=wav', '--channel=H', '--speed=0x10'], '--speed takes a number above 0'],
  [['obs.6d6', '--to=csv', '--channel=H', '--cut=300'], '--cut is for --to mseed'],
])('%j is refused, and nothing is written', (args, message) => {
  const { run, root } = folderOf();
  expect(run(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(readdirSync(root)).toEqual(['obs.6d6']);
});

test('a file that exists is replaced only with --force', () => {
  const { run, write, read, list } = folderOf();
  write('Z', 'mine');
  expect(run(...MSEED, '--output=%C')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Z exists already. Add --force'),
  });
  expect([list(), read('Z').toString()]).toEqual([['Z'], 'mine']);
  expect(run(...MSEED, '--output=%C', '--force').status).toBe(0);
  expect([list(), read('Z').length]).toEqual([['H', 'X', 'Y', 'Z'], 8192]);
});

test("the recording's own file is never replaced, under whatever name", () => {
  const { run, root, read } = folderOf();
  symlinkSync('.', join(root, 'here'));
  linkSync(join(root, 'obs.6d6'), join(root, 'twin'));
  for (const flag of ['--output=obs.6d6', '--logfile=here/obs.6d6', '--auxfile=twin'])
    expect(run(...MSEED, '--force', flag).stderr).toContain("one of the recording's own files");
  expect(read('obs.6d6').equals(card())).toBe(true);
});

test('a disk that takes no more leaves nothing behind, and what was there as it was', () => {
  const { inShell, write, read, list } = folderOf();
  write('H', 'mine');
  const { status, stderr } = inShell('ulimit -f 6; exec "$@"', 'export', ...MSEED, '--output=%C', '--force');
  expect([status, stderr]).toEqual([
    2,
    'tracedrop: H could not be written: the file is larger than this disk allows. No file was kept.\n',
  ]);
  expect([list(), read('H').toString()]).toEqual([['H'], 'mine']);
});

test('Ctrl-C says so and leaves nothing behind', async () => {
  const { root } = folderOf([{ path: 'obs.6d6', bytes: closed(seconds(writerOf({ rateHz: 4000 }), range(0, 200))) }]);
  const args = ['export', 'obs.6d6', '--to=csv', '--channel=H,X,Y,Z', '--output=new/all.csv'];
  const child = spawn(process.execPath, [PROGRAM, ...args], { cwd: root });
  await vi.waitUntil(() => existsSync(join(root, 'new')), { interval: 2, timeout: 60_000 });
  child.kill('SIGINT');
  const [message, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([status, message, readdirSync(root)]).toEqual([
    130,
    'tracedrop: The export was interrupted.\ntracedrop: No file was kept.\n',
    ['obs.6d6'],
  ]);
});

test("a dirfile's window is in frames or in UTC, and so are its rows", () => {
  const { run } = folderOf([
    { path: 'format', bytes: 'time RAW FLOAT64 1\ngps RAW FLOAT64 1\nx RAW INT16 2\n' },
    { path: 'time', bytes: f64(1.7e9, 1.7e9 + 1, 1.7e9 + 2) },
    { path: 'gps', bytes: f64(1.7e9 + 10, 1.7e9 + 11, 1.7e9 + 12) },
    { path: 'x', bytes: i16(0, 1, 2, 3, 4, 5) },
  ]);
  const rows = (...flags) => run('.', '--to=csv', '--channel=x', ...flags).stdout;
  expect(rows('--start-time=0.5', '--end-time=2023-11-14T23:13:21.5+01:00')).toBe('time,value\n0.5,1\n1,2\n');
  expect(rows('--start-time=2.5', '--utc', '--time-channel=gps')).toBe('time,value\n2023-11-14T22:13:32.500000Z,5\n');
});

test.each([
  ['export', '--to=csv'],
  ['export', '--to=wav'],
  ['spectrum', '--segment=256'],
])('%s %s fails if the disk takes only a part of its last write', (...words) => {
  const { inShell } = folderOf();
  expect(inShell('ulimit -f 1; exec "$@" > kept', ...words, 'obs.6d6', '--channel=H')).toMatchObject({
    status: 2,
    stderr: 'tracedrop: The output could not be written: the file is larger than this disk allows.\n',
  });
});

test.each(['-', '/dev/stdout'])('--output %s prints the records, and nothing else', (name) => {
  const { root, run, read, list } = folderOf();
  run(...MSEED, '--output=all');
  const args = [PROGRAM, 'export', ...MSEED, '--output', name, '--logfile=log'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: root });
  expect([status, stdout.equals(read('all')), list()]).toEqual([0, true, ['all', 'log']]);
});

/** Runs an export whose reader of one stream has gone before it starts. */
async function withClosed(stream, root, ...args) {
  const child = spawn(process.execPath, [PROGRAM, 'export', ...args], { cwd: root });
  child[stream].destroy();
  const [other, [status]] = await Promise.all([
    text(child[stream === 'stdout' ? 'stderr' : 'stdout']),
    once(child, 'close'),
  ]);
  return { status, other };
}

test('a reader that leaves is no failure, unless files are lost with it', async () => {
  const { root, list } = folderOf();
  expect(await withClosed('stdout', root, ...MSEED, '--output=-')).toEqual({ status: 0, other: '' });
  const lost = await withClosed('stdout', root, ...MSEED, '--output=new/%C', '--auxfile=-');
  expect([lost, readdirSync(root)]).toEqual([{ status: 2, other: 'tracedrop: No file was kept.\n' }, ['obs.6d6']]);
  const unheard = await withClosed('stderr', root, 'obs.6d6', '--to=wav', '--channel=H', '--output=h.wav');
  expect([unheard, list()]).toEqual([{ status: 0, other: 'h.wav\n' }, ['h.wav']]);
});

test('from a zip, --force replaces an earlier export, but never the zip', () => {
  const zip = zipOf([{ path: 'card/obs.6d6', bytes: card() }], 0);
  const { run, read } = folderOf([
    { path: 'card.zip', bytes: zip },
    { path: 'h.csv', bytes: 'mine' },
  ]);
  const to = (...flags) => run('card.zip', '--to=csv', '--channel=H', ...flags);
  expect(to('--output=h.csv').stderr).toContain('h.csv exists already');
  expect([to('--output=h.csv', '--force').status, read('h.csv').toString()]).toEqual([0, to().stdout]);
  expect(to('--output=card.zip', '--force').stderr).toContain("one of the recording's own files");
  expect(read('card.zip').equals(zip)).toBe(true);
});

test.each([
  '2024-03-02',
  '2024-062',
  '2024062T00Z',
  '20240301T230000-0100',
  '2024-03-01T24:00',
  '2024-03-01 23:59:60 UTC',
])('%s is a way to write midnight', (time) => {
  const { stdout } = folderOf().run('obs.6d6', '--to=csv', '--channel=H', '--ignore-skew', '--start-time', time);
  expect(stdout.split('\n')[1]).toBe(`2024-03-02T00:00:00.000000Z,${sampleAt(200, 0)}`);
});

test('CSV of a window without samples is its header, and a notice says where they are', () => {
  expect(folderOf().run('obs.6d6', '--to=csv', '--channel=H', '--start-time=2025-01-01')).toMatchObject({
    status: 0,
    stdout: 'time,value\n',
    stderr: expect.stringContaining('no samples of H in that window. The recording runs from 2024-03-01'),
  });
});
