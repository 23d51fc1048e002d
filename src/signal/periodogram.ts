import FFT from 'fft.js';
import type { Taper } from '../model/spectrum';

/** Each taper is a sum of cosines, whose signs alternate. */
const COSINE_TERMS: Record<Taper, number[]> = {
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  'blackman-harris': [0.35875, 0.48829, 0.14128, 0.01168],
  'flat-top': [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368],
  none: [1],
};

/** Periodic, as spectra want it. */
function taperWeights(taper: Taper, length: number): Float64Array {
  const weights = new Float64Array(length);
  for (const [k, term] of COSINE_TERMS[taper].entries())
    for (let i = 0; i < length; i++) weights[i]! += (k % 2 ? -term : term) * Math.cos((2 * Math.PI * k * i) / length);
  return weights;
}

/** What turns a bin's mean power into one-sided density. */
export function densityFactor(bin: number, segment: number, taper: Taper, rate: number): number {
  return (bin === 0 || bin === segment / 2 ? 1 : 2) / (rate * taperEnergy(taper, segment));
}

const energies = new Map<string, number>();

function taperEnergy(taper: Taper, length: number): number {
  const key = `${taper} ${length}`;
  const energy = energies.get(key) ?? taperWeights(taper, length).reduce((sum, weight) => sum + weight * weight, 0);
  energies.set(key, energy);
  return energy;
}

/** Transforms segments of one length, which is a power of two. */
export class Periodogram {
  readonly bins: number;
  readonly #fft: FFT;
  readonly #weights: Float64Array;
  readonly #tapered: Float64Array;

  constructor(
    readonly segment: number,
    readonly taper: Taper,
  ) {
    this.bins = segment / 2 + 1;
    this.#fft = new FFT(segment);
    this.#weights = taperWeights(taper, segment);
    this.#tapered = new Float64Array(segment);
  }

  /** Room for one transform, in which real and imaginary parts alternate. */
  newTransform(): Float64Array {
    return new Float64Array(2 * this.segment);
  }

  /** Transforms the segment at `from`, less its mean. Gives false if it holds a value that is not finite. */
  transform(values: Float64Array, from: number, into: Float64Array): boolean {
    const { segment } = this;
    const weights = this.#weights;
    const tapered = this.#tapered;
    // Summing differences keeps a small signal on a large offset, and leaves a constant at exactly 0.
    const first = values[from]!;
    let even = 0;
    let odd = 0;
    for (let i = from; i < from + segment; i += 2) {
      even += values[i]! - first;
      odd += values[i + 1]! - first;
    }
    const mean = (even + odd) / segment;
    if (!Number.isFinite(mean)) return false;
    for (let i = 0; i < segment; i++) tapered[i] = (values[from + i]! - first - mean) * weights[i]!;
    this.#fft.realTransform(into, tapered);
    return true;
  }
}

/** Adds each bin's power to `sums`, from `at` on. */
export function addPower(transform: Float64Array, sums: Float64Array, at: number, bins: number): void {
  for (let k = 0; k < bins; k++) {
    const real = transform[2 * k]!;
    const imaginary = transform[2 * k + 1]!;
    sums[at + k]! += real * real + imaginary * imaginary;
  }
}

/**
 * Adds four rows of `bins` to `sums`: the power of each, then the real and imaginary parts of `signal` times the
 * conjugate of `reference`. The reference was sampled `late` samples later, which is undone.
 */
export function addCross(
  signal: Float64Array,
  reference: Float64Array,
  late: number,
  sums: Float64Array,
  bins: number,
): void {
  addPower(signal, sums, 0, bins);
  addPower(reference, sums, bins, bins);
  const turn = (Math.PI * late) / (bins - 1);
  const stepCos = Math.cos(turn);
  const stepSin = Math.sin(turn);
  for (let k = 0, cos = 1, sin = 0; k < bins; k++) {
    const real = signal[2 * k]! * reference[2 * k]! + signal[2 * k + 1]! * reference[2 * k + 1]!;
    const imaginary = signal[2 * k + 1]! * reference[2 * k]! - signal[2 * k]! * reference[2 * k + 1]!;
    sums[2 * bins + k]! += real * cos - imaginary * sin;
    sums[3 * bins + k]! += real * sin + imaginary * cos;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
}
