import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as api from '../../src/api';
import { RESP, stationData, XML } from '../parsers/responses/fixtures';
import { liveFolder } from '../support/liveFolder';
import { PROGRAM } from './support';

const BHZ = 'XX.TEST..BHZ';
const plain = () => liveFolder([stationData()]).root;
const withXml = () => liveFolder([stationData(), { path: 'card/station.xml', bytes: Buffer.from(XML) }]).root;
const respFile = () => join(liveFolder([{ path: 'RESP', bytes: Buffer.from(RESP) }]).root, 'RESP');
const run = (...words) => spawnSync(process.execPath, [PROGRAM, ...words], { encoding: 'utf8' });

/** Of the sine at 1 Hz. */
function amplitudeIn({ stdout }) {
  const rows = stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  const power = rows.reduce((sum, [hz, density]) => (Math.abs(hz - 1) < 0.1 ? sum + density : sum), 0);
  return Math.sqrt(2 * power * (20 / 2048));
}

test('a spectrum stays in counts until a response is asked for, and is then of acceleration', () => {
  const spectrum = (path, ...flags) => run('spectrum', path, '--channel', BHZ, '--segment', '2048', ...flags);
  expect(spectrum(withXml()).stdout).toBe(spectrum(plain()).stdout);
  for (const [result, countsPerUnit] of [
    [spectrum(withXml(), '--calibrate'), 5.96e8],
    [spectrum(plain(), '--response', respFile()), 5.96e8],
    [spectrum(withXml(), '--response', 'Trillium-Compact-120'), 754.3 * 7.5925e7],
  ]) {
    expect(amplitudeIn(result) / ((2 * Math.PI * 6000) / countsPerUnit)).toBeCloseTo(1, 1);
    expect(result.stderr).toContain(`${BHZ} is in m/s², calibrated for`);
    expect(result.stdout).not.toMatch(/Infinity|NaN/);
  }
});

test('an export with a response is scaled by the sensitivity, and says so', () => {
  const { stdout, stderr } = run('export', plain(), '--to=csv', '--channel', BHZ, '--response', respFile());
  const counts = run('export', plain(), '--to=csv', '--channel', BHZ).stdout;
  const sixth = (text) => Number(text.split('\n')[6].split(',')[1]);
  expect(sixth(stdout)).toBe(sixth(counts) / 5.96e8);
  expect(stderr).toContain('is in m/s by its sensitivity');
});

test.each([
  [['--response', 'trilium'], /"trilium" is neither a file nor a built-in sensor\. Those are trillium-compact-120, /],
  [['--response', 'package.json'], /package\.json: It is neither StationXML nor RESP/],
  [['--response', 'src'], /src is no file/],
])('%s is refused', (flags, message) => {
  const { status, stderr } = run('spectrum', plain(), '--channel', BHZ, ...flags);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('info shows what each channel has', () => {
  expect(run('info', withXml()).stdout).toMatch(/XX\.TEST\.\.BHZ +station\.xml: 5\.96e8 counts per m\/s at 1 Hz/);
  const { recordings, skipped } = JSON.parse(run('info', withXml(), '--json').stdout);
  expect([recordings[0].latitude, skipped]).toEqual([54.3, []]);
  expect(recordings[0].channels.find(({ id }) => id === BHZ)).toMatchObject({
    unit: 'counts',
    responses: [{ from: ['station.xml'], unit: 'm/s', sensitivity: 5.96e8, frequency: 1 }],
  });
});

test('a pair of which one has no response is only partly calibrated', async () => {
  const card = await api.open(plain());
  await api.setResponse(card, { channel: BHZ, response: 'geophone-4.5' });
  const { calibration } = await api.coherence(card, {
    channel: BHZ,
    reference: { channel: 'XX.TEST..BHN' },
    calibrate: true,
  });
  expect(calibration).toEqual({ applied: ['geophone-4.5'], missing: ['BHN'] });
});

test('the API sets a response and takes it back', async () => {
  const card = await api.open(withXml(), { units: 'field' });
  const facts = () => api.list(card)[0].channels.find(({ id }) => id === BHZ);
  await api.setResponse(card, { channel: BHZ, response: 'hti-04-3m' });
  expect(facts()).toMatchObject({ unit: 'Pa', responseNotes: [expect.stringContaining('measures ground motion')] });
  expect(await api.spectrum(card, { channel: BHZ, calibrate: true })).toMatchObject({ unit: 'Pa' });
  await api.setResponse(card, { channel: BHZ, response: null });
  expect(facts()).toMatchObject({ unit: 'm/s', responses: [{ from: ['station.xml'] }] });
  await expect(api.setResponse(card, { channel: BHZ, response: 'x' })).rejects.toThrow('geophone-4.5');
});
