import type { GeoPermissibleObjects } from 'd3-geo';
import { feature } from 'topojson-client';

export type Coast = GeoPermissibleObjects;
type Topology = Parameters<typeof feature>[0];

let loaded: Coast | undefined;

/** Natural Earth's land at 1:50 million. */
export async function loadCoast(): Promise<Coast> {
  const file = await import('world-atlas/land-50m.json?raw');
  return (loaded ??= feature(JSON.parse(file.default) as Topology, 'land'));
}
