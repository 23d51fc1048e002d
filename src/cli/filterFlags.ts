import { parseNumber } from '../io/typed/number';
import { DEFAULT_ORDER, DETRENDS, type FilterSpec, hasFrequencies, isFilter, specProblem } from '../model/filter';
import { type Call, type Flag, UsageError } from './arguments';

export const FILTER_FLAGS: Record<string, Flag> = {
  highpass: { value: 'HZ', help: 'a Butterworth high-pass' },
  lowpass: { value: 'HZ', help: 'a Butterworth low-pass; with --highpass, the two in series' },
  notch: { value: 'HZ', help: 'a notch with Q = 30, such as 50 or 60' },
  order: { value: 'N', help: `of the high-pass and of the low-pass; ${DEFAULT_ORDER} by default` },
  'zero-phase': { help: 'filter forwards and backwards, so that nothing is delayed' },
  detrend: { value: 'KIND', help: 'mean or linear: take that from what is written' },
  'detrend-start': { value: 'TIME', help: 'fit the mean or trend from here on, and not to what is written' },
  'detrend-end': { value: 'TIME', help: 'the first moment to leave out of that fit' },
  'as-shown': { help: "filter as the page does: from the first sample's level, not from rest, and under other names" },
};

/** The filter that the flags ask for, if any. `problemWith` says whether a channel can take it. */
export function filterOf({ flags }: Pick<Call, 'flags'>): FilterSpec | undefined {
  const number = (flag: string) => {
    const text = flags.get(flag);
    if (text === undefined) return undefined;
    const { value } = parseNumber(text);
    if (value === undefined) throw new UsageError(`--${flag} takes a plain number, not "${text}".`);
    return value;
  };
  const spec: FilterSpec = {
    highpass: number('highpass'),
    lowpass: number('lowpass'),
    notch: number('notch'),
    order: number('order'),
    zeroPhase: flags.has('zero-phase'),
    detrend: DETRENDS.find((kind) => kind === flags.get('detrend')),
  };
  if (flags.has('detrend') && !spec.detrend)
    throw new UsageError(`--detrend takes mean or linear, not "${flags.get('detrend')}".`);
  const idle = ['order', 'zero-phase'].find((flag) => flags.has(flag) && !hasFrequencies(spec));
  if (idle) throw new UsageError(`--${idle} needs a filter: --highpass, --lowpass or --notch.`);
  const unfitted = ['detrend-start', 'detrend-end'].find((flag) => flags.has(flag) && !spec.detrend);
  if (unfitted) throw new UsageError(`--${unfitted} needs --detrend.`);
  const problem = specProblem(spec);
  if (problem) throw new UsageError(problem);
  return isFilter(spec) ? spec : undefined;
}
