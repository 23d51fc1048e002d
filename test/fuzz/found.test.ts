import { expect, test } from 'vitest';
import { parseLayoutText } from '../../src/app/core/layout/layout';
import { calibrationCurves } from '../../src/parsers/phoenix/calibration';
import { metadataCopies } from '../../src/parsers/phoenix/metadata';

test('a layout without a version is told so', () => {
  expect(() => parseLayoutText('{"kind":"tracedrop-layout"}')).toThrow('it has no "version"');
});

test('points of a calibration that are no numbers are left out', () => {
  const table = { freq_Hz: [1, { toString: 0 }, 3, 4], magnitude: [5, 6, null, '8'] };
  const [{ series }] = calibrationCurves({ of: 'coil', source: { json: { cal_data: [{ chan_data: [table] }] } } });
  expect(series).toMatchObject([{ x: [1, 4], y: [5, 8] }]);
});

test.each([
  [18, 18],
  [-1e308, undefined],
  [128, undefined],
  [17.5, undefined],
])('a recmeta whose leap seconds and latitude say %d is believed as %s', (stated, believed) => {
  const timing = { tm_utcset: 1, tm_leapSecAtRecStart: stated, gps_lat: 5 * stated };
  const [{ leapSeconds, latitude }] = metadataCopies([{ file: { name: 'recmeta.json' }, json: { timing } }]);
  expect(leapSeconds).toBe(believed);
  expect(latitude).toBe(Math.abs(stated) <= 18 ? 5 * stated : undefined);
});
