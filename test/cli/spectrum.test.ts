import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import * as api from '../../src/api';
import { writeDirfile } from '../support/writers/dirfile';
import { continuousFile, recmetaFile } from '../parsers/phoenix/fixtures';
import { coilCalibration, receiverCalibration, toneCard } from '../analysis/spectra/cards';
import { expectClose, SCIPY } from '../analysis/spectra/support';
import { liveFolder } from '../support/liveFolder';

function spectrum(files, ...flags) {
  const args = ['dist/cli/tracedrop.js', 'spectrum', liveFolder(files).root, ...flags];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const [head, ...rows] = stdout.trimEnd().split('\n');
  const column = (i) => rows.map((row) => Number(row.split(',')[i]));
  return { status, stderr, head, frequencies: column(0), psd: column(1) };
}

const card = (volts) => [continuousFile({ periodS: 60 }, volts), recmetaFile(['E1'])];
const dirfile = (type, value) =>
  writeDirfile({ folder: 'flight', frames: 14, fields: [{ name: 'x', type, rate: 100, value }] });

test("its defaults are SciPy's, also for 64-bit integers that count frames", () => {
  const { psd, ...rest } = spectrum(
    dirfile('INT64', (i) => BigInt(SCIPY.x[i])),
    '--channel',
    'x',
  );
  expect(rest).toEqual({
    status: 0,
    stderr: '',
    head: 'frequency,psd',
    frequencies: psd.map((_, k) => (k * 100) / 256),
  });
  expectClose(psd, SCIPY.defaults);
});

test('it takes a window, units, a segment and a taper', () => {
  const padding = Array.from({ length: 150 }, (_, i) => 1e5 * i);
  const flags =
    '--channel E1@150 --field-units --segment 64 --taper hamming --start-time 2024-05-10T12:00:02Z --end-time 2024-05-10T12:00:11.333333Z';
  const { frequencies, psd } = spectrum(card([...padding, ...SCIPY.x, ...padding]), ...flags.split(' '));
  expect(frequencies.at(-1)).toBe(75);
  const expected = SCIPY.welch.find(({ taper }) => taper === 'hamming').psd;
  expectClose(
    psd,
    expected.map((value) => (value * 1e8 * 100) / 150),
  );
});

test('with --utc, a dirfile counts in hertz', () => {
  const fields = [
    { name: 'x', type: 'FLOAT64', rate: 100, value: (i) => SCIPY.x[i] },
    { name: 'time', type: 'FLOAT64', rate: 1, value: (frame) => 1.7e9 + 2 * frame },
  ];
  const { frequencies, psd } = spectrum(writeDirfile({ folder: 'flight', frames: 14, fields }), '--channel=x', '--utc');
  expect(frequencies.at(-1)).toBe(25);
  expectClose(
    psd,
    SCIPY.defaults.map((value) => 2 * value),
  );
});

test('segments with a NaN are left out, and it says so', () => {
  const { status, stderr, psd } = spectrum(
    dirfile('FLOAT64', (i) => (i === 700 ? NaN : SCIPY.x[i])),
    '--channel',
    'x',
  );
  expect([status, psd.length, psd.every(Number.isFinite)]).toEqual([0, 129, true]);
  expect(stderr).toContain('2 of 9 segments held a value that is not finite');
});

test('only --calibrate takes out the response, as the API does, and it says which', async () => {
  const files = [...toneCard(), receiverCalibration(), coilCalibration()];
  const card = await api.open(liveFolder(files).root);
  const [raw, field] = await Promise.all(
    [false, true].map((calibrate) => api.spectrum(card, { channel: 'H2@2400', segment: 256, calibrate })),
  );
  expect(spectrum(files, '--channel', 'H2@2400')).toMatchObject({ stderr: '', psd: [...raw.density] });
  // The receiver's table ends at 1 kHz, and no table holds 0 Hz.
  const end = field.frequencies.findIndex((hz) => hz > 1000);
  expect(spectrum(files, '--channel', 'H2@2400', '--calibrate')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('H2@2400 is in nT, calibrated for receiver 10421 and coil 53880.'),
    frequencies: [...field.frequencies].slice(1, end),
    psd: [...field.density].slice(1, end),
  });
});

test.each([
  ['--channel E1@150 --calibrate', 'needs a response, but E1@150 is uncalibrated: no file for receiver 10421.'],
  ['--channel E1@150 --segment 300', '--segment takes a power of two from 2 to 4194304, such as 4096, and not "300".'],
  ['--channel E1@150 --segment 2048', 'E1@150 has at most 1,400 samples without a gap, and a segment takes 2,048.'],
  ['--channel E1@150 --taper kaiser', '--taper kaiser is unknown. Valid are hann,'],
  ['--channel E1@150 --start-time 2030-01-01', 'E1@150 has no samples in this window.'],
  ['--channel battery', 'battery is not evenly sampled'],
  ['--counts', 'spectrum needs --channel'],
])('%s is refused with its cause', (flags, cause) => {
  expect(spectrum(card(SCIPY.x), ...flags.split(' '))).toMatchObject({
    status: 2,
    head: '',
    stderr: expect.stringContaining(cause),
  });
});
