import { geoAzimuthalEquidistant, geoCentroid, geoPath, type GeoProjection } from 'd3-geo';
import type { Position } from '../../model/vitals';
import { type Coast, landNear } from './coast';

export const EARTH_RADIUS_M = 6_371_000;
/** What is shown around a lone station, and the least around any. */
const LONE_WIDTH_M = 600_000;
const MIN_WIDTH_M = 100;

export type Point = [x: number, y: number];

const coordinatesOf = ({ longitude, latitude }: Position): Point => [longitude, latitude];
const positionAt = ([longitude, latitude]: Point): Position => ({ latitude, longitude });

export interface MapView {
  centre: Position;
  metresPerPx: number;
}

/**
 * Azimuthal equidistant, in pixels from the middle with y down. Distances from the middle are true, and it has no seam
 * or stretch at the date line or a pole.
 */
export class Projection {
  readonly #projection: GeoProjection;
  readonly pxPerRadian: number;

  constructor({ centre, metresPerPx }: MapView) {
    this.pxPerRadian = EARTH_RADIUS_M / metresPerPx;
    this.#projection = geoAzimuthalEquidistant()
      .rotate([-centre.longitude, -centre.latitude])
      .scale(this.pxPerRadian)
      .translate([0, 0]);
  }

  point(position: Position): Point {
    return this.#projection(coordinatesOf(position))!;
  }

  /** Beyond the map's rim, which is the point opposite its middle, there is only that point. */
  position([x, y]: Point): Position {
    const share = Math.min(1, (Math.PI * this.pxPerRadian) / Math.hypot(x, y));
    return positionAt(this.#projection.invert!([x * share, y * share])!);
  }

  /** It is cut well outside the map, where the cut's outline does not show. */
  landPath(coast: Coast, width: number, height: number): string {
    const clipped = this.#projection.clipExtent([
      [-width, -height],
      [width, height],
    ]);
    const land = landNear(
      coast,
      coordinatesOf(this.position([0, 0])),
      Math.hypot(width, height) / 2 / this.pxPerRadian,
    );
    return geoPath(clipped).digits(1)(land) ?? '';
  }
}

/** The view that shows all positions with room for their labels. */
export function fitView(positions: readonly Position[], width: number, height: number): MapView {
  const pointsAround = (centre: Position) => {
    const projection = new Projection({ centre, metresPerPx: 1 });
    const points = positions.map((position) => projection.point(position));
    const limit = (axis: 0 | 1, pick: (a: number, b: number) => number) =>
      points.map((point) => point[axis]).reduce((a, b) => pick(a, b));
    return {
      projection,
      left: limit(0, Math.min),
      right: limit(0, Math.max),
      top: limit(1, Math.min),
      bottom: limit(1, Math.max),
    };
  };
  const middle = positionAt(geoCentroid({ type: 'MultiPoint', coordinates: positions.map(coordinatesOf) }));
  // Two opposite points have no middle.
  const rough = pointsAround(Number.isNaN(middle.latitude) ? positions[0]! : middle);
  const centre = rough.projection.position([(rough.left + rough.right) / 2, (rough.top + rough.bottom) / 2]);
  const { left, right, top, bottom } = pointsAround(centre);
  const needed = Math.max((2 * Math.max(-left, right)) / (0.7 * width), (2 * Math.max(-top, bottom)) / (0.7 * height));
  return { centre, metresPerPx: needed * width < 1 ? LONE_WIDTH_M / width : Math.max(needed, MIN_WIDTH_M / width) };
}

export function pathOf(points: readonly Point[]): string {
  return points.length > 0 ? `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(' ')}` : '';
}
