import { sumOf } from '../../model/collections';
import type { Position } from '../../model/vitals';

export const EARTH_RADIUS_M = 6_371_000;
const RADIANS = Math.PI / 180;
/** What is shown around a lone station, and the least around any. */
const LONE_WIDTH_M = 600_000;
const MIN_WIDTH_M = 100;

export type Point = [x: number, y: number];
type Vector = [number, number, number];

function vectorOf({ latitude, longitude }: Position): Vector {
  const across = Math.cos(latitude * RADIANS);
  return [across * Math.cos(longitude * RADIANS), across * Math.sin(longitude * RADIANS), Math.sin(latitude * RADIANS)];
}

function positionAt([x, y, z]: Vector): Position {
  return { latitude: Math.atan2(z, Math.hypot(x, y)) / RADIANS, longitude: Math.atan2(y, x) / RADIANS };
}

const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export interface MapView {
  centre: Position;
  metresPerPx: number;
}

/**
 * Azimuthal equidistant, in pixels from the middle with y down. Distances from the middle are true, and it has no seam
 * or stretch at the date line or a pole.
 */
export class Projection {
  readonly #up: Vector;
  readonly #east: Vector;
  readonly #north: Vector;
  readonly pxPerRadian: number;

  constructor({ centre, metresPerPx }: MapView) {
    this.#up = vectorOf(centre);
    this.#east = vectorOf({ latitude: 0, longitude: centre.longitude + 90 });
    this.#north = vectorOf({ latitude: centre.latitude + 90, longitude: centre.longitude });
    this.pxPerRadian = EARTH_RADIUS_M / metresPerPx;
  }

  point(position: Position): Point {
    const vector = vectorOf(position);
    const [east, north] = [dot(vector, this.#east), dot(vector, this.#north)];
    const aside = Math.hypot(east, north);
    const px = Math.atan2(aside, dot(vector, this.#up)) * this.pxPerRadian;
    return aside === 0 ? [px, 0] : [(east / aside) * px, (-north / aside) * px];
  }

  position([x, y]: Point): Position {
    const px = Math.hypot(x, y);
    const angle = Math.min(Math.PI, px / this.pxPerRadian);
    const aside = Math.sin(angle) / (px || 1);
    const along = (i: 0 | 1 | 2) => this.#up[i] * Math.cos(angle) + (this.#east[i] * x - this.#north[i] * y) * aside;
    return positionAt([along(0), along(1), along(2)]);
  }
}

/** The view that shows all positions with room for their labels. */
export function fitView(positions: readonly Position[], width: number, height: number): MapView {
  const vectors = positions.map(vectorOf);
  const total = (i: 0 | 1 | 2) => sumOf(vectors, (vector) => vector[i]);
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
  const rough = pointsAround(positionAt([total(0), total(1), total(2)]));
  const centre = rough.projection.position([(rough.left + rough.right) / 2, (rough.top + rough.bottom) / 2]);
  const { left, right, top, bottom } = pointsAround(centre);
  const needed = Math.max((2 * Math.max(-left, right)) / (0.7 * width), (2 * Math.max(-top, bottom)) / (0.7 * height));
  return { centre, metresPerPx: needed * width < 1 ? LONE_WIDTH_M / width : Math.max(needed, MIN_WIDTH_M / width) };
}

export function pathOf(points: readonly Point[]): string {
  return points.length > 0 ? `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(' ')}` : '';
}
