import type { Level } from '../../engine/runs/levels';
import type { Sign } from '../../model/deployment';
import { median } from '../../model/profile';
import { DAY_US, HOUR_US, MINUTE_US } from '../../model/time';
import { levelledCell, type Readings, rockingCells, type TemperatureStep, temperatureStep } from './readings';
import { cellAt, diesAway, type Levels, reachOf, type Side, usualOf } from './side';

/**
 * From levelling to release. Temperature and tilt prove that an instrument travelled, but temperature lags: it settles
 * after the landing, and rises well after the release. So they only say where to look, and the signal gives the moment.
 */

export const SEAFLOOR_CELL_US = MINUTE_US / 2;

/** Each bound is the lesser of a time and a share of the recording. */
interface Bound {
  time: number;
  share: number;
}

/** Through 6,000 m of water, at 0.7 m/s. */
export const MAX_TRANSIT: Bound = { time: 2.5 * HOUR_US, share: 0.25 };
/** What the signal alone may leave out at one end. */
const MAX_UNPROVEN: Bound = { time: 3 * DAY_US, share: 0.2 };
/** From landing to levelling. Masses that lie on their stops for longer are a fault. */
export const MAX_WAIT: Bound = { time: 3 * DAY_US, share: 0.25 };
const MAX_LONE_WAIT: Bound = { time: 3 * DAY_US, share: 0.1 };
/** For a sensor to calm down afterwards. */
const MAX_SETTLING: Bound = { time: 30 * MINUTE_US, share: 0.04 };
const MAX_PAUSE: Bound = { time: 10 * MINUTE_US, share: 0.02 };
/** In water or on a ship, a sensor's calmest moments are this many times its usual swing. */
const MOVING_FACTOR = 5;
const STILL_FACTOR = 10;
/** A release raises the swing this much within a few cells. A storm takes hours. */
const SUDDEN_FACTOR = 4;
/** Without any sign in the signal, the deck must be this much warmer than the site. */
const PLAIN_STEP_CELSIUS = 4;
const EVEN_CELLS = 200;

export interface SeaSide extends Side {
  temperature: Readings;
  tilts: Readings[];
}

/** How many cells at one end lie outside the deployment, and what showed it. */
export interface Edge {
  cells: number;
  signs: Sign[];
}

type State = 'usual' | 'moving' | 'railed' | 'still';

/** Nothing where there is no sign of a way down or up. */
export function seafloorEdges(start: SeaSide, end: SeaSide): [Edge, Edge] | undefined {
  const stepsFrom = (site: number) => [start, end].map((side) => temperatureStep(side, side.temperature, site));
  const count = (steps: unknown[]) => steps.filter(Boolean).length;
  const [down, up] = siteTemperatures(start)
    .map(stepsFrom)
    .reduce((best, steps) => (count(steps) > count(best) ? steps : best));
  const landing = edgeOf(start, down, true);
  // In cold water, trouble on all channels without any warming is a failing logger. So it is if no launch was seen.
  const isCold = Math.abs(down?.celsius ?? 0) >= PLAIN_STEP_CELSIUS;
  const release = beforeLocking(end, edgeOf(end, up, !isCold && landing.cells > 0));
  const levelled = afterLevelling(start, landing);
  return down || up || levelled.cells + release.cells > 0 ? [levelled, release] : undefined;
}

function timeOf({ length }: Side, { time, share }: Bound): number {
  return Math.min(time, share * length);
}

function cellAfter(side: Side, cell: number, bound: Bound): number {
  return cellAt(side, side.depths[cell]! + timeOf(side, bound));
}

/**
 * What the site's may be, the colder first: that of most of the time, and that of the time when the sensors are calm.
 * An instrument may spend more time on deck than under water, and its seismometer may be switched off there.
 */
function siteTemperatures(side: SeaSide): number[] {
  const cells = Array.from({ length: EVEN_CELLS }, (_, i) => cellAt(side, ((i + 0.5) / EVEN_CELLS) * side.length));
  const swingAt = (cell: number) => median(side.sensors.map(({ levels }) => levels[cell]?.swing || NaN));
  const swings = Float64Array.from(cells, swingAt).filter(Number.isFinite).sort();
  const loud = STILL_FACTOR * swings[Math.floor(swings.length / 5)]!;
  const { temperature } = side;
  const readingNear = (cell: number) => (temperature[cell] ?? temperature[cell + 1])?.low ?? NaN;
  const calm = cells.filter((cell) => !(swingAt(cell) > loud));
  return [cells, calm].map((some) => median(some.map(readingNear))).sort((a, b) => a - b);
}

/** Each sensor's state in each cell, against its usual level from the cell `beyond` on. */
function statesOf({ sensors }: Side, beyond: number) {
  return sensors.map(({ isHydrophone, levels }) => {
    const usual = usualOf(levels, beyond);
    const states = levels.map((level): State => {
      if (!level) return 'usual';
      if (Math.min(level.floor, level.swing) >= MOVING_FACTOR * usual) return 'moving';
      if (level.floor === Infinity) return 'railed';
      return level.swing === 0 || level.swing <= usual / STILL_FACTOR ? 'still' : 'usual';
    });
    return { isHydrophone, levels, states };
  });
}

function isDriven(state: State | undefined): boolean {
  return state === 'moving' || state === 'railed';
}

function isHeld(state: State | undefined): boolean {
  return state === 'railed' || state === 'still';
}

/** The innermost edge between the cells `from` and `to` at which a sensor is far louder outside than inside. */
function suddenEdge(levels: Levels, from: number, to: number): number | undefined {
  const sizeOf = (level: Level | undefined) =>
    !level ? NaN : level.floor === Infinity ? Math.max(level.max, -level.min, level.swing) : level.swing;
  for (let edge = to; edge > Math.max(0, from); edge--)
    if (sizeOf(levels[edge - 1]) > SUDDEN_FACTOR * sizeOf(levels[edge + 1])) return edge;
  return undefined;
}

function edgeOf(side: SeaSide, step: TemperatureStep | undefined, trustsSignal: boolean): Edge {
  const rocking = Math.max(0, ...side.tilts.map((tilt) => rockingCells(side, tilt)));
  const proven = Math.max(step?.cells ?? 0, rocking);
  if (proven === 0) return { cells: unprovenCells(side, trustsSignal), signs: ['signal'] };

  const signs: Sign[] = [...(step ? ['temperature' as const] : []), ...(rocking > 0 ? ['tilt' as const] : [])];
  const heard = side.end === 'start' ? landingCell(side, proven) : releaseCell(side, proven);
  if (heard > 0) return { cells: Math.max(heard, rocking), signs: [...signs, 'signal'] };
  const isPlain = step && step.celsius >= PLAIN_STEP_CELSIUS && side.depths[step.cells]! <= side.length / 4;
  return { cells: isPlain ? proven : rocking, signs };
}

/** For each sensor, how far in it is driven without a pause beyond the `proven` cells, or else within them. */
function drivenReaches(side: Side, proven: number) {
  const limit = cellAfter(side, proven, MAX_TRANSIT);
  const reaches = statesOf(side, limit).map((sensor) => {
    const { isHydrophone, states } = sensor;
    const isInAir = (cell: number) => isHydrophone && cell <= limit && states[cell] === 'still';
    const onward = reachOf(side, proven, timeOf(side, MAX_PAUSE), (cell) => isDriven(states[cell]) || isInAir(cell));
    return { ...sensor, reach: states.slice(0, onward).findLastIndex(isDriven) + 1 };
  });
  return { limit, reaches };
}

/** A sensor that stays driven has a fault, or waits for levelling. One that is late by itself has no say either. */
function landingCell(side: Side, proven: number): number {
  const { limit, reaches } = drivenReaches(side, proven);
  const calmed = reaches.map(({ reach }) => reach).filter((reach) => reach > 0 && reach <= limit);
  const [latest = 0, next = latest] = calmed.sort((a, b) => b - a);
  return next;
}

/** The ascent drives every live sensor, so it begins with the last of them. One that is driven earlier has failed. */
function releaseCell(side: Side, proven: number): number {
  const { limit, reaches } = drivenReaches(side, proven);
  const earliest = cellAt(side, side.depths[proven]! - timeOf(side, MAX_PAUSE));
  const driven = reaches.filter(({ reach }) => reach > earliest);
  const sudden = driven.flatMap(({ isHydrophone, levels, reach }) => {
    const onset = suddenEdge(levels, earliest, Math.min(reach, limit));
    return onset ? { isHydrophone, reach: onset } : [];
  });
  const onsets = sudden.length > 0 ? sudden : driven.filter(({ reach }) => reach <= limit);
  const isAgreed = onsets.length > 1 || onsets[0]?.isHydrophone;
  if (isAgreed) return Math.min(...onsets.map(({ reach }) => reach));
  return reaches.some(({ reach }) => reach > 0) ? proven : 0;
}

/** In warm or shallow water: the seismometer moves without a rest up to this end, and the hydrophone agrees. */
function unprovenCells(side: Side, trustsSignal: boolean): number {
  const limit = cellAfter(side, 0, MAX_UNPROVEN);
  const sensors = statesOf(side, limit);
  const seismometers = sensors.filter(({ isHydrophone }) => !isHydrophone);
  const most = (cell: number, is: (state: State) => boolean) =>
    2 * seismometers.filter(({ states }) => is(states[cell]!)).length > seismometers.length;
  const isMoving = (cell: number) => most(cell, (state) => state === 'moving');
  const isUnusual = (cell: number) => most(cell, (state) => state !== 'usual');
  if (!isUnusual(0) && !isUnusual(1)) return 0;
  const unusual = reachOf(side, 0, timeOf(side, MAX_PAUSE), isUnusual);
  const moving = Array.from({ length: unusual }, (_, cell) => cell).filter(isMoving);
  const reach = (moving.at(-1) ?? -1) + 1;
  // Masses that fall on their stops at the landing are no quieter by their size.
  const landed = moving.find((cell) => side.end === 'start' && [2, 3, 4].every((ahead) => most(cell + ahead, isHeld)));
  const sudden = seismometers.flatMap(
    ({ levels }) =>
      suddenEdge(levels, 0, Math.min(reach, limit)) ?? (landed !== undefined && landed < limit ? landed + 1 : []),
  );
  if (2 * sudden.length <= seismometers.length) return 0;
  const cells = Math.ceil(median(sudden));
  if (moving.filter((cell) => cell < cells).length < 4 || (side.end === 'end' && diesAway(side, 0, cells))) return 0;

  const hydrophone = sensors.find(({ isHydrophone }) => isHydrophone)?.states.slice(0, cells);
  if (!hydrophone) return trustsSignal ? cells : 0;
  const inWater = hydrophone.findLastIndex(isDriven) + 1;
  const inAir = hydrophone.some((state, cell) => state === 'still' && isMoving(cell));
  const isAgreed = trustsSignal ? inWater > 0 || inAir : inWater > 0 && inAir;
  return !isAgreed ? 0 : side.end === 'end' && inWater > 0 ? inWater : cells;
}

/** A seismometer may be locked or switched off in the last minutes before its release. */
function beforeLocking(side: Side, release: Edge): Edge {
  if (release.cells === 0) return release;
  const limit = cellAfter(side, release.cells, MAX_PAUSE);
  const locked = statesOf(side, limit)
    .filter(({ isHydrophone }) => !isHydrophone)
    .map(({ states }) => reachOf(side, release.cells, MINUTE_US, (cell) => isHeld(states[cell])));
  return locked.length > 0 && Math.max(...locked) <= limit ? { ...release, cells: Math.min(...locked) } : release;
}

/** After landing, masses lie on their stops until the seismometer is levelled. Then all of them come free together. */
function afterLevelling(side: SeaSide, landing: Edge): Edge {
  const limit = cellAfter(side, landing.cells, MAX_WAIT);
  const tilted = Math.max(landing.cells, ...side.tilts.map((tilt) => levelledCell(tilt, landing.cells, limit)));
  if (tilted === 0) return landing;
  const sensors = statesOf(side, limit);
  const pause = timeOf(side, MAX_PAUSE);
  const secondLatest = (cells: number[], most: number) =>
    cells.filter((cell) => cell <= most).sort((a, b) => b - a)[1] ?? 0;

  const components = sensors.filter(({ isHydrophone }) => !isHydrophone);
  const freedFrom = (holds: (state: State | undefined) => boolean) =>
    components.map(({ states }) => reachOf(side, landing.cells, pause, (cell) => holds(states[cell])));
  const together = secondLatest(freedFrom(isHeld), limit);
  // A small lean puts only one horizontal on its stop. One that stays there after the others came free is at fault.
  const alone = freedFrom((state) => state === 'railed').filter(
    (cell) => cell <= cellAfter(side, landing.cells, MAX_LONE_WAIT),
  );
  const levelled = Math.max(
    tilted,
    ...(together > cellAfter(side, landing.cells, MAX_PAUSE) ? [together] : [together, ...alone]),
  );
  const settled = sensors
    .map(({ states }) => reachOf(side, levelled, pause, (cell) => states[cell] !== 'usual'))
    .filter((cell) => cell <= cellAfter(side, levelled, MAX_SETTLING));
  const signs = new Set<Sign>(landing.cells > 0 ? landing.signs : []);
  if (tilted > landing.cells) signs.add('tilt');
  return { cells: Math.max(levelled, ...settled), signs: [...signs] };
}
