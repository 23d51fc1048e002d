import { expect, test } from 'vitest';
import { recordingJson } from '../../src/export/infoJson';
import { typeset } from '../../src/model/typeset';
import { open, u8 } from '../parsers/dirfile/support';

test.each([
  ['^oC', '°C'],
  ['^o', '°'],
  ['^o/s', '°/s'],
  ['^{o}C', '°C'],
  ['^\\circ C', '°C'],
  ['^{\\circ}/s^2', '°/s²'],
  ['\\mu V^2', 'µV²'],
  ['m s^{-1}', 'm s⁻¹'],
  ['W m^-2 sr^-1', 'W m⁻² sr⁻¹'],
  ['m^2/s', 'm²/s'],
  ['k\\Omega', 'kΩ'],
  ['nV/\\sqrt{Hz}', 'nV/√Hz'],
  ['\\Delta T', 'ΔT'],
])('%s shows as %s', (written, shown) => expect(typeset(written)).toBe(shown));

test.each(['Hz^0.5', 'Hz^1/2', 'Hz^{1/2}', 'x^12.5', 'x^order', 'C:\\data', '\\constructor', 'deg', '° C', '^', ''])(
  '%s stays as it is',
  (written) => expect(typeset(written)).toBe(written),
);

test("a dirfile's unit is typeset for people, and stays as written for programs", async () => {
  const { recording, channel } = await open({ format: 't RAW UINT8 1\nt/units STRING ^oC\n', t: u8(20) });
  expect(channel('t').scales.stored.unit).toBe('°C');
  const { channels } = recordingJson(recording, { units: 'physical', clock: 'utc', showPath: String });
  expect(channels.find(({ id }) => id === 't').unit).toBe('^oC');
});
