import type { Complex, Domain, Stage, StageFilter } from './response';
import { tableLookup } from './responseTable';

/** A complex number for each frequency. */
export interface ComplexCurve {
  real: Float64Array;
  imaginary: Float64Array;
}

type Filter<Kind> = Extract<StageFilter, { kind: Kind }>;

const TWO_PI = 2 * Math.PI;
/** Grid points for each ripple of a FIR's curve. Cubics through them err by under 1e-7 of its pass band. */
const POINTS_PER_RIPPLE = 48;

export function flatCurve(length: number, value: number): ComplexCurve {
  return { real: new Float64Array(length).fill(value), imaginary: new Float64Array(length) };
}

function multiplyAt({ real, imaginary }: ComplexCurve, k: number, re: number, im: number): void {
  const before = real[k]!;
  real[k] = before * re - imaginary[k]! * im;
  imaginary[k] = before * im + imaginary[k]! * re;
}

function divideAt(curve: ComplexCurve, k: number, re: number, im: number): void {
  const power = re * re + im * im;
  multiplyAt(curve, k, re / power, -im / power);
}

/** `s` or `z` at each frequency. */
function variableOf(domain: Domain, hz: Float64Array, intervalS: number): ComplexCurve {
  if (domain !== 'digital')
    return { real: new Float64Array(hz.length), imaginary: domain === 'Hz' ? hz : hz.map((f) => TWO_PI * f) };
  return {
    real: hz.map((f) => Math.cos(TWO_PI * f * intervalS)),
    imaginary: hz.map((f) => Math.sin(TWO_PI * f * intervalS)),
  };
}

function applyRoots(curve: ComplexCurve, { real, imaginary }: ComplexCurve, zeros: Complex[], poles: Complex[]): void {
  for (const [re, im] of zeros)
    for (let k = 0; k < real.length; k++) multiplyAt(curve, k, real[k]! - re, imaginary[k]! - im);
  for (const [re, im] of poles)
    for (let k = 0; k < real.length; k++) divideAt(curve, k, real[k]! - re, imaginary[k]! - im);
}

/** The sum of `coefficients[n] × variableⁿ`, by Horner's rule. */
function powerSeries(coefficients: readonly number[], { real, imaginary }: ComplexCurve): ComplexCurve {
  const sum = flatCurve(real.length, 0);
  for (const coefficient of coefficients.toReversed())
    for (let k = 0; k < real.length; k++) {
      multiplyAt(sum, k, real[k]!, imaginary[k]!);
      sum.real[k]! += coefficient;
    }
  return sum;
}

function applyRatio(curve: ComplexCurve, filter: Filter<'coefficients'>, hz: Float64Array, intervalS: number): void {
  // Digital coefficients go with powers of 1/z.
  const variable = variableOf(filter.domain, hz, -intervalS);
  for (const [coefficients, apply] of [
    [filter.numerator, multiplyAt],
    [filter.denominator, divideAt],
  ] as const) {
    if (coefficients.length === 0) continue;
    const { real, imaginary } = powerSeries(coefficients, variable);
    for (let k = 0; k < hz.length; k++) apply(curve, k, real[k]!, imaginary[k]!);
  }
}

/** All the taps of a stage that is a FIR, however it is stored. */
export function tapsOf(filter: StageFilter | undefined): number[] | undefined {
  if (filter?.kind === 'coefficients')
    return filter.domain === 'digital' && filter.denominator.length === 0 ? filter.numerator : undefined;
  if (filter?.kind !== 'fir') return undefined;
  const { symmetry, taps } = filter;
  return symmetry === 'none' ? taps : taps.concat(taps.toReversed().slice(symmetry === 'odd' ? 1 : 0));
}

function isSymmetric(taps: readonly number[]): boolean {
  return taps.every((tap, n) => tap === taps[taps.length - 1 - n]);
}

function firCurve(taps: readonly number[], hz: Float64Array, intervalS: number, advanceS: number): ComplexCurve {
  const curve = powerSeries(taps, variableOf('digital', hz, -intervalS));
  hz.forEach((f, k) => multiplyAt(curve, k, Math.cos(TWO_PI * f * advanceS), Math.sin(TWO_PI * f * advanceS)));
  return curve;
}

/** A FIR's curve is smooth, so many frequencies are served from a grid. Loggers take out a symmetric one's delay. */
function applyFir(curve: ComplexCurve, taps: readonly number[], hz: Float64Array, intervalS: number, shiftS: number) {
  const lengthS = (taps.length - 1) * intervalS;
  const advanceS = isSymmetric(taps) ? lengthS / 2 : shiftS;
  const stepHz = 1 / (POINTS_PER_RIPPLE * 2 * Math.max(Math.abs(advanceS), Math.abs(lengthS - advanceS), intervalS));
  const points = Math.floor(hz.reduce((a, b) => Math.max(a, b), 0) / stepHz) + 4;
  if (!(2 * points < hz.length)) {
    const { real, imaginary } = firCurve(taps, hz, intervalS, advanceS);
    for (let k = 0; k < hz.length; k++) multiplyAt(curve, k, real[k]!, imaginary[k]!);
    return;
  }
  const grid = Float64Array.from({ length: points }, (_, i) => (i - 1) * stepHz);
  const { real, imaginary } = firCurve(taps, grid, intervalS, advanceS);
  for (let k = 0; k < hz.length; k++) {
    const i = Math.floor(hz[k]! / stepHz);
    const share = hz[k]! / stepHz - i;
    multiplyAt(curve, k, cubic(real, i, share), cubic(imaginary, i, share));
  }
}

/** The cubic through four values from `i` on, at the share `t` of the way from the second to the third. */
function cubic(values: Float64Array, i: number, t: number): number {
  const outer = (t * (t - 1) * ((t + 1) * values[i + 3]! - (t - 2) * values[i]!)) / 6;
  return outer + ((t + 1) * (t - 2) * ((t - 1) * values[i + 1]! - t * values[i + 2]!)) / 2;
}

function applyTable(curve: ComplexCurve, table: Filter<'table'>, hz: Float64Array): void {
  const lookUp = tableLookup(table);
  hz.forEach((f, k) => {
    const [gain, degrees] = lookUp(f);
    multiplyAt(curve, k, gain * Math.cos((degrees * Math.PI) / 180), gain * Math.sin((degrees * Math.PI) / 180));
  });
}

/** Multiplies a curve by a stage's filter, without its gain or normalisation. */
export function applyFilter(curve: ComplexCurve, { filter, decimation }: Stage, hz: Float64Array): void {
  const intervalS = decimation?.inputHz ? 1 / decimation.inputHz : NaN;
  const taps = tapsOf(filter);
  if (taps) {
    // A single tap needs no rate.
    if (taps.length > 0) applyFir(curve, taps, hz, taps.length > 1 ? intervalS : 1, decimation?.correctionS ?? 0);
  } else if (filter?.kind === 'poles')
    applyRoots(curve, variableOf(filter.domain, hz, intervalS), filter.zeros, filter.poles);
  else if (filter?.kind === 'coefficients') applyRatio(curve, filter, hz, intervalS);
  else if (filter?.kind === 'table') applyTable(curve, filter, hz);
  else if (filter?.kind === 'polynomial') curve.real.fill(NaN);
}
