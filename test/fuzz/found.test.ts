import { expect, test } from 'vitest';
import { parseLayoutText } from '../../src/app/layouts/layout';
import { calibrationCurves } from '../../src/parsers/phoenix/calibration';

test('a layout without a version is told so', () => {
  expect(() => parseLayoutText('{"kind":"tracedrop-layout"}')).toThrow('it has no "version"');
});

test('points of a calibration that are no numbers are left out', () => {
  const table = { freq_Hz: [1, { toString: 0 }, 3, 4], magnitude: [5, 6, null, '8'] };
  const [{ series }] = calibrationCurves({ of: 'coil', source: { json: { cal_data: [{ chan_data: [table] }] } } });
  expect(series).toMatchObject([{ x: [1, 4], y: [5, 8] }]);
});
