import { median } from '../../model/profile';
import { lengthOf, middleOf, SECOND_US } from '../../model/time';
import { LEADS, type Fence, type Hum, type Offset } from '../../model/wiring';
import { EX, EY } from '../sounding/rows';
import { HORIZONTALS } from './matrix';
import type { Survey, Window } from './survey';

const MIN_WINDOWS = 3;
/** Periods within this share of each other are one fence's. */
const PERIOD_SPREAD = 0.1;
/** A change of which this share happens between two windows is a step. */
const STEP_SHARE = 0.7;

export async function findFence(survey: Survey): Promise<(Fence & { windows: Window[] }) | undefined> {
  const all = survey.windows.flatMap(({ pulses }) => pulses.flatMap((one) => one ?? []));
  const periodS = all.map((one) => one.periodS).sort((a, b) => a - b)[all.length >> 1]!;
  const ratioOf = ({ pulses }: Window, channel: number) =>
    pulses[channel] && Math.abs(pulses[channel].periodS / periodS - 1) <= PERIOD_SPREAD ? pulses[channel].ratio : NaN;
  const ticks = (window: Window) => HORIZONTALS.some((channel) => ratioOf(window, channel) > 0);
  const seen = survey.windows.filter(ticks);
  if (seen.length < MIN_WINDOWS) return undefined;
  const felt = HORIZONTALS.flatMap((channel) => {
    const ratios = seen.map((window) => ratioOf(window, channel)).filter(Number.isFinite);
    return ratios.length >= seen.length / 3 ? { component: LEADS[channel]!, ratio: median(ratios) } : [];
  });
  if (felt.length === 0) return undefined;
  // A thunderstorm hides the pulses in a window here and there.
  const windows = survey.windows.filter(
    (window, i, all) => ticks(window) || [all[i - 1], all[i + 1]].every((beside) => !beside || ticks(beside)),
  );
  const { start, end } = seen[seen.length >> 1]!.span;
  return {
    ...(await survey.place(windows, survey.windows, ticks)),
    example: { start, end: Math.min(end, start + 8 * periodS * SECOND_US) },
    components: felt.map(({ component }) => component),
    periodS,
    ratio: Math.max(...felt.map(({ ratio }) => ratio)),
    windows,
  };
}

/** The strongest line of each channel that has one in half of the windows. */
export function findHum({ windows }: Survey): Hum[] {
  return HORIZONTALS.flatMap((channel) => {
    const lines = windows.flatMap(({ hum }) => hum[channel] ?? []).sort((a, b) => b.decibels - a.decibels);
    const usual = lines[windows.length >> 1];
    return usual ? { ...usual, component: LEADS[channel]! } : [];
  });
}

/** The greatest change of each dipole's level. One that shows in a single window is none. */
export async function findOffsets(survey: Survey): Promise<Offset[]> {
  const offsets: Offset[] = [];
  for (const dipole of [EX, EY]) {
    const windows = survey.windows.filter(({ means }) => Number.isFinite(means[dipole]));
    const means = windows.map((window) => window.means[dipole]!);
    const levels = means.slice(2).map((_, i) => median(means.slice(i, i + 3)));
    const [low, high] = [Math.min(...levels), Math.max(...levels)];
    if (!(high > low)) continue;
    const jumps = levels.slice(1).map((level, i) => Math.abs(level - levels[i]!));
    const at = jumps.indexOf(Math.max(...jumps));
    const component = LEADS[dipole]!;
    const ratio = (high - low) / median(windows.map(({ deviations }) => deviations[dipole]!));
    // A window that holds the step has a level in between, so the step may take two jumps.
    const [from, to] = [Math.max(0, at - 1), Math.min(levels.length - 1, at + 2)];
    if (Math.abs(levels[to]! - levels[from]!) >= STEP_SHARE * (high - low) && levels.length >= 10) {
      const isAfter = ({ means }: Window) =>
        Math.abs(means[dipole]! - levels[to]!) < Math.abs(means[dipole]! - levels[from]!);
      const [before, after] = [windows[at + 1]!, windows[at + 2]!];
      const [time, reach] = [await survey.edge(after, before, isAfter), lengthOf(after.span)];
      const span = { start: time - reach, end: time + reach };
      offsets.push({ component, ratio, size: levels[to]! - levels[from]!, isStep: true, span });
      continue;
    }
    const [first, last] = [low, high].map((level) => levels.indexOf(level)).sort((a, b) => a - b);
    const span = { start: middleOf(windows[first! + 1]!.span), end: middleOf(windows[last! + 1]!.span) };
    offsets.push({ component, ratio, size: levels[last!]! - levels[first!]!, isStep: false, span });
  }
  return offsets;
}
