import { groupBy } from '../../../model/collections';
import type { Averaged } from '../../../model/spectrum';
import { type Axis, plainLength, rateUnit } from '../../../model/time';
import { counted, listed, plainCount, plainNumber, plainRate } from '../../../model/wording';
import { withStation } from '../../core/view/stationNames';
import type { Curve } from './curves';

export function frequencyUnit(axis: Axis): string {
  return axis === 'time' ? 'Hz' : 'cycles/frame';
}

export function frequencyText(frequency: number, axis: Axis, digits = 5): string {
  return `${plainNumber(frequency, digits)} ${frequencyUnit(axis)}`;
}

/** `V²/Hz`, `(mV/km)²/Hz`. */
export function densityUnit(unit: string, axis: Axis): string {
  const squared = /^[\p{L}°%]*$/u.test(unit) ? `${unit || 'unit'}²` : `(${unit})²`;
  return axis === 'time' ? `${squared}/Hz` : `${squared}·frame`;
}

/** How much data went into an estimate. */
export function averagedText(averaged: Averaged, axis: Axis): string {
  const { rate, segment, segments, samples, samplesInWindow, spoilt } = averaged;
  const length = (count: number) => plainLength((count / rate) * rateUnit(axis), axis);
  const [used, held] = [length(samples), length(samplesInWindow)];
  const left = spoilt > 0 ? `; ${plainCount(spoilt)} more held values that are not finite` : '';
  return `${used === held ? used : `${used} of ${held}`} averaged, in ${counted(segments, 'segment')} of ${plainCount(segment)} samples (${length(segment)})${left}`;
}

/** A sentence for each group of curves that averaged alike. */
export function averagedLines(curves: readonly Curve[], axis: Axis): string[] {
  const all = curves.flatMap((curve) =>
    curve.pieces.map(({ estimate }) => {
      const rate = axis === 'time' ? plainRate(estimate.rate) : `${plainNumber(estimate.rate)}/frame`;
      return { name: withStation(curve.station, curve.label), text: `at ${rate}: ${averagedText(estimate, axis)}` };
    }),
  );
  return Array.from(
    groupBy(all, ({ text }) => text),
    ([text, alike]) => {
      const names = alike.map(({ name }) => name);
      return `${names.length > 2 && names.length === curves.length ? 'All' : listed(names, 5)} ${text}`;
    },
  );
}

/** Empty where the format knows no calibration. */
export function calibrationText({ calibration }: Curve): string {
  if (!calibration) return '';
  const { applied, missing } = calibration;
  const lacking = missing.length > 0 ? `no file for ${listed(missing)}` : '';
  if (applied.length === 0) return `uncalibrated${lacking && `: ${lacking}`}`;
  return lacking ? `partly uncalibrated: ${lacking}` : `calibrated for ${listed(applied)}`;
}
