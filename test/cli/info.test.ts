import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { list, open } from '../../src/api';
import { FORMATS } from '../../src/parsers/formats';
import { f64, i16 } from '../parsers/dirfile/support';
import { cardFolder } from '../support/sharing';
import { cardOf, onRead, withFs, workplace } from './support';

const HEADER = { skewUs: 81, gains: [4, 1, 1, 2], comment: 'Station 7\nhydrophone replaced\n' };
const FACTS = [
  /First sync +2024-03-01 11:00:00, skew \+0\.081 ms/,
  /Second sync +2024-03-01 13:01:40, skew \+1\.500 ms/,
  /Drift +0\.194 ppm/,
  /Gains +4\.0, 1\.0, 1\.0, 2\.0/,
  /Comment +Station 7\n {12,}hydrophone replaced\n/,
];

test.for([[[]], [['--quick']]])('info %j shows what 6d6info does', ([flags]) => {
  const { stdout } = workplace([{ path: 'obs.6d6', bytes: cardOf(40, HEADER) }]).run(['info', 'obs.6d6', ...flags]);
  for (const fact of FACTS) expect(stdout).toMatch(fact);
  expect([stdout.includes('Provisional'), stdout.includes('160,000  ')]).toEqual([
    flags.length > 0,
    flags.length === 0,
  ]);
});

test('--json has the drift as a number, and with --quick no count or extreme that spots cannot tell', () => {
  const { run } = workplace([{ path: 'obs.6d6', bytes: cardOf(40, HEADER) }]);
  const [whole, quick] = [[], ['--quick']].map(
    (flags) => JSON.parse(run(['info', '.', '--json', ...flags]).stdout).recordings[0],
  );
  const clock = (recording) => recording.summary.find(({ title }) => title === 'Clock');
  expect(whole.driftPpm).toBeCloseTo((1500 - 81) / 7300, 9);
  expect([whole.provisional, whole.channels[0].samples]).toEqual([false, 160_000]);
  expect(quick).toMatchObject({ id: whole.id, provisional: true, driftPpm: whole.driftPpm });
  expect([quick.channels[0], clock(quick)]).toEqual([
    { ...whole.channels[0], samples: null, min: null, max: null },
    clock(whole),
  ]);
});

test.for(FORMATS)('the Summary of $title is in the text, the JSON and the API alike', async (format) => {
  const { run, root } = workplace(await format.sample());
  const { summary, clock } = JSON.parse(run(['info', '.', '--json']).stdout).recordings[0];
  expect(list(await open(root))[0]).toMatchObject({ summary, clock });
  const { stdout } = run(['info', '.']);
  const values = summary.flatMap((section) => section.facts?.map(({ value }) => value) ?? section.rows.flat());
  expect(values.length).toBeGreaterThan(3);
  for (const line of values.flatMap((value) => value.split('\n'))) expect(stdout).toContain(line.trim());
});

function bytesReadByQuickInfo(run, path) {
  const counted = withFs(onRead('', '(length) => real.writeSync(2, `${length}\\n`)'));
  const { status, stdout, stderr } = run(['info', path, '--quick'], counted);
  expect([status, stdout]).toEqual([0, expect.stringContaining('Provisional')]);
  return stderr.split('\n').reduce((sum, line) => sum + Number(line), 0);
}

test('--quick reads little of a 6D6 card of 100 GB', () => {
  const { run, root } = workplace([{ path: 'card', bytes: cardOf(100, HEADER).fill(0, 512, 1024) }]);
  truncateSync(join(root, 'card'), 100e9);
  expect(bytesReadByQuickInfo(run, 'card')).toBeLessThan(8e6);
});

test.for(['int32', 'dirfile'])('--quick reads little of a large %s recording', (kind) => {
  expect(bytesReadByQuickInfo(workplace().run, cardFolder(kind, { bytes: 40e6 }))).toBeLessThan(8e6);
});

const FLIGHT = [
  { path: 'format', bytes: 'time RAW FLOAT64 1\nx RAW INT16 1\nx/units STRING "\\x1b[2J\\u202e\\nV"\n' },
  { path: 'time', bytes: f64(1.7e9, 1.7e9 + 1, 1.7e9 + 2) },
  { path: 'x', bytes: i16(0, 1, 2) },
];

test.for([
  ['export', '--to=csv', '--start-time=-1'],
  ['export', '--to=csv', '--utc', '--end-time=-0.5'],
  ['spectrum', '--start-time=-1e3', '--end-time=2'],
])('%s %s %s refuses a negative frame', (args) => {
  expect(workplace(FLIGHT).run([...args, '.', '--channel=x'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('frames count from 0'),
  });
});

test.for([
  ['info'],
  ['info', '--json'],
  ['export', '--to=csv', '--channel=x,time', '--field-units'],
  ['export', '--to=json'],
  ['export', '--to=wav', '--channel=x', '--output=x.wav'],
  ['spectrum', '--channel=x', '--field-units'],
])('%s %s %s spells out the control characters of a unit', (args) => {
  const { stdout, stderr } = workplace(FLIGHT).run([...args, '.']);
  expect(stdout + stderr).toContain('\\u001b[2J\\u202e');
  expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e|^V/mu);
});
