import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { liveFolder } from '../support/liveFolder';
import { FAULTS, seafloorCard } from '../health/cards';
import { groundNoise, seedFile } from '../health/support';

const { bin, version } = JSON.parse(readFileSync('package.json', 'utf8'));

const check = (...args) => spawnSync(process.execPath, [bin.tracedrop, 'check', ...args], { encoding: 'utf8' });
const folder = (...files) => liveFolder(files).root;
const good = seafloorCard({ name: 'A', hours: 1 });
const leaky = seafloorCard({ name: 'B', rateHz: 1, ...FAULTS.leak });

test('it exits with 0 if all are Good, and with 1 and the reasons if not', () => {
  expect(check(folder(good))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Good: A \(KUM 6D6\)\n {2}Checked: damage; .*\n {2}Not checked: .*\n$/),
    stderr: '',
  });
  const { status, stdout } = check(folder(good), folder(leaky));
  expect(status).toBe(1);
  expect(stdout).toMatch(/Check: B .*\n {2}Check {2}Humidity.*\n +2024-06-14 06:\d\d:\d\d to .* UTC\n +Water may/);
  expect(stdout).toContain('2 recordings: 1 Check, 1 Good.');
});

test('it exits with 2 for a wrong call or a path without a recording, and still judges the others', () => {
  expect(check()).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage: tracedrop check') });
  expect(check(folder(good), '--fast').status).toBe(2);
  expect(check(folder({ path: 'notes.txt', bytes: 'Windy.' }), folder(good))).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('Good: A'),
    stderr: expect.stringContaining('holds no recording'),
  });
});

test('files from one folder are judged together, as when they are dropped on the page', () => {
  const files = [
    seedFile('LHZ', groundNoise(20_000)),
    seedFile('LHN', groundNoise(19_000, 1000, 2)),
    good,
    { path: 'notes.txt', bytes: 'Windy.' },
  ];
  const card = folder(...files);
  const { status, stdout } = check(...files.map(({ path }) => join(card, path)), '--json');
  const verdicts = JSON.parse(stdout).recordings.map(({ name, verdict, path }) => [name, [verdict, path]]);
  expect(Object.fromEntries(verdicts)).toEqual({ 'XX.STA': ['check', card], A: ['good', join(card, 'A.6d6')] });
  expect(status).toBe(1);
});

test('--thresholds changes the verdict, and a faulty file is named with its fault', () => {
  const file = (thresholds) =>
    join(
      folder({ path: 't.json', bytes: JSON.stringify({ tracedrop: 'thresholds', version: 1, thresholds }) }),
      't.json',
    );
  expect(check(folder(leaky), '--thresholds', file({ humidityRisePoints: 60 })).status).toBe(0);
  expect(check(folder(leaky), '--thresholds', file({ driftPpm: 'x' }))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/t\.json could not be loaded: driftPpm must be a number/),
  });
});

test('--json and --report hold the verdict, and a report never replaces a recording', () => {
  const card = folder(leaky);
  const report = join(folder(), 'report.html');
  const { recordings } = JSON.parse(check(card, '--json', '--report', report).stdout);
  expect(recordings).toMatchObject([
    { name: 'B', verdict: 'check', provisional: false, reasons: [{ check: 'humidity' }] },
  ]);
  for (const text of [recordings[0].reasons[0].text, `Tracedrop ${version}`, 'Envelope of Z', 'Thresholds used'])
    expect(readFileSync(report, 'utf8')).toContain(text);
  expect(check(card, '--report', join(card, 'B.6d6')).status).toBe(2);
  expect(readFileSync(join(card, 'B.6d6')).equals(leaky.bytes)).toBe(true);
});

test('--quick reads little of a large card, and calls nothing Good', () => {
  const { status, stdout } = check(
    folder(seafloorCard({ hours: 4, rateHz: 250, sample: (hour) => hour * 1e8 })),
    '--quick',
    '--json',
  );
  const [recording] = JSON.parse(stdout).recordings;
  expect([status, recording.verdict, recording.provisional]).toEqual([0, 'pending', true]);
  expect(recording.examined).toBeGreaterThan(0);
  expect(recording.examined).toBeLessThan(0.5);
  expect(check(folder(leaky), '--quick').status).toBe(1);
});
