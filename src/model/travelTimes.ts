import {
  CORE_DEPTH_KM,
  EARTH_RADIUS_KM,
  earthUnder,
  INNER_CORE_DEPTH_KM,
  KM_PER_DEGREE,
  type Level,
  WATER_KM_PER_S,
} from './earthModel';

export type Wave = 'P' | 'S';

export interface TravelTime {
  /** `Pg`, `Pn`, `P`, `Pdiff` or `PKIKP`; `Sg`, `Sn` or `S`. */
  phase: string;
  seconds: number;
  /** Seconds for each km of distance. */
  slowness: number;
  /** Degrees from straight down, at the source. */
  takeOff: number;
}

/** A wave's first arrival at a distance, on ground at the model's elevation unless another is given. */
export type TravelTimes = (wave: Wave, km: number, elevationM?: number) => TravelTime | undefined;

/** A spherical shell whose speed is a power of the radius, so that a ray through it has a closed form. */
interface Shell {
  depthKm: number;
  /** Radius over speed at the top and the bottom: the parameter of a ray that turns there. */
  top: number;
  bottom: number;
  power: number;
}

interface Ray {
  parameter: number;
  radians: number;
  seconds: number;
}

/** Rays whose arrivals lie on one smooth curve. */
interface Branch {
  phase: string;
  rises: boolean;
  rays: Ray[];
}

const RAYS_PER_BRANCH = 16;
/** Beyond this, the wave that creeps round the core is too weak to see, and PKIKP counts as the first. */
const DIFFRACTED_KM = 118 * KM_PER_DEGREE;
/** Beyond this, what goes through the mantle is called P rather than Pn. */
const UPPERMOST_MANTLE_KM = 120;

function shellBetween(upper: Level, lower: Level, speed: 1 | 2): Shell {
  const [outer, inner] = [EARTH_RADIUS_KM - upper[0], EARTH_RADIUS_KM - lower[0]];
  const [top, bottom] = [outer / upper[speed], inner / lower[speed]];
  return { depthKm: upper[0], top, bottom, power: Math.log(outer / inner) / Math.log(top / bottom) };
}

function shellsAround(levels: readonly Level[], sourceKm: number, speed: 1 | 2) {
  const [above, below]: [Shell[], Shell[]] = [[], []];
  for (const [i, lower] of levels.entries()) {
    const upper = levels[i - 1];
    if (!upper || upper[0] === lower[0] || lower[speed] === 0) continue;
    const share = (sourceKm - upper[0]) / (lower[0] - upper[0]);
    const at = (field: 1 | 2) => upper[field] + share * (lower[field] - upper[field]);
    const source: Level = [sourceKm, at(1), at(2)];
    if (share > 0) above.push(shellBetween(upper, share < 1 ? source : lower, speed));
    if (share < 1) below.push(shellBetween(share > 0 ? source : upper, lower, speed));
  }
  return { above, below };
}

/** A ray that crosses some shells once and others twice, and turns in the last if it cannot cross it. */
function rayThrough(once: readonly Shell[], twice: readonly Shell[], parameter: number): Ray {
  const ray = { parameter, radians: 0, seconds: 0 };
  const angle = (at: number) => Math.acos(Math.min(1, parameter / at));
  const time = (at: number) => Math.sqrt(Math.max(0, at * at - parameter * parameter));
  for (const [i, { top, bottom, power }] of [...once, ...twice].entries()) {
    const crossings = i < once.length ? 1 : 2;
    ray.radians += crossings * power * (angle(top) - angle(bottom));
    ray.seconds += crossings * power * (time(top) - time(bottom));
  }
  return ray;
}

/** From the flattest ray to the steepest. They crowd at the flat end, where distance changes fastest. */
function fan(once: readonly Shell[], twice: readonly Shell[], flattest: number, steepest: number): Ray[] {
  return Array.from({ length: RAYS_PER_BRANCH + 1 }, (_, i) =>
    rayThrough(once, twice, flattest + (steepest - flattest) * (i / RAYS_PER_BRANCH) ** 4),
  );
}

function raysOf(wave: Wave, levels: readonly Level[], sourceKm: number) {
  const { above, below } = shellsAround(levels, sourceKm, wave === 'P' ? 1 : 2);
  const mohoKm = levels[4]![0];
  const phaseAt = (km: number) =>
    km >= INNER_CORE_DEPTH_KM ? 'PKIKP' : wave + (km < mohoKm ? 'g' : km < UPPERMOST_MANTLE_KM ? 'n' : '');
  const atSource = above.at(-1)!.bottom;
  const branches: Branch[] = [{ phase: phaseAt(sourceKm), rises: true, rays: fan(above, [], atSource, 0) }];
  let flattest = atSource;
  for (const [i, { depthKm, top, bottom }] of below.entries()) {
    flattest = Math.min(flattest, top);
    const inOuterCore = depthKm >= CORE_DEPTH_KM && depthKm < INNER_CORE_DEPTH_KM;
    if (bottom < flattest && !inOuterCore)
      branches.push({
        phase: phaseAt(depthKm),
        rises: false,
        rays: fan(above, below.slice(0, i + 1), flattest, bottom),
      });
    flattest = Math.min(flattest, bottom);
  }
  const grazing = branches.findLast(({ phase }) => phase === 'P')?.rays.at(-1);
  if (grazing) {
    const radians = DIFFRACTED_KM / EARTH_RADIUS_KM;
    const seconds = grazing.seconds + grazing.parameter * (radians - grazing.radians);
    branches.push({ phase: 'Pdiff', rises: false, rays: [grazing, { ...grazing, radians, seconds }] });
  }
  return { branches, atSource };
}

/** The cubic that has both rays' times and slopes. */
function between(a: Ray, b: Ray, radians: number): Ray {
  const width = b.radians - a.radians;
  const share = width === 0 ? 0 : (radians - a.radians) / width;
  const rise = b.seconds - a.seconds;
  const bend = (1 - share) * (a.parameter * width - rise) - share * (b.parameter * width - rise);
  const seconds = a.seconds + share * (rise + (1 - share) * bend);
  return { radians, seconds, parameter: a.parameter + share * (b.parameter - a.parameter) };
}

/** The last ray misses the earth's centre, and so falls just short of the antipode. */
const FARTHEST_RADIANS = 0.998 * Math.PI;
/** A source at or above the model's surface is put this far below it. */
const SHALLOWEST_KM = 0.05;

/**
 * Traces rays from a source through the earth under ground at `elevationM`, which is negative on the seafloor. P has an
 * arrival at every distance, and S as far as the core's shadow.
 */
export function travelTimes(depthKm: number, elevationM = 0): TravelTimes {
  const levels = earthUnder(elevationM);
  const [surfaceKm, ...speeds] = levels[0]!;
  const sourceKm = Math.max(depthKm, surfaceKm + SHALLOWEST_KM);
  const traced = { P: raysOf('P', levels, sourceKm), S: raysOf('S', levels, sourceKm) };
  return (wave, km, stationM = elevationM) => {
    const radians = Math.min(km / EARTH_RADIUS_KM, FARTHEST_RADIANS);
    let first: (Ray & Branch) | undefined;
    for (const branch of traced[wave].branches)
      for (let i = 1; i < branch.rays.length; i++) {
        const [a, b] = [branch.rays[i - 1]!, branch.rays[i]!];
        if ((radians - a.radians) * (radians - b.radians) > 0) continue;
        const ray = between(a, b, radians);
        if (!first || ray.seconds < first.seconds) first = { ...ray, ...branch };
      }
    if (!first) return undefined;
    const slowness = first.parameter / EARTH_RADIUS_KM;
    const climb = Math.sqrt(Math.max(0, speeds[wave === 'P' ? 0 : 1] ** -2 - slowness ** 2));
    const down = (Math.asin(Math.min(1, first.parameter / traced[wave].atSource)) * 180) / Math.PI;
    const seconds = Math.max(0, first.seconds + (climb * (stationM - elevationM)) / 1000);
    return { phase: first.phase, seconds, slowness, takeOff: first.rises ? 180 - down : down };
  };
}

/** How long after an arrival its echo from the sea's surface comes back to a station on the seafloor. */
export function waterEchoSeconds({ slowness }: TravelTime, elevationM: number): number {
  return (-2 * elevationM * Math.sqrt(WATER_KM_PER_S ** -2 - slowness ** 2)) / 1000;
}
