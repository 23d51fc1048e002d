import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { bin } from '../../package.json';
import { parseCall } from '../../src/cli/parseCall';
import { FILTER_FLAGS, filterOf } from '../../src/cli/filterFlags';
import { misfit, testSignal } from '../analysis/filter/support';
import vectors from '../fixtures/filters.json';
import { liveFolder } from '../support/liveFolder';

const filterFrom = (words) =>
  filterOf(parseCall('export', { usage: '', about: '', flags: FILTER_FLAGS }, ['PATH', ...words]));

/** Exports a dirfile's field that has as many samples a frame as the vectors have a second. */
function exportField(...flags) {
  const samples = Int32Array.from({ length: 400 }, (_, n) => testSignal(n));
  const { root } = liveFolder([
    { path: 'format', bytes: `/ENDIAN little\nx RAW INT32 ${vectors.rate}\n` },
    { path: 'x', bytes: new Uint8Array(samples.buffer) },
  ]);
  const words = [bin.tracedrop, 'export', root, '--channel', 'x', '--to', 'csv', ...flags];
  return spawnSync(process.execPath, words, { encoding: 'utf8' });
}

test('export prints what SciPy gives for all filters in series', () => {
  const { every, values } = vectors.cases.find(({ spec }) => spec.order === 5);
  const { status, stdout } = exportField(...'--highpass 1 --lowpass=20 --notch 12.5 --order 5 --zero-phase'.split(' '));
  const printed = stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[1]));
  expect([status, printed.length]).toEqual([0, 400]);
  expect(
    misfit(
      printed.filter((_, i) => i % every === 0),
      values,
    ),
  ).toBeLessThan(1e-9);
});

test('a corner at Nyquist is refused before anything is printed', () => {
  const { status, stdout, stderr } = exportField('--lowpass', '50');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('must be below the Nyquist frequency of x, 50 per frame.');
});

test('no flag gives no filter', () => expect(filterFrom([])).toBeUndefined());

test.each([
  ['--highpass 1Hz', '--highpass takes a plain number, not "1Hz".'],
  ['--highpass=', '--highpass takes a plain number, not "".'],
  ['--notch -50', 'The notch must be a number above 0.'],
  ['--lowpass 1 --order 0', 'The order must be a whole number from 1 to 20.'],
  ['--zero-phase', '--zero-phase needs a filter'],
  ['--detrend cubic', '--detrend takes mean or linear'],
])('%s is refused', (words, message) => expect(() => filterFrom(words.split(' '))).toThrow(message));
