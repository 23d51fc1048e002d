import { geoDistance, type GeoPermissibleObjects } from 'd3-geo';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';

type Coordinates = [longitude: number, latitude: number];
type Atlas = Topology<{ land: GeometryCollection }>;

/** Each island and continent, with a circle in radians that holds it. */
export type Coast = { rings: number[][][]; centre: Coordinates; radius: number }[];

let loaded: Coast | undefined;

/** Natural Earth's land at 1:50 million. */
export async function loadCoast(): Promise<Coast> {
  const file = await import('world-atlas/land-50m.json?raw');
  return (loaded ??= coastOf(JSON.parse(file.default) as Atlas));
}

function coastOf(atlas: Atlas): Coast {
  return feature(atlas, atlas.objects.land)
    .features.flatMap(({ geometry }) => (geometry.type === 'MultiPolygon' ? geometry.coordinates : []))
    .map((rings) => {
      const shore = rings[0] as Coordinates[];
      const centre = shore[0]!;
      return { rings, centre, radius: shore.reduce((most, point) => Math.max(most, geoDistance(centre, point)), 0) };
    });
}

/** Projecting all land takes too long for a map that is being dragged. */
export function landNear(coast: Coast, middle: Coordinates, radians: number): GeoPermissibleObjects {
  const near = coast.filter(({ centre, radius }) => geoDistance(centre, middle) <= radius + radians);
  return { type: 'MultiPolygon', coordinates: near.map(({ rings }) => rings) };
}
