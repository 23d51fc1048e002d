export type NumberSamples = Int32Array | Float32Array | Float64Array;
export type BigSamples = BigInt64Array | BigUint64Array;

/** Sample values as stored. Narrower integers widen to Int32, and Uint32 to Float64, so that hot loops stay few. */
export type Samples = NumberSamples | BigSamples;

export function isBig(values: Samples): values is BigSamples {
  return values instanceof BigInt64Array || values instanceof BigUint64Array;
}

/** Stored values at or beyond `low` or `high` count as clipped. */
export interface Rails {
  low: number;
  high: number;
}
