import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadCoast } from '../../../src/export/map/coast';
import { graticule } from '../../../src/export/map/graticule';
import { fitView, Projection } from '../../../src/export/map/projection';
import { distanceKm } from '../../../src/model/distance';
import { holds } from '../../support/property';

const [WIDTH, HEIGHT] = [420, 280];
const at = (latitude, longitude) => ({ latitude, longitude });
const anywhere = fc
  .tuple(fc.integer({ min: -900, max: 900 }), fc.integer({ min: -1800, max: 1800 }))
  .map(([a, b]) => at(a / 10, b / 10));

test('distances from the middle are true, and a point leads back to its position', () =>
  holds(
    fc.tuple(anywhere, anywhere),
    ([centre, position]) => {
      const projection = new Projection({ centre, metresPerPx: 1000 });
      const point = projection.point(position);
      // The map is of a sphere, and distances are on the ellipsoid.
      const km = distanceKm(centre, position);
      expect(Math.abs(Math.hypot(...point) - km)).toBeLessThan(0.006 * km + 0.005);
      expect(distanceKm(projection.position(point), position)).toBeLessThan(0.01);
    },
    200,
  ));

test.each([
  ['a survey 2 km wide', [at(-23.61, 15.91), at(-23.615, 15.9296)], /^15\.9\d+°E$/],
  ['the North Pole', [at(89.5, 0), at(89.5, 120), at(89.6, -120), at(90, 0)], /^180°$/],
  ['the date line', [at(-17, 179.5), at(-17.2, -179.4)], /^179(\.\d)?°W$/],
])('%s fills the map, and has a graticule', (_, positions, label) => {
  const projection = new Projection(fitView(positions, WIDTH, HEIGHT));
  const reach = Math.max(
    ...positions.map((one) => projection.point(one)).flatMap(([x, y]) => [Math.abs(x) / WIDTH, Math.abs(y) / HEIGHT]),
  );
  expect(reach).toBeCloseTo(0.35, 2);
  const lines = graticule(projection, WIDTH, HEIGHT);
  expect(lines.filter(({ kind }) => kind === 'parallel').length).toBeGreaterThan(1);
  expect(lines.map((line) => line.label)).toContainEqual(expect.stringMatching(label));
});

test.each([
  ['the North Pole', at(90, 0), false],
  ['the South Pole', at(-90, 0), true],
  ['Chukotka, on the date line', at(67, 180), true],
  ['the Pacific, opposite Africa', at(-10, -160), false],
  ['Argentina, opposite China', at(-32, -64), true],
  ['Namibia', at(-23, 17), true],
])('%s is land or sea as it should be', async (_, centre, isLand) => {
  const path = new Projection({ centre, metresPerPx: 2000 }).landPath(await loadCoast(), WIDTH, HEIGHT);
  let crossings = 0;
  for (const ring of path.split('Z').filter(Boolean)) {
    const numbers = ring.slice(1).split(/[,L]/).map(Number);
    for (let i = 0; i < numbers.length; i += 2) {
      const [x0, y0, x1, y1] = [-2, -1, 0, 1].map((offset) => numbers.at(i + offset));
      if (y0 > 0 !== y1 > 0 && x0 - (y0 * (x1 - x0)) / (y1 - y0) > 0) crossings += 1;
    }
  }
  expect(crossings % 2 === 1).toBe(isLand);
});
