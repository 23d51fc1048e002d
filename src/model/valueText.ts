import { type Channel, scaledValue, scaleOf, type Units } from './channel';
import type { Axis } from './time';
import { plainNumber, plainRate } from './wording';

/** A stored value as the user reads it: a state's label, or a number in the units shown, without its unit. */
export function valueText(channel: Channel, units: Units, stored: number | bigint, digits = 7): string {
  const state = channel.states?.find(({ value }) => value === Number(stored));
  if (state) return state.label;
  const value = scaledValue(scaleOf(channel, units), stored);
  return typeof value === 'bigint' ? String(value) : plainNumber(value, digits);
}

/** Enough digits to tell apart values that span only a sliver of their size, as Unix seconds do. */
export function digitsFor({ stats }: Channel): number {
  const [min, max] = [Number(stats.min), Number(stats.max)];
  const sliver = Math.max(Math.abs(min), Math.abs(max)) / (max - min);
  return Number.isFinite(sliver) ? Math.max(7, Math.min(15, Math.ceil(Math.log10(sliver)) + 6)) : 7;
}

export function rateText({ rate }: Pick<Channel, 'rate'>, axis: Axis): string {
  return rate === 0 ? '' : axis === 'frames' ? `${plainNumber(rate)}/frame` : plainRate(rate);
}
