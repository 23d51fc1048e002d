import type { BigSamples, Samples } from '../model/samples';
import { Extremes } from './extremes';
import { INPUT_ADDRESS, kernelsAs, results, SAMPLES_ADDRESS, scratch, stage } from './kernels/runtime';

type BinsKernel = (address: number, count: number, firstBinSamples: number, binSamples: number) => void;

const kernels = kernelsAs<
  Record<`bins${'Int32' | 'Float32' | 'Float64' | 'Int64' | 'Uint64'}`, BinsKernel> & {
    exactExtremes(address: number, count: number, signed: boolean): void;
  }
>();

/** The most samples of one call: the results have room for a bin each. */
export const MAX_BLOCK_SAMPLES = results.length / 2;
/** Fewer are not worth copying to a kernel. */
const MIN_STAGED_SAMPLES = 32;

const extremes = new Extremes();
const signedResults = new BigInt64Array(results.buffer, results.byteOffset, 2);
const unsignedResults = new BigUint64Array(results.buffer, results.byteOffset, 2);

/** Where kernels find the samples, which are copied there unless they are in the scratch. */
function addressOf(values: Samples, from: number, to: number): number {
  const { buffer, byteOffset, BYTES_PER_ELEMENT: size } = values;
  if (buffer === results.buffer) return byteOffset + from * size;
  stage(new Uint8Array(buffer), byteOffset + from * size, byteOffset + to * size);
  return INPUT_ADDRESS;
}

function kernelFor(values: Samples, all: NonNullable<typeof kernels>): BinsKernel {
  if (values instanceof Int32Array) return all.binsInt32;
  if (values instanceof Float32Array) return all.binsFloat32;
  if (values instanceof Float64Array) return all.binsFloat64;
  return values instanceof BigInt64Array ? all.binsInt64 : all.binsUint64;
}

/**
 * The min and max of each bin, as `Extremes` has them, in pairs that hold until the next call. The first bin has its
 * own length, and the last ends at `to`.
 */
export function binExtremes(values: Samples, from: number, to: number, firstBinSamples: number, binSamples: number) {
  const count = to - from;
  if (kernels && values === scratch.int32)
    kernels.binsInt32(SAMPLES_ADDRESS + 4 * from, count, firstBinSamples, binSamples);
  else if (kernels && values === scratch.float32)
    kernels.binsFloat32(SAMPLES_ADDRESS + 4 * from, count, firstBinSamples, binSamples);
  else if (kernels && count >= MIN_STAGED_SAMPLES)
    kernelFor(values, kernels)(addressOf(values, from, to), count, firstBinSamples, binSamples);
  else plainBinExtremes(values, from, to, firstBinSamples, binSamples);
  return results;
}

export function plainBinExtremes(
  values: Samples,
  from: number,
  to: number,
  firstBinSamples: number,
  binSamples: number,
) {
  for (let at = from, stop = from + firstBinSamples, pair = 0; at < to; at = stop, stop += binSamples, pair += 2) {
    extremes.reset();
    extremes.includeSamples(values, at, Math.min(stop, to));
    results[pair] = extremes.min;
    results[pair + 1] = extremes.max;
  }
  return results;
}

/** Of at least one 64-bit integer, which doubles only come close to. */
export function exactExtremes(values: BigSamples, from: number, to: number): { min: bigint; max: bigint } {
  if (!kernels || to - from > MAX_BLOCK_SAMPLES) return plainExactExtremes(values, from, to);
  const signed = values instanceof BigInt64Array;
  kernels.exactExtremes(addressOf(values, from, to), to - from, signed);
  const found = signed ? signedResults : unsignedResults;
  return { min: found[0]!, max: found[1]! };
}

export function plainExactExtremes(values: BigSamples, from: number, to: number): { min: bigint; max: bigint } {
  let min = values[from]!;
  let max = min;
  for (let i = from + 1; i < to; i++) {
    const value = values[i]!;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}
