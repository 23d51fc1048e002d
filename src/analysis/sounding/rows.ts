import type { Complex } from '../../model/response';
import type { Span } from '../../model/time';

/** The order of the channels. Hz comes next if there is one, and a remote's two coils are last. */
export const [EX, EY, HX, HY, HZ] = [0, 1, 2, 3, 4];

/** A band's numbers start with its independent values, and with the segments that were offered and those that count. */
export const [OBSERVATIONS, OFFERED, KEPT, POWERS] = [0, 1, 2, 3];

/** The cross powers of one segment, or the sum of several that follow each other, one band after the other. */
export interface Row extends Span {
  sums: Float64Array;
}

export function bandSize(channels: number): number {
  return POWERS + channels * channels;
}

/** The sum of channel `a` times the conjugate of `b`. Real parts lie below the diagonal, and imaginary ones above. */
export function crossOf(sums: Float64Array, channels: number, a: number, b: number, at = 0): Complex {
  const ab = sums[at + POWERS + a * channels + b]!;
  const ba = sums[at + POWERS + b * channels + a]!;
  return a === b ? [ab, 0] : a > b ? [ab, ba] : [ba, -ab];
}

/** One band of many rows. */
export interface BandRows {
  rows: readonly Row[];
  channels: number;
  /** Where the band starts in each row. */
  at: number;
}

export function weightedSum({ rows, channels, at }: BandRows, weights: Float64Array): Float64Array {
  const total = new Float64Array(bandSize(channels));
  for (let row = 0; row < rows.length; row++) {
    const weight = weights[row]!;
    const { sums } = rows[row]!;
    if (weight > 0) for (let i = 0; i < total.length; i++) total[i]! += weight * sums[at + i]!;
  }
  return total;
}

/** Sums each `size` rows that follow each other. */
export function mergeRows(rows: readonly Row[], size: number): Row[] {
  const merged: Row[] = [];
  for (const [i, { start, end, sums }] of rows.entries()) {
    if (i % size === 0) merged.push({ start, end, sums: new Float64Array(sums.length) });
    const into = merged.at(-1)!;
    into.end = end;
    for (let k = 0; k < sums.length; k++) into.sums[k]! += sums[k]!;
  }
  return merged;
}
