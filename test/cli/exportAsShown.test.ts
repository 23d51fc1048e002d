import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { bin } from '../../package.json';
import { liveFolder } from '../support/liveFolder';

/** Exports a dirfile's field that has one sample a frame, and rises by one from 100. */
function exportRamp(flags) {
  const { root } = liveFolder([
    { path: 'format', bytes: 'x RAW UINT8 1\n' },
    { path: 'x', bytes: Uint8Array.of(100, 101, 102, 103, 104) },
  ]);
  const words = [bin.tracedrop, 'export', root, '--channel=x', '--to=csv', ...flags.split(' ')];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
  return { status, stderr, values: Array.from(stdout.matchAll(/\n.+,(.+)/g), ([, value]) => Number(value)) };
}

test('a filter starts from rest, and with --as-shown from the first sample', () => {
  expect(exportRamp('--highpass=0.25 --order=1').values[0]).toBeCloseTo(50, 9);
  expect(exportRamp('--highpass=0.25 --order=1 --as-shown').values[0]).toBe(0);
});

test('a mean is that of what is written, unless another window is named', () => {
  expect(exportRamp('--detrend=mean --start-time=3').values).toEqual([-0.5, 0.5]);
  expect(exportRamp('--detrend=mean --start-time=3 --detrend-end=3').values).toEqual([2, 3]);
});

test.each([
  ['--detrend-start=1', '--detrend-start needs --detrend.'],
  ['--detrend=mean --detrend-start=9', 'no samples of x where its mean or trend is to be fitted'],
  ['--detrend=mean --detrend-start=2 --detrend-end=1', '--detrend-end must be later than --detrend-start.'],
])('%s is refused', (flags, message) =>
  expect(exportRamp(flags)).toEqual({ status: 2, stderr: expect.stringContaining(message), values: [] }),
);
