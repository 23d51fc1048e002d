/** The main lobe of the widest taper reaches this many bins to each side. */
const LOBE_BINS = 5;
/** Nearer to 0, a line cannot be told from a drift. */
const LOWEST_BIN = 3;
const FLOOR_BINS = 24;
/** A line stands this many times above the floor on both of its sides. */
const LEAST_PROMINENCE = 20;

export interface SpectralLine {
  /** Between bins, by the balance of its power. */
  bin: number;
  /** The sum of its bins, above the floor. */
  sum: number;
}

function medianOf(values: Float64Array): number {
  return values.toSorted()[values.length >> 1] ?? 0;
}

/** The highest narrow peak among the bins from `from` up to `to`. A slope or a broad hump is none. */
export function strongestLine(density: Float64Array, from: number, to: number): SpectralLine | undefined {
  const summits: number[] = [];
  for (let k = Math.max(from, LOWEST_BIN); k < Math.min(to, density.length - 1); k++)
    if (density[k]! > density[k - 1]! && density[k]! >= density[k + 1]!) summits.push(k);
  for (const summit of summits.sort((a, b) => density[b]! - density[a]!)) {
    const [first, end] = [Math.max(2, summit - LOBE_BINS), Math.min(density.length, summit + LOBE_BINS + 1)];
    const below = medianOf(density.subarray(Math.max(1, first - FLOOR_BINS), first));
    const above = medianOf(density.subarray(end, end + FLOOR_BINS));
    if (!(density[summit]! > LEAST_PROMINENCE * Math.max(below, above))) continue;
    let [sum, moment] = [0, 0];
    for (let k = first; k < end; k++) {
      const excess = Math.max(0, density[k]! - (below + above) / 2);
      sum += excess;
      moment += k * excess;
    }
    if (sum > 0) return { bin: moment / sum, sum };
  }
  return undefined;
}
