import geographiclib from 'geographiclib-geodesic';
import type { Position } from './vitals';

/** The shortest way between two places on the WGS 84 ellipsoid. Azimuths are degrees clockwise from north. */
export interface Geodesic {
  km: number;
  /** At the start, towards the end. */
  azimuth: number;
  /** At the end, towards the start. */
  backAzimuth: number;
}

export function geodesic(from: Position, to: Position): Geodesic {
  const way = geographiclib.Geodesic.WGS84.Inverse(from.latitude, from.longitude, to.latitude, to.longitude);
  return { km: way.s12! / 1000, azimuth: (way.azi1! + 360) % 360, backAzimuth: (way.azi2! + 180) % 360 };
}

export function distanceKm(from: Position, to: Position): number {
  return geodesic(from, to).km;
}
