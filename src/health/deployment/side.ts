import type { Level } from '../../engine/runs/levels';
import { median } from '../../model/profile';
import type { Span } from '../../model/time';

/** Away from the ends, a cell is this share of its distance from the nearer one. */
const CELL_GROWTH = 1 / 400;
/** The most cells from which a channel's usual level is taken. */
const USUAL_CELLS = 200;

export type Levels = readonly (Level | undefined)[];

/** A recording as seen from one of its ends: cell 0 lies at that end, and higher cells further in. */
export interface Side {
  end: 'start' | 'end';
  length: number;
  /** How far each cell's outer edge lies from that end, in µs. The last entry is the length. */
  depths: readonly number[];
  sensors: { isHydrophone: boolean; levels: Levels }[];
}

/** The edges of cells that are `finest` at both ends and wider between, so that a year needs only some thousands. */
export function cellEdges({ start, end }: Span, finest: number): number[] {
  const depths: number[] = [];
  for (let depth = 0; depth < (end - start) / 2; depth += Math.max(finest, depth * CELL_GROWTH)) depths.push(depth);
  return [...depths.map((depth) => start + depth), ...depths.map((depth) => end - depth).reverse()];
}

/** The cell that lies this far in. */
export function cellAt({ depths }: Side, depth: number): number {
  const next = depths.findIndex((edge) => edge > depth);
  return Math.max(0, next < 0 ? depths.length - 2 : next - 1);
}

/** The median of `measure` over the first cells from `from` on in which the channel is alive. */
export function usualOf(levels: Levels, from: number, measure: 'swing' | 'peak' = 'swing'): number {
  const alive = levels.slice(from).filter((level) => level && level.swing > 0 && level.floor < Infinity);
  const count = Math.ceil(Math.min(USUAL_CELLS, levels.length / 4, alive.length / 2));
  return median(alive.slice(0, count).map((level) => level![measure]));
}

/** The cell after the last that `holds`, going inwards from `from` for as long as no pause is longer than `pause`. */
export function reachOf({ depths }: Side, from: number, pause: number, holds: (cell: number) => boolean): number {
  let reach = from;
  for (let cell = from; cell < depths.length - 1 && depths[cell]! - depths[reach]! <= pause; cell++)
    if (holds(cell)) reach = cell + 1;
  return reach;
}

/** A coda loses at least this factor from each third of its time to the next. */
const CODA_FALL = 1.3;
const MIN_CODA_CELLS = 6;

/** Whether most sensors peak early in these cells and then die away, as after an earthquake. Handling does not. */
export function diesAway({ end, sensors }: Side, from: number, to: number): boolean {
  const dying = sensors.filter(({ levels }) => {
    const swings = levels.slice(from, to).flatMap((level) => level?.swing || []);
    if (end === 'end') swings.reverse();
    const coda = swings.slice(swings.indexOf(Math.max(...swings)));
    if (coda.length < Math.max(MIN_CODA_CELLS, swings.length / 3)) return false;
    const [early, middle, late] = [0, 1, 2].map((third) =>
      coda.slice((third * coda.length) / 3, ((third + 1) * coda.length) / 3),
    );
    const falls = (from: number[], to: number[]) => median(from) >= CODA_FALL * median(to);
    return falls(early!, middle!) && falls(middle!, late!) && Math.max(...late!) < median(early!);
  });
  return 2 * dying.length > sensors.length;
}
