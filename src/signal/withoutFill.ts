import type { Samples } from '../model/samples';

/** A copy with NaN in place of the value that marks missing data. */
export function withoutFill(values: Samples, fill: number): Float64Array {
  const copy = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) copy[i] = values[i] === fill ? NaN : Number(values[i]);
  return copy;
}

/** A block or rows as analyses need them: with NaN for the channel's fill value, if it has one. */
export function measured<Some extends { values: Samples }>(some: Some, fill: number | undefined): Some {
  return fill === undefined ? some : { ...some, values: withoutFill(some.values, fill) };
}
