import type { Position } from './vitals';

const EARTH_RADIUS_KM = 6371;

/** Along the great circle. */
export function distanceKm(from: Position, to: Position): number {
  const radians = Math.PI / 180;
  const haversine = (degrees: number) => Math.sin((degrees * radians) / 2) ** 2;
  const narrowing = Math.cos(from.latitude * radians) * Math.cos(to.latitude * radians);
  const whole = haversine(to.latitude - from.latitude) + narrowing * haversine(to.longitude - from.longitude);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(whole)));
}
