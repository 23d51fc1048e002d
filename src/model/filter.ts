import type { Axis } from './time';
import { plainNumber } from './wording';

export const DEFAULT_ORDER = 4;
export const MAX_ORDER = 20;
export const DETRENDS = ['mean', 'linear'] as const;

/** Filters in series. Frequencies are in Hz, or in cycles a frame on an axis of frames. With no field it does nothing. */
export interface FilterSpec {
  highpass?: number;
  lowpass?: number;
  notch?: number;
  /** Of the high-pass and of the low-pass, each. */
  order?: number;
  zeroPhase?: boolean;
  /** Takes the mean of the window, or its least-squares line, from what the filters give. */
  detrend?: (typeof DETRENDS)[number];
}

const FREQUENCIES = [
  ['highpass', 'high-pass corner'],
  ['lowpass', 'low-pass corner'],
  ['notch', 'notch'],
] as const;

export function hasFrequencies(spec: FilterSpec): boolean {
  return FREQUENCIES.some(([key]) => spec[key] !== undefined);
}

export function isFilter(spec: FilterSpec | undefined): spec is FilterSpec {
  return spec !== undefined && (hasFrequencies(spec) || spec.detrend !== undefined);
}

export function frequencyUnit(axis: Axis): string {
  return axis === 'time' ? 'Hz' : 'per frame';
}

/** `band-pass 1–10 Hz, notch 50 Hz, order 2, zero phase`. The default order goes unsaid. */
export function describeFilter(spec: FilterSpec, axis: Axis = 'time'): string {
  const { highpass, lowpass, notch, order = DEFAULT_ORDER } = spec;
  const corners = [highpass, lowpass].flatMap((corner) => (corner === undefined ? [] : plainNumber(corner, 6)));
  const kind = corners.length === 2 ? 'band-pass' : highpass === undefined ? 'low-pass' : 'high-pass';
  const parts = [
    corners.length > 0 && `${kind} ${corners.join('–')} ${frequencyUnit(axis)}`,
    notch !== undefined && `notch ${plainNumber(notch, 6)} ${frequencyUnit(axis)}`,
    corners.length > 0 && order !== DEFAULT_ORDER && `order ${order}`,
    spec.zeroPhase && hasFrequencies(spec) && 'zero phase',
    spec.detrend && `${spec.detrend === 'mean' ? 'mean' : 'trend'} removed`,
  ];
  return parts.filter(Boolean).join(', ') || 'no filter';
}

/** A sentence on why no channel could take this filter, if none could. */
export function specProblem(spec: FilterSpec): string | undefined {
  const { highpass = 0, lowpass = Infinity, order = DEFAULT_ORDER } = spec;
  for (const [key, name] of FREQUENCIES) {
    const frequency = spec[key] ?? 1;
    if (!(frequency > 0 && Number.isFinite(frequency))) return `The ${name} must be a number above 0.`;
  }
  if (!Number.isInteger(order) || order < 1 || order > MAX_ORDER)
    return `The order must be a whole number from 1 to ${MAX_ORDER}.`;
  if (highpass < lowpass) return undefined;
  return `The high-pass corner (${highpass}) must be below the low-pass corner (${lowpass}), or nothing passes.`;
}

/** A sentence on why a channel cannot take this filter, if it cannot. `rate` is as `rateOn` gives it. */
export function filterProblem(
  spec: FilterSpec,
  rate: number,
  axis: Axis = 'time',
  name = 'this channel',
): string | undefined {
  if (isFilter(spec) && !(rate > 0)) return `A filter needs evenly spaced samples, which ${name} does not have.`;
  const text = (frequency: number) => `${plainNumber(frequency, 7)} ${frequencyUnit(axis)}`;
  for (const [key, what] of FREQUENCIES) {
    const frequency = spec[key];
    if (frequency !== undefined && frequency >= rate / 2)
      return `The ${what} of ${text(frequency)} must be below the Nyquist frequency of ${name}, ${text(rate / 2)}.`;
  }
  return specProblem(spec);
}
