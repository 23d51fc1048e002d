import { applyScale, type ChannelInfo, scaleOf, type Units } from './channel';
import type { Span } from './time';
import { plainNumber } from './wording';

/** A channel's limits for alarms are in physical units. A value on a limit is within it. */
export interface Limits {
  min?: number;
  max?: number;
}

export const BREACHES = ['too low', 'too high', 'no number'] as const;
export type Breach = (typeof BREACHES)[number];

export function hasLimits({ min, max }: Limits): boolean {
  return min !== undefined || max !== undefined;
}

/** What is wrong with a value of a watched channel, if anything. */
export function breach(value: number, { min = -Infinity, max = Infinity }: Limits): Breach | undefined {
  if (value < min) return 'too low';
  if (value > max) return 'too high';
  return Number.isFinite(value) ? undefined : 'no number';
}

/** A channel's limits in the units that are shown. */
export function limitsIn(channel: Pick<ChannelInfo, 'scales'>, limits: Limits, units: Units): Limits {
  const [from, to] = [scaleOf(channel, 'physical'), scaleOf(channel, units)];
  if (from === to) return limits;
  const factor = applyScale(to, from.per / from.times);
  const [min, max] = [limits.min, limits.max].map((limit) => (limit === undefined ? limit : limit * factor));
  return factor > 0 ? { min, max } : { min: max, max: min };
}

/** One time that a channel was at fault, however often it crossed its limit then. It is on the recording's own clock. */
export interface Episode extends Span {
  breach: Breach;
  /** The value furthest beyond the limit; NaN for no number. */
  worst: number;
  samples: number;
  crossings: number;
  /** With those of the episodes shortly before it. */
  recentCrossings: number;
  /** `standing`: the newest sample is at fault. `over`: a further fault would begin another episode. */
  state: 'standing' | 'recent' | 'over';
}

export function worseOf(fault: Breach, a: number, b: number): number {
  return fault === 'no number' ? NaN : fault === 'too low' ? Math.min(a, b) : Math.max(a, b);
}

/** `7.2 deg/s, limit 5`, with enough digits to tell the two apart. Empty for no number. */
export function excessText(fault: Breach, worst: number, { min, max }: Limits, unit: string): string {
  const limit = fault === 'too low' ? min : max;
  if (fault === 'no number' || limit === undefined) return '';
  const digits = [4, 7, 10].find((some) => plainNumber(worst, some) !== plainNumber(limit, some)) ?? 17;
  return `${`${plainNumber(worst, digits)} ${unit}`.trim()}, limit ${limit}`;
}
