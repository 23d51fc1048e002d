import { sumOf } from '../../model/collections';
import { median } from '../../model/profile';
import { LEADS, type WiringChecks } from '../../model/wiring';
import { hasOneSource, type Row, rowOf, wrapped } from './directions';
import { PAIRS } from './matrix';
import type { Survey, Window } from './survey';

/** The earth does not change, so a dipole whose factors on the coils change at one moment was moved, or a coil was. */

const MIN_COHERENCE = 0.5;
const MIN_SIDE_WINDOWS = 4;
/** Of the factors' size: a turn by 11°, or a fifth of the length. */
const MIN_CHANGE = 0.2;
const MIN_CHANGE_OVER_SCATTER = 5;
/** A machine that starts changes the factors too, but is louder on both channels. */
const NEW_SOURCE_DECIBELS = 6;

interface Point {
  window: Window;
  row: Row;
  coherence: number;
}

function middleOf(points: readonly Point[]): Row {
  return [0, 1].map((i) => median(points.map(({ row }) => row[i]!))) as Row;
}

function distance(a: Row, b: Row): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

function strays(points: readonly Point[]): number[] {
  const middle = middleOf(points);
  return points.map(({ row }) => distance(row, middle));
}

async function movedOf(survey: Survey, windows: readonly Window[], pair: (typeof PAIRS)[number]) {
  const [dipole] = pair;
  const inBand = (band: number) => windows.map(({ bands }) => bands[band]!);
  const bands = survey.telling.filter(
    (band) => median(inBand(band).map((one) => one.follows(dipole))) >= MIN_COHERENCE,
  );
  const sizes = bands.map((band) => median(inBand(band).map((one) => Math.hypot(...rowOf(one, dipole).row))));
  const weights = bands.map((band) => survey.bands[band]!.to - survey.bands[band]!.from);
  const pointOf = (window: Window): Point => {
    const matrices = bands.map((band) => window.bands[band]!);
    const mean = (values: number[]) => sumOf(values.keys(), (i) => weights[i]! * values[i]!) / sumOf(weights, Number);
    const rows = matrices.map((matrix) => rowOf(matrix, dipole).row);
    const row = [0, 1].map((coil) => mean(rows.map((one, i) => one[coil]! / sizes[i]!))) as Row;
    return { window, row, coherence: mean(matrices.map((one) => (hasOneSource(one) ? 0 : one.follows(dipole)))) };
  };
  const points = windows.map(pointOf).filter(({ coherence }) => coherence >= MIN_COHERENCE);
  const splits = [...points.keys()].slice(MIN_SIDE_WINDOWS, 1 - MIN_SIDE_WINDOWS).map((at) => {
    const sides = [points.slice(0, at), points.slice(at)] as const;
    return { sides, cost: sumOf(sides.flatMap(strays), Number) };
  });
  const [best] = splits.sort((a, b) => a.cost - b.cost);
  if (!best) return 'unseen';

  const [earlier, later] = best.sides;
  const [before, after] = [middleOf(earlier), middleOf(later)];
  const [change, size] = [distance(before, after), Math.max(Math.hypot(...before), Math.hypot(...after))];
  const stepOf = (figure: (side: Point[]) => number) => figure(later) - figure(earlier);
  // Noise in the coils lowers the factors by as much as it lowers the coherence.
  const bias = 1.5 * Math.abs(stepOf((side) => Math.log(median(side.map(({ coherence }) => coherence)))));
  const factor = Math.hypot(...after) / Math.hypot(...before);
  const degrees = wrapped(((Math.atan2(...before) - Math.atan2(...after)) * 180) / Math.PI);
  const levels = pair.map((channel) =>
    stepOf((side) =>
      survey.levelOf(
        side.map(({ window }) => window),
        channel,
      ),
    ),
  );
  const scatter = Math.max(...best.sides.map((side) => median(strays(side))));
  if (change < (MIN_CHANGE + bias) * size || change < MIN_CHANGE_OVER_SCATTER * scatter) return undefined;
  const isLouder = (sign: number) =>
    levels.every((level) => sign * level >= NEW_SOURCE_DECIBELS / 2) &&
    levels.some((level) => sign * level >= NEW_SOURCE_DECIBELS);
  if ((isLouder(1) || isLouder(-1)) && Math.abs(degrees) < 150) return undefined;

  const isAfter = (window: Window) => distance(pointOf(window).row, after) < distance(pointOf(window).row, before);
  const at = await survey.edge(later[0]!.window, earlier.at(-1)!.window, isAfter);
  return { dipole: LEADS[dipole]!, at, degrees, factor, change: change / size };
}

/** A coil that turns changes both dipoles' factors, and the one that follows it most. */
export async function findMoved(
  survey: Survey,
  windows: readonly Window[],
): Promise<Pick<WiringChecks, 'moved' | 'seeksMoves'>> {
  const both = [await movedOf(survey, windows, PAIRS[0]), await movedOf(survey, windows, PAIRS[1])];
  const all = both.filter((one) => typeof one === 'object');
  const largest = Math.max(...all.map(({ change }) => change));
  const moved = all.flatMap(({ change, ...one }) => (change >= 0.7 * largest ? one : []));
  return { moved, seeksMoves: !both.includes('unseen') };
}
