import type { ChannelInfo } from './channel';
import type { Recording } from './recording';
import { type Clock, SECOND_US } from './time';

/** As a share of the rate. */
const MAX_JITTER = 0.005;
/** Rates are one if they differ by less than clocks drift. */
const RATE_TOLERANCE = 1e-4;
/** Uneven stamps can put a record's rate a tenth off. The nearest rates that loggers offer are a fifth apart. */
const OTHER_SETTING_FACTOR = 1.15;

/** A channel's rate on a clock: samples a second, or a frame where the clock shows frames. It is 0 if irregular. */
export function rateOn(
  { rate, sampling }: Pick<ChannelInfo, 'rate' | 'sampling'>,
  { axis, correction }: Pick<Recording, 'axis' | 'correction'>,
  clock: Clock,
): number {
  if (sampling === 'irregular') return 0;
  if (axis === 'time' || clock !== 'utc' || correction.length === 0) return rate;
  // The last knot has the frames' mean pace. That evens out jitter, but a clock that was set back spoils it.
  const meanUs = correction.at(-1)!.scale;
  const medianUs = Float64Array.from(correction, ({ scale }) => scale).sort()[correction.length >> 1]!;
  const frameUs = Math.abs(medianUs / meanUs - 1) <= MAX_JITTER ? meanUs : medianUs;
  return frameUs > 0 ? Number(((rate * SECOND_US) / frameUs).toPrecision(7)) : 0;
}

/** Whether samples at these rates can be paired one to one. */
export function isOneRate(a: number, b: number): boolean {
  return Math.abs(a / b - 1) <= RATE_TOLERANCE;
}

/** Whether a logger was set to the same rate for both. */
export function isSameSetting(a: number, b: number): boolean {
  return Math.max(a / b, b / a) <= OTHER_SETTING_FACTOR;
}

/** Whether a sample at `time` follows on where one was `due`. More than half a period off is a gap or a step back. */
export function follows(time: number, due: number, period: number): boolean {
  return Math.abs(time - due) <= period / 2;
}
