import type { Position } from '../../model/vitals';
import { multiplesWithin, roundStep } from '../../model/steps';
import { pathOf, type Point, type Projection } from './projection';

const POINTS_PER_LINE = 96;
const POINTS_PER_EDGE = 12;
const SPACING_PX = 80;
const LABEL_MARGIN_PX = 10;
const WIDE_STEPS = [10, 15, 30, 45];

export interface GridLine {
  kind: 'parallel' | 'meridian';
  label: string;
  path: string;
  /** Where the label goes. */
  at: Point;
}

const wrapped = (degrees: number) => degrees - 360 * Math.round(degrees / 360);

function stepFor(least: number): number {
  return least <= 5 ? roundStep(least) : (WIDE_STEPS.find((step) => step >= least) ?? WIDE_STEPS.at(-1)!);
}

function degreesText(degrees: number, step: number, sides: string): string {
  const size = Math.abs(degrees).toFixed(Math.max(0, Math.ceil(-Math.log10(step) - 1e-9)));
  return `${size}°${Number(size) % 180 === 0 ? '' : sides[degrees < 0 ? 1 : 0]}`;
}

/** The latitudes and longitudes in view. Longitudes run on past 180. */
function limitsOf(projection: Projection, width: number, height: number) {
  const shares = Array.from({ length: POINTS_PER_EDGE + 1 }, (_, i) => i / POINTS_PER_EDGE - 0.5);
  const positions = shares.flatMap((x) => shares.map((y) => projection.position([x * width, y * height])));
  const [north, south] = [90, -90].map((latitude) => {
    const [x, y] = projection.point({ latitude, longitude: 0 });
    return Math.abs(x) <= width / 2 && Math.abs(y) <= height / 2;
  });
  const middle = projection.position([0, 0]).longitude;
  const latitudes = positions.map(({ latitude }) => latitude);
  const offsets = north || south ? [-180, 180] : positions.map(({ longitude }) => wrapped(longitude - middle));
  return {
    hasPole: north || south,
    south: south ? -90 : Math.min(...latitudes),
    north: north ? 90 : Math.max(...latitudes),
    west: middle + Math.min(...offsets),
    east: middle + Math.max(...offsets),
  };
}

export function graticule(projection: Projection, width: number, height: number): GridLine[] {
  const { hasPole, south, north, west, east } = limitsOf(projection, width, height);
  const latitudeStep = stepFor(((SPACING_PX * 0.7) / projection.pxPerRadian) * (180 / Math.PI));
  const longitudeStep = stepFor(((east - west) * SPACING_PX * (hasPole ? 0.5 : 1)) / width);
  const isInside = ([x, y]: Point) => Math.abs(x) <= width / 2 && Math.abs(y) <= height / 2 - LABEL_MARGIN_PX;
  const line = (kind: GridLine['kind'], label: string, along: (share: number) => Position): GridLine[] => {
    const points = Array.from({ length: POINTS_PER_LINE + 1 }, (_, i) => projection.point(along(i / POINTS_PER_LINE)));
    // Around a pole, meridians meet in the middle of the map and end on all of its sides.
    const merit = ([x, y]: Point) => (kind === 'parallel' ? -x : hasPole ? Math.hypot(x, y) : -y);
    const [at] = points.filter(isInside).sort((a, b) => merit(b) - merit(a));
    return at ? [{ kind, label, path: pathOf(points), at }] : [];
  };
  const parallels = multiplesWithin(south, north, latitudeStep).filter(
    (latitude) => Math.abs(latitude) < 90 - latitudeStep / 2,
  );
  const meridians = multiplesWithin(west, east - 1e-9, longitudeStep);
  return [
    ...parallels.flatMap((latitude) =>
      line('parallel', degreesText(latitude, latitudeStep, 'NS'), (share) => ({
        latitude,
        longitude: west + share * (east - west),
      })),
    ),
    ...meridians.flatMap((longitude) =>
      line('meridian', degreesText(wrapped(longitude), longitudeStep, 'EW'), (share) => ({
        latitude: south + share * (north - south),
        longitude,
      })),
    ),
  ];
}
