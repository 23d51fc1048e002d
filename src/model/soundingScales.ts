/** The axes of a sounding, which the page and the report share. */

export interface Range {
  low: number;
  high: number;
}

/** The phases in degrees that nearly every earth gives, if the wiring is right. */
export const QUADRANTS = { xy: { low: 0, high: 90 }, yx: { low: -180, high: -90 } } satisfies Record<string, Range>;

const MIN_DECADES = 2;
const MAX_DECADES = 8;

/** In powers of ten, with a little room at each end. */
export function periodDecades(periods: readonly number[]): Range {
  return { low: Math.log10(Math.min(...periods)) - 0.15, high: Math.log10(Math.max(...periods)) + 0.15 };
}

/** In powers of ten. Values that are mostly error do not widen it, unless there are no others. */
export function resistivityDecades(points: readonly { value: number; error: number }[]): Range {
  const known = points.filter(({ value }) => value > 0 && value < Infinity);
  const firm = known.filter(({ value, error }) => error < value);
  const powers = (firm.length > 0 ? firm : known).map(({ value }) => Math.log10(value));
  if (powers.length === 0) return { low: 1, high: 1 + MIN_DECADES };
  const high = Math.max(...powers);
  const low = Math.max(Math.min(...powers), high - MAX_DECADES);
  const room = Math.max(0.25, (MIN_DECADES + 0.2 - (high - low)) / 2);
  return { low: low - room, high: high + room };
}
