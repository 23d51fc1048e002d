/** The main lobe of the widest taper reaches this many bins to each side. */
const LOBE_BINS = 5;
/** Nearer to 0, a line cannot be told from a drift. */
const LOWEST_BIN = 3;
const FLOOR_BINS = 24;
/** A line stands this many times above the floor on both of its sides. */
const MIN_PROMINENCE = 20;

export interface SpectralLine {
  /** Between bins, by the balance of its power. */
  bin: number;
  /** The sum of its bins, above the floor. */
  sum: number;
}

function medianOf(values: Float64Array): number {
  return values.toSorted()[values.length >> 1] ?? 0;
}

function lineAt(density: Float64Array, summit: number): SpectralLine | undefined {
  const highestFloor = density[summit]! / MIN_PROMINENCE;
  const end = Math.min(density.length, summit + LOBE_BINS + 1);
  let first = summit - LOBE_BINS;
  let lower = density.subarray(Math.max(0, first - FLOOR_BINS), Math.max(0, first));
  if (first < FLOOR_BINS / 2) {
    // Drift fills the lowest bins, so there only the valley before the line counts as its floor.
    const valley = density.indexOf(Math.min(...density.subarray(1, summit)), 1);
    [first, lower] = [Math.max(first, valley), density.subarray(valley, valley + 1)];
  }
  // Nearly all summits are noise, and are turned down without a sort.
  if (!lower.some((value) => value < highestFloor)) return undefined;
  const [below, above] = [medianOf(lower), medianOf(density.subarray(end, end + FLOOR_BINS))];
  if (!(Math.max(below, above) < highestFloor)) return undefined;
  let [sum, moment] = [0, 0];
  for (let k = first; k < end; k++) {
    const excess = Math.max(0, density[k]! - (below + above) / 2);
    sum += excess;
    moment += k * excess;
  }
  return sum > 0 ? { bin: moment / sum, sum } : undefined;
}

/** The highest narrow peak among the bins from `from` up to `to`. A slope or a broad hump is none. */
export function strongestLine(density: Float64Array, from: number, to: number): SpectralLine | undefined {
  const summits: number[] = [];
  for (let k = Math.max(from, LOWEST_BIN); k < Math.min(to, density.length - 1); k++)
    if (density[k]! > density[k - 1]! && density[k]! >= density[k + 1]!) summits.push(k);
  for (const summit of summits.sort((a, b) => density[b]! - density[a]!)) {
    const line = lineAt(density, summit);
    if (line) return line;
  }
  return undefined;
}
