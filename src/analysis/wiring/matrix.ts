import { median } from '../../model/profile';
import { coherence, multipleCoherence, type Pair, solve } from '../sounding/regression';
import { bandSize, crossOf, EX, EY, HX, HY, HZ, OBSERVATIONS, POWERS, weightedSum } from '../sounding/rows';

export const HORIZONTALS = [EX, EY, HX, HY];
/** Each dipole, and the coil at right angles to it, which it follows. */
export const PAIRS = [
  [EX, HY],
  [EY, HX],
] as const;
const CHANNELS = HZ + 1;
/** A trace of noise on each channel keeps an exact copy from making the fit singular. */
const RIDGE = 1 + 1e-9;

/** A sounding's sums of one band, as means over some bins of each channel's transform. Hz may be absent. */
export function sumsOf(transforms: readonly (Float64Array | undefined)[], bins: readonly number[], count: number) {
  const sums = new Float64Array(bandSize(CHANNELS));
  sums[OBSERVATIONS] = count;
  for (const [i, a] of transforms.entries())
    for (const [j, b] of transforms.entries()) {
      if (!a || !b || j > i) continue;
      let [real, imaginary] = [0, 0];
      for (const bin of bins) {
        real += a[2 * bin]! * b[2 * bin]! + a[2 * bin + 1]! * b[2 * bin + 1]!;
        imaginary += a[2 * bin + 1]! * b[2 * bin]! - a[2 * bin]! * b[2 * bin + 1]!;
      }
      sums[POWERS + j * CHANNELS + i] = imaginary / bins.length;
      sums[POWERS + i * CHANNELS + j] = ((i === j ? RIDGE : 1) * real) / bins.length;
    }
  return sums;
}

/** The cross-powers of all channels in one band, and what the checks ask of them. */
export class Matrix {
  /** The number of independent values in each. */
  readonly count: number;

  constructor(
    readonly sums: Float64Array,
    readonly hz: number,
  ) {
    this.count = sums[OBSERVATIONS]!;
  }

  /** Their sum, in which a loud one counts no more than a usual one. No fit weighs them, since there may be none. */
  static pooled(all: readonly Matrix[]): Matrix {
    const usual = HORIZONTALS.map((channel) => median(all.map((one) => one.power(channel))));
    const weights = Float64Array.from(all, (one) => 1 / Math.max(1, ...usual.map((power, i) => one.power(i) / power)));
    const rows = all.map(({ sums }) => ({ start: 0, end: 0, sums }));
    return new Matrix(weightedSum({ rows, channels: CHANNELS, at: 0 }, weights), all[0]!.hz);
  }

  power(channel: number): number {
    return crossOf(this.sums, CHANNELS, channel, channel)[0];
  }

  /** Like those below, it is less what chance would give. */
  coherence(a: number, b: number): number {
    return this.#beyondChance(coherence(this.sums, CHANNELS, a, b), 1);
  }

  /** The coherence of a dipole with both coils, or of a coil with both dipoles. */
  follows(channel: number): number {
    return this.#beyondChance(multipleCoherence(this.sums, CHANNELS, channel, channel < HX ? HX : EX), 2);
  }

  /** A dipole's factors on Hx and on Hy: its row of the impedance, in stored values. */
  factors(dipole: number): Pair {
    return solve(this.sums, CHANNELS, dipole, HX, HX);
  }

  #beyondChance(share: number, inputs: number): number {
    const chance = Math.min(0.5, inputs / this.count);
    return (share - chance) / (1 - chance);
  }
}
