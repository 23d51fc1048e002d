import type { Averaged } from '../../model/spectrum';
import { type Axis, plainLength, rateUnit } from '../../model/time';
import { counted, plainCount, plainNumber } from '../../model/wording';

export function frequencyUnit(axis: Axis): string {
  return axis === 'time' ? 'Hz' : 'cycles/frame';
}

export function frequencyText(frequency: number, axis: Axis, digits = 5): string {
  return `${plainNumber(frequency, digits)} ${frequencyUnit(axis)}`;
}

/** How much data went into an estimate. */
export function averagedText(averaged: Averaged, axis: Axis): string {
  const { rate, segment, segments, samples, samplesInWindow, spoilt } = averaged;
  const length = (count: number) => plainLength((count / rate) * rateUnit(axis), axis);
  const [used, held] = [length(samples), length(samplesInWindow)];
  const left = spoilt > 0 ? `; ${plainCount(spoilt)} more held values that are not finite` : '';
  return `${used === held ? used : `${used} of ${held}`} averaged, in ${counted(segments, 'segment')} of ${plainCount(segment)} samples (${length(segment)})${left}`;
}
