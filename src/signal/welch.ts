import FFT from 'fft.js';
import { kernelsWithMemory } from './kernels/runtime';
import { addPower } from './periodogram';

interface Kernels {
  taperSegment(from: number, length: number, weights: number, scale: number, to: number): number;
  addTransformPower(data: number, length: number, twiddles: number, sums: number): void;
}

/**
 * Gives the mean power in each bin, from 0 to half the rate, of the segments that start every `hop` samples. Each loses
 * its straight line and is tapered. There is none if a value is not finite, or if no segment fits.
 */
export type MeanPower = (values: Float64Array, hop: number) => Float64Array | undefined;

/** The kernel ends on four blocks of four. */
const MIN_KERNEL_SEGMENT = 16;
const SCALE_SAMPLES = 1000;

function startsIn(values: Float64Array, segment: number, hop: number): number[] {
  return Array.from({ length: Math.max(0, Math.floor((values.length - segment) / hop) + 1) }, (_, i) => i * hop);
}

/**
 * Welch's method for segments as long as `weights`, a power of two. The transform is in 32-bit floats, whose rounding
 * lies about 135 dB below the signal's whole power. Making one costs as much as a dozen transforms, so keep it.
 */
export function meanPower(weights: Float64Array): MeanPower {
  const segment = weights.length;
  // For each sample: itself as a double, the transform's data and twiddle factors, a weight and a sum.
  const own = segment >= MIN_KERNEL_SEGMENT && kernelsWithMemory<Kernels>(32 * segment);
  if (!own) return plainMeanPower(weights);
  const { kernels, buffer, address } = own;
  const input = new Float64Array(buffer, address, segment);
  const floats = (from: number, length: number) => new Float32Array(buffer, address + from * segment, length);
  const [data, twiddles] = [floats(8, 2 * segment), floats(16, 2 * segment)];
  const [taper, sums] = [floats(24, segment), floats(28, segment)];
  taper.set(weights);
  fillTwiddles(twiddles, segment);
  const slots = slotsOf(segment);

  return (values, hop) => {
    const starts = startsIn(values, segment, hop);
    if (starts.length === 0) return undefined;
    const size = roughSize(values);
    sums.fill(0);
    // Two real segments make one complex one. Their powers at a frequency add up to half of its power at ± that frequency.
    for (const [i, from] of starts.entries()) {
      const [isReal, isLast] = [i % 2 === 0, i === starts.length - 1];
      if (isReal && isLast) data.fill(0);
      input.set(values.subarray(from, from + segment));
      if (!kernels.taperSegment(address, segment, taper.byteOffset, 1 / size, data.byteOffset + (isReal ? 0 : 16)))
        return undefined;
      if (!isReal || isLast) kernels.addTransformPower(data.byteOffset, segment, twiddles.byteOffset, sums.byteOffset);
    }
    const power = new Float64Array(segment / 2 + 1);
    const factor = (size * size) / (2 * starts.length);
    let total = 0;
    for (let k = 0; k < power.length; k++)
      total += power[k] = (sums[slots[k]!]! + sums[slots[(segment - k) % segment]!]!) * factor;
    return Number.isFinite(total) ? power : undefined;
  };
}

/** Samples are divided by it, so that their squares fit 32 bits in any unit. */
function roughSize(values: Float64Array): number {
  let size = 0;
  for (let i = 0; i < values.length; i += Math.ceil(values.length / SCALE_SAMPLES))
    size = Math.max(size, Math.abs(values[i]! - values[0]!));
  return size > 0 && Number.isFinite(size) ? size : 1;
}

/** In the order in which the kernel reads them: by step, by block, by multiple of the angle, and cosines first. */
function fillTwiddles(twiddles: Float32Array, segment: number): void {
  let at = 0;
  for (let length = segment; length > 4; ) {
    const radix = Math.log2(length) % 2 === 1 ? 2 : 4;
    for (let first = 0; first < length / radix; first += 4)
      for (let multiple = 1; multiple < radix; multiple++, at += 8)
        for (let lane = 0; lane < 4; lane++) {
          const angle = (-2 * Math.PI * multiple * (first + lane)) / length;
          twiddles[at + lane] = Math.cos(angle);
          twiddles[at + 4 + lane] = Math.sin(angle);
        }
    length /= radix;
  }
}

/** Where the kernel sums each bin: in bit-reversed order, and transposed within each sixteen. */
function slotsOf(segment: number): Int32Array {
  const slots = new Int32Array(segment);
  for (let k = 1; k < segment; k++) slots[k] = (slots[k >> 1]! >> 1) | (k & 1 ? segment >> 1 : 0);
  return slots.map((place) => (place & ~15) | ((place & 3) << 2) | ((place >> 2) & 3));
}

export function plainMeanPower(weights: Float64Array): MeanPower {
  const segment = weights.length;
  const fft = new FFT(segment);
  const [tapered, transform] = [new Float64Array(segment), new Float64Array(2 * segment)];
  const middle = (segment - 1) / 2;
  return (values, hop) => {
    const starts = startsIn(values, segment, hop);
    const power = new Float64Array(segment / 2 + 1);
    for (const from of starts) {
      let mean = 0;
      let slope = 0;
      for (let i = 0; i < segment; i++) {
        tapered[i] = values[from + i]! - values[from]!;
        mean += tapered[i]! / segment;
        slope += (12 * tapered[i]! * (i - middle)) / (segment * (segment * segment - 1));
      }
      if (!Number.isFinite(mean + slope)) return undefined;
      for (let i = 0; i < segment; i++) tapered[i] = (tapered[i]! - mean - slope * (i - middle)) * weights[i]!;
      fft.realTransform(transform, tapered);
      addPower(transform, power, 0, power.length);
    }
    return starts.length > 0 ? power.map((sum) => sum / starts.length) : undefined;
  };
}
