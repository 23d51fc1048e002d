import { type Axis, DAY_US, HOUR_US, isoTime, MINUTE_US, SECOND_US, type Span } from '../../model/time';
import { multiplesWithin, roundStep } from '../../model/steps';

export interface Tick {
  time: number;
  label: string;
}

const CLOCK_STEPS_US = [
  ...[1, 2, 5, 10, 15, 30].map((n) => n * SECOND_US),
  ...[1, 2, 5, 10, 15, 30].map((n) => n * MINUTE_US),
  ...[1, 2, 3, 6, 12].map((n) => n * HOUR_US),
  ...[1, 2, 4, 7, 14].map((n) => n * DAY_US),
];
const MONTH_US = 30.44 * DAY_US;
export const CHARACTER_PX = 7;
const SPACE_PX = 26;

/** Ticks on round times, as many as their labels have room for. */
export function timeTicks(window: Span, widthPx: number, axis: Axis): Tick[] {
  const perPx = (window.end - window.start) / widthPx;
  const ticksFor = (characters: number) => {
    const least = perPx * (characters * CHARACTER_PX + SPACE_PX);
    return axis === 'frames' ? frameTicks(window, least) : dateTicks(window, least);
  };
  if (!(perPx > 0 && Number.isFinite(perPx))) return [];
  const longest = Math.max(8, ...ticksFor(8).map(({ label }) => label.length));
  return ticksFor(longest);
}

function frameTicks({ start, end }: Span, least: number): Tick[] {
  const step = roundStep(least);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  return multiplesWithin(start, end, step).map((time) => ({ time, label: time.toFixed(decimals) }));
}

function dateTicks(window: Span, least: number): Tick[] {
  const step = least <= SECOND_US / 2 ? Math.max(1, roundStep(least)) : CLOCK_STEPS_US.find((one) => one >= least);
  if (!step) return monthTicks(window, least / MONTH_US);
  const digits = 6 - Math.floor(Math.log10(step));
  return multiplesWithin(window.start, window.end, step).map((time) => {
    const text = isoTime(time);
    if (time % DAY_US === 0) return { time, label: text.slice(0, 10) };
    return { time, label: text.slice(11, step >= MINUTE_US ? 16 : step >= SECOND_US ? 19 : 20 + digits) };
  });
}

function monthTicks({ start, end }: Span, leastMonths: number): Tick[] {
  const step = [1, 2, 3, 6].find((months) => months >= leastMonths) ?? 12 * Math.max(1, roundStep(leastMonths / 12));
  const monthOf = (time: number) => new Date(time / 1000).getUTCFullYear() * 12 + new Date(time / 1000).getUTCMonth();
  return multiplesWithin(monthOf(start), monthOf(end), step)
    .map((month) => Date.UTC(Math.floor(month / 12), month % 12) * 1000)
    .filter((time) => time >= start)
    .map((time) => ({ time, label: isoTime(time).replace(step < 12 ? /-\d\dT.*/ : /-\d\d-\d\dT.*/, '') }));
}
