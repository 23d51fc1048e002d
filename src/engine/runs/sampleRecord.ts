import { type Correction, knotAt } from '../../model/correction';
import type { Samples } from '../../model/samples';
import { type Axis, type Clock, rateUnit } from '../../model/time';

/** Evenly spaced samples as stored. Sample `i` lies `index + i` samples after `origin`. */
export interface SampleRecord {
  values: Samples;
  origin: number;
  /** Infinity for a single point of an irregular track. */
  rate: number;
  index: number;
  repair: number;
}

/** Everything that decides what time a sample is shown at. */
export interface TimeBase {
  axis: Axis;
  clock: Clock;
  correction: Correction;
}

/** Sample `i`'s time on the recording's own clock. */
export function ownTime(record: SampleRecord, i: number, axis: Axis): number {
  return record.origin + record.repair + ((record.index + i) * rateUnit(axis)) / record.rate;
}

export function partOfRecord(record: SampleRecord, from: number, to: number): SampleRecord {
  return { ...record, values: record.values.subarray(from, to), index: record.index + from };
}

/**
 * Each sample's time: exact frames, or the nearest microsecond. A double holds dates only to a quarter of a
 * microsecond, so the small terms are summed and rounded before the date is added. They go to the start of
 * `times`, if that is given.
 */
export function recordTimes(
  record: Omit<SampleRecord, 'values'> & { values: { length: number } },
  { axis, clock, correction }: TimeBase,
  times = new Float64Array(record.values.length),
): Float64Array<ArrayBuffer> {
  const { length } = record.values;
  const { index, rate } = record;
  const unit = rateUnit(axis);
  const origin = record.origin + (clock === 'utc' ? record.repair : 0);
  const corrected = clock === 'utc' && correction.length > 0;
  if (axis === 'frames' && !corrected) {
    for (let i = 0; i < length; i++) times[i] = origin + (index + i) / rate;
    return times;
  }

  const knots = corrected ? correction : [{ from: Math.floor(origin), to: Math.floor(origin), scale: 1 }];
  for (let i = 0; i < length; ) {
    const at = knotAt(knots, origin + ((index + i) * unit) / rate);
    const { from, to, scale } = knots[at]!;
    const until = knots[at + 1]?.from ?? Infinity;
    const date = Math.floor(to);
    do {
      times[i] = date + Math.round(to - date + (origin - from + ((index + i) * unit) / rate) * scale);
      i += 1;
    } while (i < length && origin + ((index + i) * unit) / rate < until);
  }
  return times;
}
