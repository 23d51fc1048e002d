import { roundStep } from '../../model/steps';

/** The share of values at each end that may be outliers. */
const TAIL_SHARE = 0.01;
/** Fewer distinct values than this lie evenly spaced by chance. */
const MIN_LEVELS = 8;
/** How far from a whole number of steps a value may lie, as single precision puts it. */
const STEP_SLACK = 0.1;
/** Differences of larger numbers overflow. */
const LARGEST = 1e300;

/** What a first pass learns of a channel's finite values. */
export interface Survey {
  /** Some of them, drawn at random, in rising order. */
  sorted: Float64Array;
  min: number;
  max: number;
  /** What one count is worth, if all are stored as whole numbers. */
  step?: number;
}

/** All values, but for the few that lie further from the rest than the rest are wide. */
function bulkOf({ sorted, min, max }: Survey): [number, number] {
  const tail = Math.floor(sorted.length * TAIL_SHARE);
  const [low, high] = [sorted[tail]!, sorted.at(-1 - tail)!];
  const reach = high - low;
  if (reach === 0) return [min, max];
  const within = sorted.filter((value) => value >= low - reach && value <= high + reach);
  // The values that were drawn seldom hold the very ends of the bulk.
  const [from, to] = [Math.max(min, within[0]! - reach / 4), Math.min(max, within.at(-1)! + reach / 4)];
  return [min >= low - reach ? min : from, max <= high + reach ? max : to];
}

/** The step between values that are evenly spaced, as those are that a calibration makes of counts. */
function spacingOf(sorted: Float64Array): number | undefined {
  const gaps = Array.from(sorted.subarray(1), (value, i) => value - sorted[i]!).filter((gap) => gap > 0);
  if (gaps.length + 1 < MIN_LEVELS) return undefined;
  const least = gaps.reduce((a, b) => Math.min(a, b));
  const single = gaps.filter((gap) => gap < (1 + 2 * STEP_SLACK) * least);
  // Values that are few and far between say nothing of a step.
  if (single.length < gaps.length / 2) return undefined;
  const step = single.reduce((a, b) => a + b) / single.length;
  return gaps.every((gap) => gap > 10 * step || Math.abs(gap / step - Math.round(gap / step)) < STEP_SLACK)
    ? step
    : undefined;
}

/**
 * The edges of at most `most` equal bins. Where values come in steps, each bin holds as many steps as the next, and its
 * edges lie between them: otherwise smooth data would show as a comb.
 */
export function edgesFor(surveys: readonly Survey[], most: number): Float64Array {
  const bulks = surveys.flatMap(bulkOf).map((value) => Math.max(-LARGEST, Math.min(LARGEST, value)));
  const [low, high] = [Math.min(...bulks), Math.max(...bulks)];
  const least = Math.max((high - low) / Math.max(1, most - 2), Math.max(-low, high) * 2 ** -48);
  const stepped = surveys.map(({ sorted, step }) => ({
    origin: sorted[sorted.length >> 1]!,
    step: step && step * most > high - low ? step : (spacingOf(sorted) ?? step ?? 0),
  }));
  const { origin, step } = stepped.reduce((a, b) => (b.step > a.step ? b : a));

  let width: number;
  let first: number;
  if (step > least / 1e6 && Math.abs(origin) <= LARGEST) {
    width = step * (step * most > high - low && step > Math.max(-low, high) * 2 ** -48 ? 1 : Math.ceil(least / step));
    // Counted from the step nearest to 0, bins stay in place while the data moves.
    const anchor = origin - Math.round(origin / step) * step - step / 2;
    first = anchor + Math.floor((low - anchor) / width) * width;
  } else if (high > low) {
    width = roundStep(Math.max(least, 1 / LARGEST));
    first = Math.floor(low / width) * width;
  } else {
    width = Math.abs(low) / 50 || 1;
    first = low - width / 2;
  }
  if (first > low) first -= width;
  const edges = [first];
  while (edges.at(-1)! <= high) edges.push(first + edges.length * width);
  return Float64Array.from(edges.length > most + 1 ? evenEdges(first, edges.at(-1)!, most) : edges);
}

/** For very few bins, which leave no room for round edges. */
function evenEdges(from: number, to: number, bins: number): number[] {
  return Array.from({ length: bins + 1 }, (_, i) => (i === bins ? to : from + (i * (to - from)) / bins));
}
