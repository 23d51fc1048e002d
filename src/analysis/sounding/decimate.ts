export const FACTOR = 4;
const TAPS = 48;
/** As a share of the rate. The pass band droops, but on all channels alike, which leaves their ratios as they are. */
const CUTOFF = 0.09;

/** The samples that the filter needs beyond `FACTOR` for each of its outputs. */
export const FILTER_MARGIN = TAPS - FACTOR;
/** An output belongs this many samples after its first input. */
export const FILTER_DELAY = (TAPS - 1) / 2;

/** The first half of a sinc under a Blackman-Harris window. What would alias into the bands is over 100 dB down. */
const HALF = new Float64Array(TAPS / 2).map((_, tap) => {
  const x = tap - FILTER_DELAY;
  const cos = (k: number) => Math.cos((2 * Math.PI * k * x) / TAPS);
  const window = 0.35875 + 0.48829 * cos(1) + 0.14128 * cos(2) + 0.01168 * cos(3);
  return (window * Math.sin(2 * Math.PI * CUTOFF * x)) / (Math.PI * x);
});

/** Gives only the outputs whose inputs are all there, so that no edge rings. */
export function decimate(values: Float64Array): Float64Array {
  const out = new Float64Array(Math.max(0, Math.floor((values.length - FILTER_MARGIN) / FACTOR)));
  for (let i = 0; i < out.length; i++) {
    let even = 0;
    let odd = 0;
    for (let tap = 0, low = FACTOR * i, high = low + TAPS - 1; tap < TAPS / 2; tap += 2, low += 2, high -= 2) {
      even += HALF[tap]! * (values[low]! + values[high]!);
      odd += HALF[tap + 1]! * (values[low + 1]! + values[high - 1]!);
    }
    out[i] = even + odd;
  }
  return out;
}
