import { applyScale, type ChannelInfo, scaleOf, type Units } from './channel';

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
