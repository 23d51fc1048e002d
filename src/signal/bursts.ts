/** Samples whose greatest curvature is taken as one. */
const BLOCK = 8;
const MIN_BLOCKS = 32;
const DECIMATION = 4;
/** Slower than this, the microseism's own beats would be bursts. */
const SLOWEST_BAND_HZ = 3;
/** Over the usual peak of a block. Gaussian noise would need nearly 9 standard deviations. */
const ONSET_RATIO = 5;
const END_RATIO = 2.5;
const MAX_PAUSE_BLOCKS = 3;
const MEDIAN_BLOCKS = 255;
const MAX_BURSTS = 2000;

export interface Burst {
  /** 0 is the top two octaves, and each further band lies two octaves lower. */
  band: number;
  /** In samples. */
  at: number;
  length: number;
  /** How finely `at` is known. */
  step: number;
  /** Comparable within a band. */
  size: number;
  /** Its size over the usual peaks of that band. */
  ratio: number;
}

function curvatureAt(values: Float64Array, i: number): number {
  return Math.abs(values[i]! - 2 * values[i + 1]! + values[i + 2]!);
}

function blockPeaks(values: Float64Array): Float64Array {
  const peaks = new Float64Array(Math.floor((values.length - 2) / BLOCK));
  let last = values[1]!;
  let slope = last - values[0]!;
  for (let block = 0, i = 2; block < peaks.length; block++) {
    let peak = 0;
    for (const end = i + BLOCK; i < end; i++) {
      const value = values[i]!;
      const curvature = Math.abs(value - last - slope);
      // The greater of the two without a branch, which noise would make the processor guess wrong.
      peak = (peak + curvature + Math.abs(peak - curvature)) / 2;
      slope = value - last;
      last = value;
    }
    peaks[block] = peak;
  }
  return peaks;
}

function decimated(values: Float64Array): Float64Array {
  const sums = new Float64Array(Math.floor(values.length / DECIMATION));
  for (let k = 0, i = 0; k < sums.length; k++, i += DECIMATION)
    sums[k] = values[i]! + values[i + 1]! + values[i + 2]! + values[i + 3]!;
  return sums;
}

/** Blocks are picked by the golden ratio, since an even stride could fall on every pulse of a train. */
function usualPeak(peaks: Float64Array): number {
  const picked = Float64Array.from({ length: MEDIAN_BLOCKS }, (_, i) => {
    return peaks[Math.floor(((i * 0.618_033_988_75) % 1) * peaks.length)]!;
  });
  return picked.sort()[MEDIAN_BLOCKS >> 1]!;
}

function burstsInBand(values: Float64Array, band: number): Burst[] {
  const peaks = blockPeaks(values);
  const usual = usualPeak(peaks);
  const step = DECIMATION ** band;
  const bursts: Burst[] = [];
  if (!(usual > 0)) return bursts;
  for (let block = 0; block < peaks.length; block++) {
    if (!(peaks[block]! >= ONSET_RATIO * usual)) continue;
    let [first, last, size] = [block * BLOCK, block, 0];
    for (let next = block; next < peaks.length && next - last <= MAX_PAUSE_BLOCKS; next++) {
      if (peaks[next]! >= END_RATIO * usual) last = next;
      if (peaks[next]! > size) size = peaks[next]!;
    }
    let end = (last + 1) * BLOCK;
    const edge = Math.max(END_RATIO * usual, size / 8);
    while (first < end - 1 && !(curvatureAt(values, first) >= edge)) first++;
    while (end > first + 1 && !(curvatureAt(values, end - 1) >= edge)) end--;
    bursts.push({ band, at: (first + 1) * step, length: (end - first) * step, step, size, ratio: size / usual });
    block = last;
  }
  if (bursts.length <= MAX_BURSTS) return bursts;
  return bursts.sort((a, b) => b.size - a.size).slice(0, MAX_BURSTS);
}

/** Whatever stands far out of the noise, sought in several bands so that neither a spike nor a slow thump is missed. */
export function findBursts(values: Float64Array, rateHz: number): Burst[] {
  const bursts: Burst[] = [];
  for (let band = 0, series = values; series.length >= MIN_BLOCKS * BLOCK; band++) {
    bursts.push(...burstsInBand(series, band));
    if (rateHz / DECIMATION ** (band + 1) < SLOWEST_BAND_HZ) break;
    series = decimated(series);
  }
  return bursts;
}
