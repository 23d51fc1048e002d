import type { FilterSpec } from '../../../model/filter';
import { rateOn } from '../../../model/rate';
import type { Recording } from '../../../model/recording';
import type { Clock } from '../../../model/time';

/** Seven digits, unless four say the same, so that there and back gives the number that was typed. */
function tidy(frequency: number): number {
  const short = Number(frequency.toPrecision(4));
  return Math.abs(short / frequency - 1) < 1e-6 ? short : Number(frequency.toPrecision(7));
}

/** The same filter on another clock. A dirfile's frequencies are hertz on one, and cycles a frame on the other. */
export function filterOnClock(
  filter: FilterSpec | undefined,
  recording: Pick<Recording, 'axis' | 'correction'> | undefined,
  from: Clock,
  to: Clock,
): FilterSpec | undefined {
  if (!filter || !recording) return filter;
  const rateBy = (clock: Clock) => rateOn({ rate: 1, sampling: 'continuous' }, recording, clock);
  const factor = rateBy(to) / rateBy(from);
  if (factor === 1 || !(factor > 0 && factor < Infinity)) return filter;
  const converted = { ...filter };
  for (const key of ['highpass', 'lowpass', 'notch'] as const)
    if (filter[key] !== undefined) converted[key] = tidy(filter[key] * factor);
  return converted;
}
