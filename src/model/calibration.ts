/** What one stage of an instrument does to a sine, as a table whose frequencies rise. */
export interface Response {
  /** `coil 53880`. */
  of: string;
  hz: number[];
  gain: number[];
  /** By which the output leads the input. */
  degrees: number[];
  /** Set for a sensor: its gain is the channel's physical unit for each of this one, such as `nT`. */
  unit?: string;
}

/** The stages between the ground and a channel's physical values. */
export interface Calibration {
  responses: Response[];
  /** Those whose table is not among the files, named like `of`. */
  missing: string[];
}

/** All stages in series. Both values are NaN beyond the end of a table, since nothing is known there. */
export function responseAt(responses: readonly Response[], frequency: number): { gain: number; degrees: number } {
  const total = { gain: 1, degrees: 0 };
  for (const { hz, gain, degrees } of responses) {
    if (!(frequency >= hz[0]! && frequency <= hz.at(-1)!)) return { gain: NaN, degrees: NaN };
    let [low, high] = [0, hz.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (hz[middle]! <= frequency) low = middle;
      else high = middle;
    }
    // Responses are close to power laws, which are straight on logarithmic axes.
    const share = hz[high] === hz[low] ? 0 : Math.log(frequency / hz[low]!) / Math.log(hz[high]! / hz[low]!);
    total.gain *= gain[low]! * (gain[high]! / gain[low]!) ** share;
    total.degrees += degrees[low]! + share * wrapDegrees(degrees[high]! - degrees[low]!);
  }
  return total;
}

/** The same angle, from −180 up to 180. */
export function wrapDegrees(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}
