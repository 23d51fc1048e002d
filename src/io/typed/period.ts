import { parseNumber } from './number';
import type { Parsed } from './parsed';

const UNITS: [RegExp, (value: number) => number][] = [
  [/^(s|secs?|seconds?)?$/, (value) => value],
  [/^ms$/, (value) => value / 1000],
  [/^(mins?|minutes?)$/, (value) => value * 60],
  [/^(h|hrs?|hours?)$/, (value) => value * 3600],
  [/^hz$/, (value) => 1 / value],
];

/** In seconds, from `1000`, `20 min`, `0.001 Hz`, or `1,000 s` as soundings print it. */
export function parsePeriod(text: string): Parsed<number> {
  const typed = text.trim().toLowerCase();
  const unit = /[a-z]{0,8}$/.exec(typed)![0];
  const toSeconds = UNITS.find(([name]) => name.test(unit))?.[1];
  const { value = NaN } = parseNumber(typed.slice(0, typed.length - unit.length), 'thousands');
  const seconds = toSeconds?.(value) ?? NaN;
  return seconds > 0 && seconds < Infinity
    ? { value: seconds }
    : { problem: 'Type a period, such as 1000 s or 20 min.' };
}

const DURATION_UNITS: [RegExp, seconds: number][] = [
  [/^ms$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86_400],
];

/** In seconds, from `90s`, `10m`, `1h30m` or `2 days`. A bare number is refused, since it could mean any of them. */
export function parseDuration(text: string): Parsed<number> {
  const parts = text.toLowerCase().split(/(?<=[a-z])\s*(?=[\d.])/);
  let seconds = 0;
  for (const part of parts) {
    const [, number, unit = ''] = /^(\d+(?:\.\d+)?|\.\d+) ?([a-z]+)$/.exec(part.trim()) ?? [];
    seconds += Number(number) * (DURATION_UNITS.find(([name]) => name.test(unit))?.[1] ?? NaN);
  }
  return seconds > 0 && seconds < Infinity
    ? { value: seconds }
    : { problem: 'Write a length of time with its unit, such as 90s, 10m, 2h or 1d.' };
}
