import { expect, test } from 'vitest';
import { typeset } from '../../src/model/typeset';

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
