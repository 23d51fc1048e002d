import { type Noise, STEPS_PER_OCTAVE } from './noise';

/** With fewer, there is no telling which one differs. */
const MIN_CURVES = 3;
const MIN_DISTANCE_DB = 8;
/** Three standard deviations, as a multiple of the median distance. Stations of some networks differ widely. */
const SPREADS = 4.5;

export type Curve = Pick<Noise, 'periods' | 'p50'>;

/** The step of a curve that lies nearest to a period. It is beyond the curve's ends where the period is. */
export function stepAt({ periods }: Pick<Curve, 'periods'>, period: number): number {
  return Math.round(STEPS_PER_OCTAVE * Math.log2(period / periods[0]!));
}

function medianOf(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** By how many dB a curve lies above the median of all, at each of its periods. It is 0 where that is nothing unusual. */
function departures(curve: Curve, all: readonly Curve[]): number[] {
  return Array.from(curve.periods, (period, step) => {
    const levels = all.map((other) => other.p50[stepAt(other, period)] ?? NaN).filter(Number.isFinite);
    if (levels.length < MIN_CURVES) return 0;
    const usual = medianOf(levels);
    const limit = Math.max(MIN_DISTANCE_DB, SPREADS * medianOf(levels.map((level) => Math.abs(level - usual))));
    return Math.abs(curve.p50[step]! - usual) >= limit ? curve.p50[step]! - usual : 0;
  });
}

/** For each curve that stands apart from the others over an octave or more, its greatest distance in dB. */
export function oddOnes(curves: readonly Curve[]): (number | undefined)[] {
  return curves.map((curve) => {
    const apart = departures(curve, curves).filter((distance) => distance !== 0);
    return apart.length < STEPS_PER_OCTAVE ? undefined : apart.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  });
}
