import { median } from '../../model/profile';
import { HOUR_US, MINUTE_US } from '../../model/time';
import { cellAt, reachOf, type Side } from './side';

/** What an ocean-bottom logger's thermometer and tilt meters say about its way down and up. */

/** The lowest and highest reading in each cell of a side, in °C or degrees. */
export type Readings = readonly ({ low: number; high: number } | undefined)[];

/** The seafloor is steady to far less than this. */
const SETTLED_CELSIUS = 1;
/** A step from deck to water shows this much within `STEP_US`. The seasons do not. */
const MIN_STEP_CELSIUS = 2;
const STEP_US = 3 * HOUR_US;
/** A deck's daily cycle may pass through the water's temperature, but does not stay there. */
const SETTLED = { time: 3 * HOUR_US, share: 0.15 };
/** Between two readings, a frame on the ground turns by less. */
const ROCKING_DEGREES = 0.5;
const MIN_ROCKINGS = 5;
const MAX_ROCKING_PAUSE_US = 15 * MINUTE_US;
const MIN_LEVELLING_DEGREES = 1;

export interface TemperatureStep {
  /** The cells in which it differs from the site's. */
  cells: number;
  /** By how much the warmest or coldest of them is warmer. */
  celsius: number;
}

export function temperatureStep(side: Side, readings: Readings, site: number): TemperatureStep | undefined {
  const excess = (cell: number) => {
    const { low = site, high = site } = readings[cell] ?? {};
    return high - site > site - low ? high - site : low - site;
  };
  const largest = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, i) => excess(from + i)).reduce(
      (a, b) => (Math.abs(b) > Math.abs(a) ? b : a),
      0,
    );
  const pause = Math.min(SETTLED.time, SETTLED.share * side.length);
  const cells = reachOf(side, 0, pause, (cell) => Math.abs(excess(cell)) > SETTLED_CELSIUS);
  const isFast = Math.abs(largest(cellAt(side, side.depths[cells]! - STEP_US), cells)) >= MIN_STEP_CELSIUS;
  return isFast && side.depths[cells]! + pause < side.length ? { cells, celsius: largest(0, cells) } : undefined;
}

/** The cells at this end in which the frame rocks, as on a ship or in the water. One that topples turns only once. */
export function rockingCells(side: Side, tilt: Readings): number {
  let before: number | undefined;
  const rocks = tilt.map((reading) => {
    if (!reading) return false;
    const { low, high } = reading;
    const turn = Math.max(high - low, Math.abs(high - (before ?? high)));
    before = high;
    return turn >= ROCKING_DEGREES;
  });
  const cells = reachOf(side, 0, MAX_ROCKING_PAUSE_US, (cell) => rocks[cell]!);
  const count = rocks.slice(0, cells).filter(Boolean).length;
  return count >= MIN_ROCKINGS && side.depths[cells]! < side.length / 2 ? cells : 0;
}

/** The cell, before `limit`, from which a seismometer that leant since `landing` stays nearly level. */
export function levelledCell(tilt: Readings, landing: number, limit: number): number {
  const later = tilt.slice(limit).flatMap((reading) => reading?.high ?? []);
  const leaning = median(later.slice(0, Math.ceil(later.length / 2))) + MIN_LEVELLING_DEGREES;
  const level = tilt.findIndex((reading, cell) => cell >= landing && reading && !(reading.high >= leaning));
  const leant = tilt.slice(landing, level).some(Boolean);
  return leant && level > landing && level <= limit ? level : landing;
}
