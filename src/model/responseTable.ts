import type { StageFilter } from './response';

type Table = Extract<StageFilter, { kind: 'table' }>;

/** Each sweep halves the error, at least. */
const SPLINE_SWEEPS = 30;

/** The same angle, from −180 up to 180. */
export function wrapDegrees(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

function isEvenlySpaced(hz: readonly number[]): boolean {
  const step = (hz.at(-1)! - hz[0]!) / (hz.length - 1);
  return hz.length >= 4 && hz.every((f, i) => i === 0 || Math.abs((f - hz[i - 1]!) / step - 1) < 0.1);
}

/** A cubic spline, as a function of a row and the share of the way to the next. */
function spline(x: readonly number[], y: readonly number[]): (row: number, share: number) => number {
  const last = x.length - 1;
  const bends = new Float64Array(x.length);
  const step = (i: number) => x[i + 1]! - x[i]!;
  const turn = (i: number) => 6 * ((y[i + 1]! - y[i]!) / step(i) - (y[i]! - y[i - 1]!) / step(i - 1));
  for (let sweep = 0; sweep < SPLINE_SWEEPS; sweep++) {
    for (let i = 1; i < last; i++)
      bends[i] = (turn(i) - step(i - 1) * bends[i - 1]! - step(i) * bends[i + 1]!) / (2 * (step(i - 1) + step(i)));
    // The two pieces at each end are one cubic.
    bends[0] = 2 * bends[1]! - bends[2]!;
    bends[last] = 2 * bends[last - 1]! - bends[last - 2]!;
  }
  return (i, t) =>
    y[i]! +
    t * (y[i + 1]! - y[i]!) -
    (step(i) ** 2 * t * (1 - t) * ((2 - t) * bends[i]! + (1 + t) * bends[i + 1]!)) / 6;
}

/**
 * Evenly spaced rows are joined by splines, as in ObsPy. Others are joined by power laws, which responses are close to.
 * Nothing is known beyond a table's ends, which gives NaN.
 */
export function tableLookup({ hz, gain, degrees }: Table): (frequency: number) => [gain: number, degrees: number] {
  const turned = [...degrees];
  for (let i = 1; i < turned.length; i++) turned[i] = turned[i - 1]! + wrapDegrees(degrees[i]! - degrees[i - 1]!);
  const splines = isEvenlySpaced(hz) && { gain: spline(hz, gain), degrees: spline(hz, turned) };
  return (f) => {
    if (!(f >= hz[0]! && f <= hz.at(-1)!)) return [NaN, NaN];
    let [low, high] = [0, hz.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (hz[middle]! <= f) low = middle;
      else high = middle;
    }
    const between = (values: number[], share: number) => values[low]! + share * (values[high]! - values[low]!);
    const linear = (f - hz[low]!) / (hz[high]! - hz[low]!) || 0;
    if (splines) return [splines.gain(low, linear), splines.degrees(low, linear)];
    if (!(hz[low]! > 0 && gain[low]! > 0 && gain[high]! > 0)) return [between(gain, linear), between(turned, linear)];
    const share = Math.log(f / hz[low]!) / Math.log(hz[high]! / hz[low]!) || 0;
    return [gain[low]! * (gain[high]! / gain[low]!) ** share, between(turned, share)];
  };
}
