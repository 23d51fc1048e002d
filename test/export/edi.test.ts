import { expect, test } from 'vitest';
import { ediOf } from '../../src/export/edi';
import { soundingOf } from '../analysis/sounding/support';
import { miniseedStation } from '../support/magnetotellurics';

const made = soundingOf(miniseedStation({ seconds: 2048 }), { corrections: { reverse: ['ey'] } });
const site = { latitude: -23.999999999, longitude: -0.5, elevation: 912 };
const keywordsOf = (text) => text.match(/^\s*>\S+/gm);

function valuesOf(text, keyword) {
  const block = text.split('>').find((one) => one.startsWith(`${keyword} `));
  return block.split('//')[1].trim().split(/\s+/).slice(1).map(Number);
}

test('an EDI holds the tensor, the tipper, the place and the corrections', async () => {
  const sounding = await made;
  const text = ediOf(sounding, { site });
  const near = (values) => values.map((value) => expect.closeTo(value, 6 - Math.log10(Math.abs(value))));
  expect(valuesOf(text, 'FREQ')).toEqual(near(sounding.periods.map((period) => 1 / period)));
  expect(valuesOf(text, 'ZYXI')).toEqual(near(sounding.yx.imaginary));
  expect(valuesOf(text, 'ZXY.VAR')).toEqual(near(sounding.xy.error.map((error) => 2 * error ** 2)));
  expect(valuesOf(text, 'TYR.EXP')).toEqual(near(sounding.tipper.y.real));
  expect(text).toMatch(/ LAT=-24:00:00.00\n {2}LONG=-0.500000\n/);
  expect(text).toMatch(/Ey reversed/);
});

test('what a user typed cannot become a keyword', async () => {
  const sounding = await made;
  const typed = 'Süd "1"\n>END\r>FREQ //1 LAT=5';
  const text = ediOf({ ...sounding, station: typed, remote: { station: typed } }, { site });
  expect(keywordsOf(text)).toEqual(keywordsOf(ediOf(sounding, { site })));
  expect(text).toMatch(/^[ -~\n]+$/);
  expect(text).toMatch(/DATAID="Sud_[\w-]+"\n/);
  expect(text).not.toMatch(/LAT=5/);
});

test('an unknown value is marked empty, and an unknown level is refused', async () => {
  const sounding = await made;
  const xx = { ...sounding.xx, real: sounding.xx.real.with(0, NaN) };
  expect(valuesOf(ediOf({ ...sounding, xx }, { site: {} }), 'ZXXR')[0]).toBe(1e32);
  expect(() => ediOf({ ...sounding, levelKnown: false }, { site })).toThrow(/level of MT01 is unknown/);
});
