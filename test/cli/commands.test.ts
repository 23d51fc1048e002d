import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { continuousFile, nativeFile, randomCounts, randomVolts, recmetaFile } from '../parsers/phoenix/fixtures';
import { liveFolder } from '../support/liveFolder';

const { bin, version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Runs the built command line. */
function tracedrop(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin.tracedrop, ...args], { encoding: 'utf8' });
  return { status, stdout, stderr };
}

const card = (...more) => liveFolder([continuousFile({}, [0.25, -0.5, 0.1]), recmetaFile(['E1']), ...more]).root;

test('info prints a summary for people', () => {
  const { status, stdout, stderr } = tracedrop('info', card({ path: 'notes.txt', bytes: 'Windy.' }));
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^10421_2024-05-10-120018\n/);
  expect(stdout).toMatch(/E1@150 +150 Hz +3 +-0\.5 +0\.25 +V\n/);
  expect(stdout).toContain('notes.txt: It is text that belongs to no recording.');
});

test('info --json holds the fields that programs rely on', () => {
  const { recordings, skipped } = JSON.parse(
    tracedrop('info', card({ path: 'sub/a.jpg', bytes: '' }), '--json', '--field-units').stdout,
  );
  expect(recordings).toMatchObject([
    {
      id: 'phoenix-10421-663E0C52',
      name: '10421_2024-05-10-120018',
      format: 'phoenix-mtu',
      start: '2024-05-10T12:00:01.000000Z',
      findings: [],
    },
  ]);
  expect(recordings[0].channels[0]).toEqual({
    id: 'E1@150',
    role: 'signal',
    unit: 'mV/km',
    rate: 150,
    samples: 3,
    min: -5000,
    max: 2500,
  });
  expect(skipped).toEqual([{ path: 'sub/a.jpg', reason: 'It is empty.' }]);
});

test('export prints exact rows, with flags in either form', () => {
  expect(tracedrop('export', card(), '--channel=E1@150', '--to', 'csv', '--uncorrected')).toEqual({
    status: 0,
    stderr: '',
    stdout:
      'time,value\n2024-05-10T12:00:19.000000Z,0.25\n2024-05-10T12:00:19.006667Z,-0.5\n2024-05-10T12:00:19.013333Z,0.10000000149011612\n',
  });
});

test('a single file opens', () => {
  const file = continuousFile({}, [1, 0.5]);
  expect(
    JSON.parse(tracedrop('info', join(liveFolder([file]).root, file.path), '--json').stdout).recordings[0].channels[0]
      .id,
  ).toBe('ch0@150');
});

test.each([
  [[], /A command is needed[^]*tracedrop info PATH/],
  [['draw'], /"draw" is unknown\. Valid are info, export/],
  [['info'], /info takes one folder or file, but got 0/],
  [
    ['info', 'CARD', '--jsno'],
    /no flag --jsno\. Its flags are --json, --quick, --define, --counts, --field-units, --uncorrected and --help\./,
  ],
  [['info', 'CARD', '--counts', '--field-units'], /exclude each other/],
  [['info', '/no/such/card'], /\/no\/such\/card cannot be opened: it is not there\./],
  [['export', 'CARD', '--channel', 'E1@150'], /needs --to\. Valid is: --to csv/],
  [['export', 'CARD', '--to', 'csv', '--channel'], /--channel needs a value/],
  [
    ['export', 'CARD', '--to', 'csv', '--channel', 'E9'],
    /no channel "E9"\. 10421_2024-05-10-120018 has E1@150, battery, /,
  ],
  [['export', 'CARD', '--to', 'csv', '--recording', 'x'], /no recording "x"[^]*phoenix-10421-663E0C52/],
])('the wrong call %j exits 2 with a message', (args, message) => {
  const { status, stdout, stderr } = tracedrop(...args.map((arg) => (arg === 'CARD' ? card() : arg)));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('a folder without a recording exits 2 and says why, and --json still prints', () => {
  expect(tracedrop('info', liveFolder([]).root)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('holds no files'),
  });
  const { status, stdout, stderr } = tracedrop(
    'info',
    liveFolder([{ path: 'beach.jpg', bytes: Uint8Array.of(255, 216, 255, 1) }]).root,
    '--json',
  );
  expect([status, JSON.parse(stdout).recordings]).toEqual([2, []]);
  expect(stderr).toContain('beach.jpg: It is a JPEG picture');
});

test('--help and --version go to standard output', () => {
  expect(tracedrop('--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  expect(tracedrop('export', '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--channel ID'),
    stderr: '',
  });
});

test('text from a file cannot steer the terminal', () => {
  const root = liveFolder([
    continuousFile({}, [1, 2]),
    recmetaFile(['\x1b[2J\x9bE1']),
    { path: '\x1b]0;x\x07', bytes: '' },
  ]).root;
  for (const flags of [[], ['--json']])
    expect(tracedrop('info', root, ...flags).stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
});

test('it ends quietly when piped into head', () => {
  const root = liveFolder([continuousFile({ periodS: 600 }, randomVolts(80_000))]).root;
  const script = 'set -o pipefail; "$0" "$1" export "$2" --channel ch0@150 --to csv | head -n 1';
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script, process.execPath, bin.tracedrop, root], {
    encoding: 'utf8',
  });
  expect([status, stdout, stderr]).toEqual([0, 'time,value\n', '']);
});

test('a card large enough for threads gives the same numbers', () => {
  const counts = randomCounts(1_440_000);
  const files = Array.from({ length: 12 }, (_, sequence) =>
    nativeFile({ rateHz: 24_000, periodS: 60, sequence }, sequence === 7 ? counts.with(999, 8_100_000) : counts),
  );
  const { recordings } = JSON.parse(tracedrop('info', liveFolder(files).root, '--json', '--counts').stdout);
  expect(recordings).toMatchObject([{ findings: [] }]);
  expect(recordings[0].channels[0]).toMatchObject({ samples: 12 * 1_440_000, max: 8_100_000 });
});
