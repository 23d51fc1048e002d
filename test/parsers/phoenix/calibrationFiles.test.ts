import { expect, test } from 'vitest';
import { scanOne } from '../../support/engine';
import { continuousFile, recmetaFile } from './fixtures';

const recording = [continuousFile({}, [0.1, 0.2]), recmetaFile(['H1'])];
const table = { freq_Hz: [1, 10], magnitude: [1, 0.5], phs_deg: [-4, -40] };
const calibration = (name, fields) => ({
  path: `cal/${name}`,
  bytes: JSON.stringify({ ...fields, cal_data: [{ tag: 'H1', chan_data: [table, table, table, table] }] }),
});

test.each([
  ['10421.rxcal.json', '53870.scal.json'],
  ['10421.RXCAL.JSON', '53870.scal (1).json'],
  ['10421_663E0000.rxcal.json', '53870_663E0ABCscal.json'],
])('%s and %s are used, by their names alone if need be', async (receiver, coil) => {
  const opened = await scanOne([...recording, calibration(receiver), calibration(coil)]);
  const { responses, missing } = opened.recording.channels[0].calibration;
  expect([responses.flatMap(({ of }) => of), missing, opened.engine.skipped()]).toEqual([
    ['receiver 10421', 'coil 53870'],
    [],
    [],
  ]);
});

test('a binary calibration says how to get the JSON, unless that is there', async () => {
  const binary = (name) => ({ path: `cal/${name}`, bytes: Uint8Array.of(5, 1, 0, 200) });
  const { engine, kinds } = await scanOne([
    ...recording,
    binary('10421.rxcal'),
    binary('53870.SCAL'),
    calibration('53870.scal.json'),
    calibration('fiscal.json'),
  ]);
  expect([kinds, engine.skipped().map(({ reason }) => reason)]).toEqual([
    [],
    [
      expect.stringMatching(/EMpower.*Export it there as JSON \(10421\.rxcal\.json\)/),
      expect.stringContaining('is read instead'),
      'It is text that belongs to no recording.',
    ],
  ]);
});
