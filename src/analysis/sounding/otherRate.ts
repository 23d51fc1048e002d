/**
 * A remote's samples at the station's times. `ratio` is the remote's rate over the station's, and its first sample is
 * `late` of its periods after the station's. A reference need only be coherent, so straight lines and plain means will do.
 */
export function atOtherRate(values: Float64Array, ratio: number, late: number, count: number): Float64Array {
  const out = new Float64Array(count);
  const [last, width] = [values.length - 1, Math.max(1, Math.round(ratio))];
  for (let i = 0; i < count; i++) {
    let sum = 0;
    for (let k = 0; k < width; k++) {
      const place = Math.max(0, Math.min(last, i * ratio - late + k - (width - 1) / 2));
      const before = Math.floor(place);
      sum += values[before]! + (place - before) * (values[Math.min(last, before + 1)]! - values[before]!);
    }
    out[i] = sum / width;
  }
  return out;
}
