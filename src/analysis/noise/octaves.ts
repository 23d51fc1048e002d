import { STEPS_PER_OCTAVE } from '../../model/noise';

/** A running product is turned into decibels before it can leave the range of a double. */
const PRODUCT_LIMIT = 1e150;

/** The periods at which a segment's spectrum is averaged, in samples: from 2 up to its length. */
export function centresOf(segment: number): Float64Array {
  const count = STEPS_PER_OCTAVE * Math.log2(segment / 2) + 1;
  return Float64Array.from({ length: count }, (_, step) => 2 * 2 ** (step / STEPS_PER_OCTAVE));
}

/** The bins of the octave around each centre, edges included, and without 0 Hz. `to` is one past the last. */
function octavesOf(segment: number): { from: number; to: number }[] {
  // An edge that lies on a bin is a whole power of two, and so is exact.
  const edge = (step: number) => 2 ** (Math.log2(segment / 2) - step / STEPS_PER_OCTAVE);
  return Array.from(centresOf(segment), (_, step) => ({
    from: Math.ceil(edge(step + STEPS_PER_OCTAVE / 2)),
    to: Math.min(segment / 2, Math.floor(edge(step - STEPS_PER_OCTAVE / 2))) + 1,
  }));
}

/**
 * The mean decibels in each octave, of a power for each bin from 0 Hz to half the rate. A bin without power has no
 * decibels and is left out. An octave that loses over a tenth of its bins in that way is NaN.
 */
export function octaveDecibels(power: Float64Array): Float64Array {
  const octaves = octavesOf(2 * (power.length - 1));
  const edges = [...new Set(octaves.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  const below = new Map<number, { sum: number; known: number }>();
  let [k, sum, known] = [1, 0, 0];
  for (const edge of edges) {
    // One logarithm of a product stands for those of many bins.
    let product = 1;
    for (; k < edge; k++) {
      const value = power[k]!;
      if (!(value > 0 && value < Infinity)) continue;
      known++;
      product *= value;
      if (product > 1 / PRODUCT_LIMIT && product < PRODUCT_LIMIT) continue;
      sum += Math.log10(product);
      product = 1;
    }
    below.set(edge, { sum: (sum += Math.log10(product)), known });
  }
  return Float64Array.from(octaves, ({ from, to }) => {
    const [first, last] = [below.get(from)!, below.get(to)!];
    const bins = last.known - first.known;
    return bins >= 0.9 * (to - from) ? (10 * (last.sum - first.sum)) / bins : NaN;
  });
}
