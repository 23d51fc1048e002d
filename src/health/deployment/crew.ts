import { median } from '../../model/profile';
import { HOUR_US, MINUTE_US, SECOND_US } from '../../model/time';
import { cellAt, diesAway, reachOf, type Side, usualOf } from './side';

/** On land and on a buoy only the signal shows the crew, so little is left out, and only where all channels agree. */

export const CREW_CELL_US = 5 * SECOND_US;
/** Setting up takes longer than switching off, and a fault is likelier to come at the end. */
const MAX_VISIT = { start: { time: HOUR_US, share: 0.15 }, end: { time: 30 * MINUTE_US, share: 0.09 } };
/** Steps and knocks are at least this many times the usual peaks. */
const LOUD_FACTOR = 8;
/** A sensor that is unplugged, locked or in air is this many times quieter. */
const OFF_FACTOR = 10;
/** People stand still for no longer. */
const MAX_PAUSE_US = 3 * MINUTE_US;
const MIN_LOUD_CELLS = 5;
/** So many bursts at even intervals are shots, or a machine. */
const MIN_SHOTS = 4;

/** How many cells at this end the crew disturbed. */
export function crewCells(side: Side): number {
  const { time, share } = MAX_VISIT[side.end];
  const limit = cellAt(side, Math.min(time, share * side.length));
  const live = side.sensors
    .map(({ levels }) => ({ levels, usual: usualOf(levels, limit, 'peak') }))
    .filter(({ usual }) => usual > 0);
  if (live.length === 0) return 0;

  type Live = (typeof live)[number];
  const isLoud = ({ levels, usual }: Live, cell: number) => (levels[cell]?.peak ?? 0) >= LOUD_FACTOR * usual;
  const isOff = ({ levels, usual }: Live, cell: number) => (levels[cell]?.peak ?? usual) <= usual / OFF_FACTOR;
  const most = (is: typeof isLoud, cell: number) => 2 * live.filter((one) => is(one, cell)).length >= live.length;
  const reach = reachOf(side, 0, MAX_PAUSE_US, (cell) => most(isLoud, cell) || most(isOff, cell));
  if (reach > limit) return 0;

  const loud = Array.from({ length: reach }, (_, cell) => cell).filter((cell) => most(isLoud, cell));
  const [first = 0, last = 0] = [loud[0], loud.at(-1)];
  // A sensor that falls silent or rails at the end, with nobody heard before, has failed.
  const hears = ({ levels, usual }: Live) => {
    const rangeIn = (cell: number) => (levels[cell] ? levels[cell].max - levels[cell].min : 0);
    return loud.filter((cell) => rangeIn(cell) >= LOUD_FACTOR * usual).length >= MIN_LOUD_CELLS;
  };
  if (!live.every(hears) || isRegular(side, loud)) return 0;
  // At the start, a crew that walks away dies away too, but has no calm before it.
  const setsIn = side.end === 'end' || first > 0;
  const coda = side.end === 'end' ? 0 : first;
  return setsIn && diesAway(side, coda, last + 1) ? 0 : last + 1;
}

function isRegular({ depths }: Side, loud: readonly number[]): boolean {
  const onsets = loud.filter((cell, i) => cell > 0 && loud[i - 1] !== cell - 1).map((cell) => depths[cell]!);
  const intervals = onsets.slice(1).map((onset, i) => onset - onsets[i]!);
  // Onsets are known only to a cell, or to a bin of the summary.
  const slack = Math.max(2.5 * CREW_CELL_US, 0.4 * median(intervals));
  return onsets.length >= MIN_SHOTS && Math.max(...intervals) - Math.min(...intervals) <= slack;
}
