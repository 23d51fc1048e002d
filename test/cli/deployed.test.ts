import { expect, test } from 'vitest';
import { kumFile, simulate } from '../support/station';
import { workplace } from './support';

/** Level at 06:40 and released at 09:30, of 06:00 to 10:00. */
const CARD = kumFile(simulate({ hours: 4, handling: { deck: 10, descent: 20, wait: 10, ascent: 20, after: 10 } }));

function check(...flags) {
  const { status, stdout, stderr } = workplace([CARD]).run(['check', 'OBS.6d6', '--json', ...flags]);
  return { status, stderr, deployed: stdout && JSON.parse(stdout).recordings[0]?.deployed };
}

test('check judges by the window that it finds, and names it, also for a pipe', () => {
  const deployed = { start: '2025-03-01T06:41:00Z', end: '2025-03-01T09:29:00Z', source: 'found' };
  expect(check()).toMatchObject({ status: 0, deployed });
  const { stdout } = workplace([CARD]).inShell('cat OBS.6d6 | "$@"', ['check', '-']);
  expect(stdout).toContain(
    'Deployed 2025-03-01 06:41:00 to 09:29:00 UTC (2 h 48 min), found by temperature and signal.',
  );
});

test('flags set the window, and an edge that is not given stays as found', () => {
  expect(check('--deployed-start', '2025-03-01T06:15Z')).toMatchObject({
    status: 1,
    deployed: { start: '2025-03-01T06:15:00Z', end: '2025-03-01T09:29:00Z', source: 'typed' },
  });
  expect(check('--whole')).toMatchObject({ status: 1, deployed: { start: '2025-03-01T06:00:00Z' } });
});

test.for([
  ['--deployed-start 2025-03-02T06:15Z', 'was recorded from 2025-03-01 06:00:00 to 10:00:00 UTC'],
  ['--deployed-end noon', 'is not a time'],
  ['--whole --deployed-end 2025-03-01T09:00Z', 'exclude each other'],
])('%s is refused', ([flags, cause]) => {
  expect(check(...flags.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test('a spectrum without times is of the window and says so, unless the whole is asked for', () => {
  const { run } = workplace([CARD]);
  const spectrum = (...flags) => run(['spectrum', 'OBS.6d6', '--channel', 'Z', ...flags]);
  const [found, whole] = [spectrum(), spectrum('--whole')];
  expect(found.stderr).toMatch(/deployed window: 2025-03-01 06:41:00 to 09:29:00 UTC.*--whole/);
  expect(found.stdout).toBe(spectrum('--start-time=2025-03-01T06:41Z', '--end-time=2025-03-01T09:29Z').stdout);
  expect(whole).toMatchObject({ stderr: '', stdout: spectrum('--start-time=2025-03-01T06:00Z').stdout });
  expect(whole.stdout).not.toBe(found.stdout);
});
