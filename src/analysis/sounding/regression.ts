import { conjugate, minus, over, plus, power, scaled, times } from '../../model/complex';
import type { Complex } from '../../model/response';
import { type BandRows, crossOf, HX, HY, OBSERVATIONS, POWERS, weightedSum } from './rows';

/** Residuals are measured against this quantile of theirs. It is below the median, so that half the time may be bad. */
const SCALE_QUANTILE = 0.35;
const SCALE_SAMPLES = 200;
/** In units of that scale: where weights start to fall, and where the last ones reach zero. */
const [FULL_WEIGHT, NO_WEIGHT] = [2, 4.5];
/** A row whose magnetic power is more than this many times the usual cannot steer the first fits. */
const MAX_LEVERAGE = 8;
const [HUBER_ROUNDS, FINAL_ROUNDS] = [3, 2];
/** With this many rows, their scatter and the size of their residuals have an equal say in the error. */
const FEW_ROWS = 12;
/** Overlapping segments share some noise, and weights that follow the residuals hide some. Found by simulation. */
const VARIANCE_ALLOWANCE = 1.15;

export type Pair = [Complex, Complex];

/** What multiplies Hx and Hy to give one channel. */
export interface Fit {
  z: Pair;
  weights: Float64Array;
  /** The weighted sum of the rows. */
  total: Float64Array;
}

/** The variances of a pair's two complex numbers, and the real part of their covariance. */
export type Covariance = [first: number, second: number, both: number];

function dot([a, b]: Pair, [c, d]: Pair): Complex {
  return plus(times(a, c), times(b, d));
}

/** The columns of the inverse of ⟨input reference*⟩. Each of a pair of channels is named by the first. */
function inverseOf(total: Float64Array, channels: number, input: number, reference: number): [Pair, Pair] {
  const cross = (i: number, r: number) => crossOf(total, channels, input + i, reference + r);
  const determinant = minus(times(cross(0, 0), cross(1, 1)), times(cross(0, 1), cross(1, 0)));
  const part = (i: number, r: number, sign: number) => scaled(over(cross(i, r), determinant), sign);
  return [
    [part(1, 1, 1), part(1, 0, -1)],
    [part(0, 1, -1), part(0, 0, 1)],
  ];
}

/** What multiplies the pair of channels from `input` on to give `output`. */
export function solve(total: Float64Array, channels: number, output: number, input: number, reference: number): Pair {
  const crosses: Pair = [crossOf(total, channels, output, reference), crossOf(total, channels, output, reference + 1)];
  const [first, second] = inverseOf(total, channels, input, reference);
  return [dot(crosses, first), dot(crosses, second)];
}

/** The share of a channel's power that the pair of channels from `input` on explains. */
export function multipleCoherence(total: Float64Array, channels: number, output: number, input: number): number {
  const crosses: Pair = [crossOf(total, channels, input, output), crossOf(total, channels, input + 1, output)];
  const explained = dot(solve(total, channels, output, input, input), crosses)[0];
  return Math.max(0, Math.min(1, explained / crossOf(total, channels, output, output)[0]));
}

export function coherence(total: Float64Array, channels: number, a: number, b: number): number {
  const own = (channel: number) => crossOf(total, channels, channel, channel)[0];
  return power(crossOf(total, channels, a, b)) / (own(a) * own(b));
}

/** Gives the power of `output − z·H` in a band's sums, which is linear in them. */
export function residualOf(channels: number, output: number, z: Pair): (sums: Float64Array, at: number) => number {
  const terms: [number, Complex][] = [
    [output, [-1, 0]],
    [HX, z[0]],
    [HY, z[1]],
  ];
  const [places, factors] = [[] as number[], [] as number[]];
  for (const [a, first] of terms)
    for (const [b, second] of terms) {
      const [real, imaginary] = times(first, conjugate(second));
      places.push(POWERS + a * channels + b);
      factors.push(a === b ? real : a > b ? 2 * real : 2 * imaginary);
    }
  return (sums, at) => {
    let sum = 0;
    for (let i = 0; i < places.length; i++) sum += factors[i]! * sums[at + places[i]!]!;
    return Math.max(0, sum);
  };
}

/** Each row's value for one observation, over the usual one. Rows without any, as of a flat channel, get Infinity. */
function relativeSizes({ rows, at }: BandRows, valueOf: (sums: Float64Array, at: number) => number): Float64Array {
  const sizes = new Float64Array(rows.length);
  const some: number[] = [];
  const every = Math.ceil(rows.length / SCALE_SAMPLES);
  for (let i = 0; i < rows.length; i++) {
    const { sums } = rows[i]!;
    sizes[i] = valueOf(sums, at) / sums[at + OBSERVATIONS]!;
    if (i % every === 0 && sizes[i]! > 0) some.push(sizes[i]!);
  }
  const usual = Float64Array.from(some).sort()[Math.floor(SCALE_QUANTILE * some.length)];
  for (let i = 0; i < rows.length; i++) sizes[i] = usual ? (sizes[i]! >= 0 ? sizes[i]! / usual : Infinity) : 1;
  return sizes;
}

/**
 * Fits a channel to Hx and Hy, with Huber's weights and then with weights that fall to zero (Egbert and Booker, 1986).
 * `reference` is the first of the two reference channels.
 */
export function robustFit(band: BandRows, output: number, reference: number): Fit {
  const { channels, rows } = band;
  const [hx, hy, own] = [HX, HY, output].map((channel) => POWERS + channel * (channels + 1)) as [
    number,
    number,
    number,
  ];
  const [north, east] = [hx, hy].map((place) => relativeSizes(band, (sums, at) => sums[at + place]!));
  const leverage = north!.map((size, i) => Math.min(1, MAX_LEVERAGE / Math.max(size, east![i]!)));
  // A channel that lies flat, as on its rail, would fit an impedance of zero perfectly.
  for (const [i, { sums }] of rows.entries())
    if (!(sums[band.at + own]! > 0 && sums[band.at + hx]! > 0 && sums[band.at + hy]! > 0)) leverage[i] = 0;
  const weights = leverage.map((weight) => weight * weight);
  for (let round = 0; ; round++) {
    const total = weightedSum(band, weights);
    const z = solve(total, channels, output, HX, reference);
    if (round === HUBER_ROUNDS + FINAL_ROUNDS || !Number.isFinite(power(z[0]) + power(z[1])))
      return { z, weights, total };
    const residual = residualOf(channels, output, z);
    const sizes = relativeSizes(band, (sums, at) => (sums[at + own]! > 0 ? residual(sums, at) : NaN));
    for (let i = 0; i < weights.length; i++) {
      const size = Math.sqrt(sizes[i]!);
      const excess = Math.max(0, Math.min(1, (size - FULL_WEIGHT) / (NO_WEIGHT - FULL_WEIGHT)));
      if (round < HUBER_ROUNDS) weights[i] = leverage[i]! * Math.min(1, FULL_WEIGHT / size);
      else weights[i] = leverage[i]! > 0 ? (1 - excess * excess) ** 2 : 0;
    }
  }
}

/**
 * The scatter of the rows gives errors that hold for noise that comes and goes, but it takes many rows. With few, the
 * size of the residuals tells more.
 */
export function covarianceOf(band: BandRows, output: number, reference: number, fit: Fit): Covariance {
  const { rows, channels, at } = band;
  const { z, weights, total } = fit;
  const [first, second] = inverseOf(total, channels, HX, reference);
  const scatter: Covariance = [0, 0, 0];
  let used = 0;
  for (const [i, { sums }] of rows.entries()) {
    const weight = weights[i]!;
    if (!(weight > 0)) continue;
    const cross = (a: number, r: number) => crossOf(sums, channels, a, r, at);
    const misfit = (r: number) => minus(cross(output, r), dot(z, [cross(HX, r), cross(HY, r)]));
    const misfits: Pair = [misfit(reference), misfit(reference + 1)];
    const [x, y] = [dot(misfits, first), dot(misfits, second)];
    scatter[0] += weight * weight * power(x);
    scatter[1] += weight * weight * power(y);
    scatter[2] += weight * weight * (x[0] * y[0] + x[1] * y[1]);
    used += weight;
  }
  const noise = residualOf(channels, output, z)(total, 0) / Math.max(0, total[OBSERVATIONS]! - 2);
  const references = (r: number, s: number) => crossOf(total, channels, reference + s, reference + r);
  const spreadOf = (a: Pair, b: Pair) => {
    const weighed = (r: number) => dot([references(r, 0), references(r, 1)], [conjugate(b[0]), conjugate(b[1])]);
    return noise * dot(a, [weighed(0), weighed(1)])[0];
  };
  const bySize = [spreadOf(first, first), spreadOf(second, second), spreadOf(first, second)];
  const trust = used / (used + FEW_ROWS);
  const freedom = used / Math.max(1, used - 1.5);
  return scatter.map((sum, i) => VARIANCE_ALLOWANCE * (trust * freedom * sum + (1 - trust) * bySize[i]!)) as Covariance;
}
