/** A third of an octave, from a band's middle to its edge. */
const REACH = 2 ** (1 / 6);

/**
 * Averages coherency over the band around each bin, which is at least three bins wide. Every bin weighs the same, so a
 * strong line does not decide its band, and what is coherent by chance cancels. Bin 0 is left out.
 */
export function bandCoherence(
  squared: Float64Array,
  degrees: Float64Array,
): { squared: Float64Array; degrees: Float64Array } {
  const { length } = squared;
  const [real, imaginary, count] = [0, 1, 2].map(() => new Float64Array(length + 1)) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  for (let k = 1; k < length; k++) {
    const [size, angle] = [Math.sqrt(squared[k]!), (degrees[k]! * Math.PI) / 180];
    const isKnown = Number.isFinite(size + angle);
    real[k + 1] = real[k]! + (isKnown ? size * Math.cos(angle) : 0);
    imaginary[k + 1] = imaginary[k]! + (isKnown ? size * Math.sin(angle) : 0);
    count[k + 1] = count[k]! + Number(isKnown);
  }
  const result = { squared: new Float64Array(length).fill(NaN), degrees: new Float64Array(length).fill(NaN) };
  for (let k = 1; k < length; k++) {
    if (count[k + 1] === count[k]) continue;
    const from = Math.min(k - 1, Math.ceil(k / REACH));
    const to = Math.min(length, Math.max(k + 1, Math.floor(k * REACH)) + 1);
    const [x, y] = [real[to]! - real[from]!, imaginary[to]! - imaginary[from]!];
    result.squared[k] = (x * x + y * y) / (count[to]! - count[from]!) ** 2;
    result.degrees[k] = (Math.atan2(y, x) * 180) / Math.PI;
  }
  return result;
}
