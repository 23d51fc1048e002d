/** Samples taken on each side. With this window they keep a sine at 80 % of Nyquist to a few parts in 100,000. */
export const SINC_REACH = 16;
const KAISER_BETA = 9.5;
const TAPS = 2 * SINC_REACH;
/** Weights are tabled at this many places between two samples, and interpolated. */
const PHASES = 1024;

export function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

function makeWeights(): Float64Array {
  const weights = new Float64Array((PHASES + 1) * TAPS);
  for (let phase = 0; phase <= PHASES; phase++) {
    const row = new Float64Array(TAPS).map((_, tap) => {
      const x = tap - (SINC_REACH - 1) - phase / PHASES;
      if (Number.isInteger(x)) return Number(x === 0);
      return (
        ((Math.sin(Math.PI * x) / (Math.PI * x)) * besselI0(KAISER_BETA * Math.sqrt(1 - (x / SINC_REACH) ** 2))) /
        besselI0(KAISER_BETA)
      );
    });
    // Engines differ in the last bit of a sine, which this rounding hides. The sum of 1 keeps an offset as it is.
    const rounded = row.map((weight) => Math.round(weight * 2 ** 30));
    const sum = rounded.reduce((a, b) => a + b);
    weights.set(
      rounded.map((weight) => weight / sum),
      phase * TAPS,
    );
  }
  return weights;
}

let table: Float64Array | undefined;
const around = new Float64Array(TAPS);

/**
 * The band-limited signal at `fraction` of the way from sample `at` to the next. Only `values[low]` up to
 * `values[high]` belong to it; beyond them it is mirrored through its end points.
 */
export function sincAt(values: Float64Array, low: number, high: number, at: number, fraction: number): number {
  const weights = (table ??= makeWeights());
  let from = at - (SINC_REACH - 1);
  let samples = values;
  if (from < low || from + TAPS > high) {
    for (let tap = 0; tap < TAPS; tap++) around[tap] = mirrored(values, low, high - 1, from + tap);
    [samples, from] = [around, 0];
  }
  if (fraction === 0) return samples[from + SINC_REACH - 1]!;
  const phase = Math.floor(fraction * PHASES);
  let before = 0;
  let after = 0;
  for (let tap = 0, row = phase * TAPS; tap < TAPS; tap++, row++) {
    const sample = samples[from + tap]!;
    before += sample * weights[row]!;
    after += sample * weights[row + TAPS]!;
  }
  return before + (after - before) * (fraction * PHASES - phase);
}

function mirrored(values: Float64Array, first: number, last: number, at: number): number {
  if (at < first) return 2 * values[first]! - values[Math.min(last, 2 * first - at)]!;
  return at > last ? 2 * values[last]! - values[Math.max(first, 2 * last - at)]! : values[at]!;
}
