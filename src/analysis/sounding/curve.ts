import { groupBy, sumOf } from '../../model/collections';
import { plus, scaled } from '../../model/complex';
import type { Complex } from '../../model/response';
import type { Coherences, Impedance, SoundingCurve, Transfer } from '../../model/sounding';
import { isGood } from '../../model/soundingReach';
import { type Begun, referenceOf } from './passes';
import { referenceAt } from './reduce';
import { coherence, covarianceOf, multipleCoherence, robustFit } from './regression';
import { type BandRows, bandSize, EX, EY, HX, HY, HZ, OBSERVATIONS, type Row, weightedSum } from './rows';
import type { Sensor } from './sensors';
import { type Band, MIN_SEGMENTS, type Stage } from './stages';

const DEGREES = 180 / Math.PI;
const MIN_OBSERVATIONS = 5;

/** The rows that one stage of a pass has so far. */
export interface StageRows {
  pass: Begun;
  stage: Stage;
  rows: Row[];
}

interface Candidate extends BandRows {
  pass: Begun;
  band: Band;
  observations: number;
}

interface Value {
  z: Complex;
  /** Of the complex number, which is twice that of each part. */
  variance: number;
}

type Matrix = [[number, number], [number, number]];

export function bandsOf({ pass, stage, rows }: StageRows): Candidate[] {
  const channels = pass.sources.length;
  return stage.bands.map((band, i) => {
    const at = i * bandSize(channels);
    return { pass, band, rows, channels, at, observations: sumOf(rows, ({ sums }) => sums[at + OBSERVATIONS]!) };
  });
}

/** Each row gives what one of two sensors measures of north and east. They need not be at right angles. */
function directionsOf(sensors: readonly Sensor[], first: number): Matrix {
  // Rounding keeps a dead sensor's noise out of its partner when they point north and east.
  const part = (value: number) => Number(value.toFixed(12));
  const direction = ({ use }: Sensor) => [Math.cos, Math.sin].map((of) => part(of(use.azimuth / DEGREES)));
  return [direction(sensors[first]!), direction(sensors[first + 1]!)] as Matrix;
}

function inverse([[a, b], [c, d]]: Matrix): Matrix {
  const determinant = a * d - b * c;
  return [
    [d / determinant, -b / determinant],
    [-c / determinant, a / determinant],
  ];
}

/** A channel's transfer functions from the magnetic field to the north and to the east. */
function fitted(candidate: Candidate, output: number, reference: number) {
  const fit = robustFit(candidate, output, reference);
  const [first, second, both] = covarianceOf(candidate, output, reference, fit);
  const [one, other] = directionsOf(candidate.pass.sensors, HX);
  const values = [0, 1].map((axis): Value => {
    const [a, b] = [one[axis]!, other[axis]!];
    const z = plus(scaled(fit.z[0], a), scaled(fit.z[1], b));
    return { z, variance: a * a * first + b * b * second + 2 * a * b * both };
  });
  return { ...fit, values };
}

function pointOf(candidate: Candidate, referenced: boolean) {
  const { pass, band, channels } = candidate;
  const { sensors } = pass;
  const reference = referenced ? referenceOf(pass).channel : HX;
  const [ex, ey] = [fitted(candidate, EX, reference), fitted(candidate, EY, reference)];
  const toAxes = inverse(directionsOf(sensors, EX));
  const element = (row: 0 | 1, column: number) =>
    [ex, ey].reduce<Value>(
      (sum, { values }, dipole) => {
        const [share, { z, variance }] = [toAxes[row][dipole]!, values[column]!];
        return share === 0 ? sum : { z: plus(sum.z, scaled(z, share)), variance: sum.variance + share ** 2 * variance };
      },
      { z: [0, 0], variance: 0 },
    );
  const common = ex.weights.map((weight, i) => Math.min(weight, ey.weights[i]!));
  const both = weightedSum(candidate, common);
  const ofRemote = (coil: number) => (referenced ? multipleCoherence(both, channels, coil, reference) : NaN);
  const coherences: Record<keyof Coherences, number> = {
    ex: multipleCoherence(ex.total, channels, EX, HX),
    ey: multipleCoherence(ey.total, channels, EY, HX),
    hx: multipleCoherence(both, channels, HX, EX),
    hy: multipleCoherence(both, channels, HY, EX),
    exHy: coherence(ex.total, channels, EX, HY),
    eyHx: coherence(ey.total, channels, EY, HX),
    exEy: coherence(both, channels, EX, EY),
    hxHy: coherence(both, channels, HX, HY),
    remoteHx: ofRemote(HX),
    remoteHy: ofRemote(HY),
  };
  const horizontal = sensors.slice(0, HZ);
  const hasTipper = sensors.length > HZ && sensors.slice(HX).every(({ use }) => use.by !== 'none');
  return {
    period: 1 / band.hz,
    rate: pass.sources[0]!.rate,
    observations: Math.max(ex.total[OBSERVATIONS]!, ey.total[OBSERVATIONS]!),
    referenced,
    levelKnown: horizontal.every(({ use }) => use.by !== 'none'),
    phaseKnown: horizontal.every(({ safeHz }) => !safeHz || (band.hz >= safeHz[0] && band.hz <= safeHz[1])),
    xx: element(0, 0),
    xy: element(0, 1),
    yx: element(1, 0),
    yy: element(1, 1),
    tipper: hasTipper ? fitted(candidate, HZ, reference).values : undefined,
    coherences,
  };
}

type Point = ReturnType<typeof pointOf>;

function transferOf(values: readonly (Value | undefined)[]): Transfer {
  return {
    real: values.map((value) => value?.z[0] ?? NaN),
    imaginary: values.map((value) => value?.z[1] ?? NaN),
    error: values.map((value) => Math.sqrt((value?.variance ?? NaN) / 2)),
  };
}

function impedanceOf(points: readonly Point[], valueOf: (point: Point) => Value): Impedance {
  const transfer = transferOf(points.map(valueOf));
  const { real, imaginary, error } = transfer;
  const sizes = real.map((part, i) => Math.hypot(part, imaginary[i]!));
  const rho = points.map(({ period, levelKnown }, i) => (levelKnown ? 0.2 * period * sizes[i]! ** 2 : NaN));
  const ifSafe = (of: (i: number) => number) => points.map(({ phaseKnown }, i) => (phaseKnown ? of(i) * DEGREES : NaN));
  return {
    ...transfer,
    rho,
    rhoError: rho.map((value, i) => (2 * value * error[i]!) / sizes[i]!),
    phase: ifSafe((i) => Math.atan2(imaginary[i]!, real[i]!)),
    phaseError: ifSafe((i) => Math.min(Math.PI, error[i]! / sizes[i]!)),
  };
}

/** Joins all rates: each band comes from the one stage that has most to say on it, with a remote if `referenced`. */
export function curveOf(stages: readonly StageRows[], referenced: boolean): SoundingCurve {
  const candidates = stages
    .flatMap(bandsOf)
    .filter(({ rows, observations }) => rows.length >= MIN_SEGMENTS && observations >= MIN_OBSERVATIONS);
  const usesRemote = ({ pass, band }: Candidate) => referenced && referenceAt(referenceOf(pass), band.hz) !== HX;
  const worth = ({ observations, band }: Candidate) => observations * (band.spare ? 0.5 : 1);
  const points = Array.from(groupBy(candidates, ({ band }) => band.index).values(), (rivals) => {
    const [best] = rivals.sort((a, b) => Number(usesRemote(b)) - Number(usesRemote(a)) || worth(b) - worth(a));
    return pointOf(best!, usesRemote(best!));
  }).sort((a, b) => a.period - b.period);
  const each = <Item>(of: (point: Point) => Item) => points.map(of);
  const names = ['ex', 'ey', 'hx', 'hy', 'exHy', 'eyHx', 'exEy', 'hxHy', 'remoteHx', 'remoteHy'] as const;
  const coherences = names.map((name) => [name, each((point) => point.coherences[name])]);
  const tipperOf = (axis: number) => transferOf(each(({ tipper }) => tipper?.[axis]));
  const curve = {
    periods: each(({ period }) => period),
    rates: each(({ rate }) => rate),
    observations: each(({ observations }) => Math.round(observations)),
    referenced: each((point) => point.referenced),
    xy: impedanceOf(points, ({ xy }) => xy),
    yx: impedanceOf(points, ({ yx }) => yx),
    xx: impedanceOf(points, ({ xx }) => xx),
    yy: impedanceOf(points, ({ yy }) => yy),
    tipper: points.some(({ tipper }) => tipper) ? { x: tipperOf(0), y: tipperOf(1) } : undefined,
    coherence: Object.fromEntries(coherences) as Record<keyof Coherences, number[]>,
  };
  return { ...curve, good: points.map((_, i) => isGood(curve, i)) };
}
