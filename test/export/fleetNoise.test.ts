import { expect, test } from 'vitest';
import { campaignCsv } from '../../src/export/campaignCsv';
import { fleetPlots } from '../../src/export/fleetNoise';

/** It falls by 20 dB a decade from 0.1 to 100 s, and is `level` at 1 s. */
function summary(name, unit, level, points = 31) {
  const p50 = Array.from({ length: points }, (_, i) => level + 20 - (60 * i) / (points - 1));
  return { name, unit, shortest: 0.1, longest: 100, p10: p50, p50, p90: p50 };
}
const row = (name, more = {}) => ({ name, formatTitle: 'KUM 6D6', grade: 'good', reasons: [], note: '', ...more });

test('like sensors share a plot whatever their periods, and only one that stands apart is named', () => {
  const entries = [0, 1, -1, 30].map((louder, i) => ({
    row: row(`OBS${i}`),
    noise: [summary(i % 2 ? 'HHZ' : 'Z', 'm/s²', louder - 140, i % 2 ? 7 : 31), summary('H', i ? 'Pa' : 'counts', 0)],
  }));
  const plots = fleetPlots(entries);
  expect(plots.map(({ kind, unit, curves }) => [kind, unit, curves.length])).toEqual([
    ['Vertical', 'm/s²', 4],
    ['Hydrophone', 'Pa', 3],
  ]);
  const odd = plots.flatMap(({ curves }) => curves.filter(({ apartDb }) => apartDb));
  expect(odd).toMatchObject([{ label: 'OBS3 HHZ', apartDb: expect.closeTo(29.5) }]);
});

test("the campaign's table gains cruise, codes, depth, and the noise in ground units", () => {
  const one = row('obs', { cruise: 'Leg 1', typedNetwork: 'XO', typedStation: 'A1', typedElevation: -2950 });
  const noise = [summary('X', 'm/s²', -130), summary('Y', 'm/s²', -120), summary('H', 'counts', 90)];
  const [titles, cells] = campaignCsv([one], new Map(), new Map([[one, noise]]))
    .split('\r\n')
    .map((line) => line.split(','));
  expect(cells[1]).toBe('A1');
  expect(titles.slice(16).map((title, i) => `${title} ${cells[16 + i]}`)).toEqual([
    'cruise Leg 1',
    'network XO',
    'elevation_m -2950',
    'depth_m 2950',
    'horizontal_0.2s_db -106',
    'horizontal_5s_db -134',
    'horizontal_30s_db -150',
  ]);
});
