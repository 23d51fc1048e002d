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
