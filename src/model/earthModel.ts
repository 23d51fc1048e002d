import { plainNumber } from './wording';

export const EARTH_RADIUS_KM = 6371;
export const KM_PER_DEGREE = (EARTH_RADIUS_KM * Math.PI) / 180;
export const WATER_KM_PER_S = 1.5;
export const CORE_DEPTH_KM = 2891.5;
export const INNER_CORE_DEPTH_KM = 5153.5;

/** Depth below sea level in km, and the speeds of P and S in km/s. A depth that comes twice is a boundary. */
export type Level = readonly [depthKm: number, p: number, s: number];

/** ak135 (Kennett, Engdahl and Buland, 1995) below its crust, thinned. */
const BELOW_CRUST: readonly Level[] = [
  [120, 8.05, 4.5],
  [210, 8.3, 4.52],
  [410, 9.03, 4.87],
  [410, 9.36, 5.08],
  [660, 10.2, 5.61],
  [660, 10.79, 5.96],
  [760, 11.0558, 6.2095],
  [958, 11.3896, 6.3512],
  [1205.5, 11.7766, 6.5138],
  [1453, 12.1245, 6.6555],
  [1750, 12.5031, 6.8052],
  [2047, 12.8526, 6.9418],
  [2393.5, 13.2465, 7.0931],
  [2740, 13.6494, 7.249],
  [CORE_DEPTH_KM, 13.6602, 7.2811],
  [CORE_DEPTH_KM, 8, 0],
  [2939.33, 8.0382, 0],
  [3190.99, 8.4861, 0],
  [3492.97, 8.9461, 0],
  [3794.96, 9.3205, 0],
  [4096.95, 9.6232, 0],
  [4398.93, 9.8682, 0],
  [4700.92, 10.0768, 0],
  [5002.91, 10.2565, 0],
  [INNER_CORE_DEPTH_KM, 10.289, 0],
  [INNER_CORE_DEPTH_KM, 11.0427, 0],
  [5559.6, 11.159, 0],
  [5965.3, 11.2364, 0],
  [EARTH_RADIUS_KM - 1, 11.2622, 0],
];

/** Thickness in km, and the speeds of P and S. */
type Layer = readonly [km: number, p: number, s: number];

const CONTINENT: readonly Layer[] = [
  [20, 5.8, 3.46],
  [15, 6.5, 3.85],
];
const OCEAN: readonly Layer[] = [
  [2, 5, 2.7],
  [5, 6.8, 3.8],
];
/** The crust is a continent's out to the shelf's edge, an ocean's from the foot of the slope, and a blend between. */
const [SHELF_M, DEEP_SEA_M] = [500, 2500];

function crustAt(elevationM: number): Layer[] {
  const oceanic = Math.min(1, Math.max(0, (-elevationM - SHELF_M) / (DEEP_SEA_M - SHELF_M)));
  return CONTINENT.map((land, i) => {
    const blend = (field: 0 | 1 | 2) => land[field] + oceanic * (OCEAN[i]![field] - land[field]);
    return [blend(0), blend(1), blend(2)];
  });
}

/** The earth under ground or seafloor at an elevation, from there down. */
export function earthUnder(elevationM: number): Level[] {
  let depthKm = -elevationM / 1000;
  const crust = crustAt(elevationM).flatMap(([km, p, s]): Level[] => [
    [depthKm, p, s],
    [(depthKm += km), p, s],
  ]);
  return [...crust, [depthKm, 8.04, 4.48], ...BELOW_CRUST];
}

/** The model in a sentence, for a picture or a report. */
export function earthText(elevationM: number): string {
  const layers = crustAt(elevationM).map(([km, p]) => `${plainNumber(km, 2)} km at ${p.toFixed(1)} km/s`);
  const water = elevationM < 0 ? `${Math.round(-elevationM)} m of water, ` : '';
  return `Model: ${water}a crust of ${layers.join(' and ')}, and ak135 below.`;
}
