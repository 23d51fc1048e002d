import type { Position } from '../../model/vitals';
import { pathOf, type Point, type Projection } from './projection';

export type Ring = Position[];

/** The part of TopoJSON that the bundled file uses. */
interface Topology {
  transform: { scale: Point; translate: Point };
  arcs: Point[][];
  objects: { land: { geometries: { arcs: number[][][] }[] } };
}

/** A step this long, in radians, is no coast: it passes the far side of the Earth, which the map draws as its rim. */
const LONGEST_STEP = 0.3;

let loaded: Ring[] | undefined;

/** Natural Earth's land at 1:50 million. */
export async function loadCoast(): Promise<Ring[]> {
  const file = await import('world-atlas/land-50m.json?raw');
  return (loaded ??= ringsOf(JSON.parse(file.default) as Topology));
}

function ringsOf({ transform: { scale, translate }, arcs, objects }: Topology): Ring[] {
  const lines = arcs.map((steps) => {
    let [x, y] = [0, 0];
    return steps.map(([dx, dy]) => ({
      longitude: (x += dx) * scale[0] + translate[0],
      latitude: (y += dy) * scale[1] + translate[1],
    }));
  });
  return objects.land.geometries
    .flatMap((geometry) => geometry.arcs.flat())
    .map((ring) => ring.flatMap((index) => (index < 0 ? lines[~index]!.toReversed() : lines[index]!)));
}

/** Goes round the rim where a straight line would cut across the map. */
function projectRing(ring: Ring, projection: Projection): Point[] {
  const rim = Math.PI * projection.pxPerRadian;
  const points: Point[] = [];
  for (const position of ring) {
    const point = projection.point(position);
    const last = points.at(-1) ?? point;
    if (Math.hypot(point[0] - last[0], point[1] - last[1]) > LONGEST_STEP * projection.pxPerRadian) {
      const from = Math.atan2(last[1], last[0]);
      const turn = Math.atan2(last[0] * point[1] - last[1] * point[0], last[0] * point[0] + last[1] * point[1]);
      if (Math.hypot(...point) > 0.9 * rim)
        for (const share of [0.2, 0.4, 0.6, 0.8])
          points.push([rim * Math.cos(from + share * turn), rim * Math.sin(from + share * turn)]);
    }
    points.push(point);
  }
  return points;
}

function signedArea(points: readonly Point[]): number {
  return points.reduce((sum, [x, y], i) => sum + points.at(i - 1)![0] * y - x * points.at(i - 1)![1], 0) / 2;
}

/** Without the points that add nothing: those within a pixel of the last, or amid others beyond the same edges. */
function thinned(points: readonly Point[], width: number, height: number): Point[] {
  const sideOf = ([x, y]: Point) =>
    3 * (Math.abs(x) > width ? Math.sign(x) : 0) + (Math.abs(y) > height ? Math.sign(y) : 0);
  const sides = points.map(sideOf);
  const kept: Point[] = [];
  for (const [i, point] of points.entries()) {
    const last = kept.at(-1);
    const amidOthers = sides[i] === sides[i - 1] && sides[i] === sides[i + 1];
    if (!last || !amidOthers || (sides[i] === 0 && Math.hypot(point[0] - last[0], point[1] - last[1]) >= 1))
      kept.push(point);
  }
  return kept;
}

/** To be filled by the even-odd rule. */
export function landPath(rings: readonly Ring[], projection: Projection, width: number, height: number): string {
  const projected = rings.map((ring) => projectRing(ring, projection));
  const paths = projected
    .map((points) => thinned(points, width, height))
    .flatMap((points) => (points.length > 2 ? `${pathOf(points)}Z` : []));
  // Land that lies opposite the middle is turned inside out, which the rim puts right.
  const rim = Math.PI * projection.pxPerRadian;
  if (projected.reduce((sum, points) => sum + signedArea(points), 0) < 0) {
    const circle = Array.from(
      { length: 360 },
      (_, i): Point => [rim * Math.cos((i * Math.PI) / 180), rim * Math.sin((i * Math.PI) / 180)],
    );
    paths.push(`${pathOf(thinned(circle, width, height))}Z`);
  }
  return paths.join('');
}
