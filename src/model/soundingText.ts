import { sumOf } from './collections';
import type { Sounding } from './sounding';
import { moreHoursFor } from './soundingReach';
import { HOUR_US, lengthOf, plainDuration } from './time';
import { plainCount, plainNumber } from './wording';

/** `0.0042 s`, `1,300 s`. */
export function periodText(seconds: number, digits = 2): string {
  const rounded = Number(seconds.toPrecision(digits));
  return `${rounded >= 1000 ? plainCount(rounded) : plainNumber(rounded, digits)} s`;
}

/** As exact as such a guess is: `40 min`, `7 h`, `3 days`. */
function roughly(hours: number): string {
  if (hours < 0.9) return `${10 * Math.ceil(6 * hours)} min`;
  return hours < 47.5
    ? `${Math.round(hours)} h`
    : `${plainCount(Number((hours / 24).toPrecision(hours < 240 ? 1 : 2)))} days`;
}

export function reachText({ goodTo, sampled }: Sounding): string {
  if (goodTo === undefined) return sampled ? 'What was read gives no good curve.' : 'The curve is good at no period.';
  return `The curve is good to ${sampled ? 'at least ' : ''}${periodText(goodTo)}.`;
}

/** Nothing while it cannot be told, because only a part was read. */
export function pullOrLeave(
  sounding: Sounding,
  needed: number,
): { pull: boolean; title: string; text: string } | undefined {
  const hours = moreHoursFor(sounding, needed);
  const period = periodText(needed, 6);
  if (hours === 0) return { pull: true, title: 'Long enough', text: `It reaches the ${period} that the survey needs.` };
  if (sounding.sampled) return undefined;
  if (hours < Infinity)
    return {
      pull: false,
      title: 'Leave it',
      text: `${period} takes roughly ${roughly(hours)} more, if signal and noise stay as they were.`,
    };
  const remedy = sounding.remote
    ? 'Check the sensors, or move the station.'
    : 'Check the sensors, or choose a remote reference.';
  return {
    pull: false,
    title: 'More time will not do',
    text: `The dipoles follow the coils too little to reach ${period}. ${remedy}`,
  };
}

/** `5 h 10 min of 6 h usable`, of the time that was read. */
export function usableText({ cells }: Sounding): string {
  const read = cells.filter(({ usable }) => usable >= 0);
  const [usable, all] = [sumOf(read, (cell) => cell.usable * lengthOf(cell)), sumOf(read, lengthOf)];
  const step = all > HOUR_US / 6 ? HOUR_US / 60 : HOUR_US / 3600;
  const [part, whole] = [usable, all].map((length) => plainDuration(step * Math.round(length / step)));
  return `${part} usable of ${whole}${read.length < cells.length ? ' looked at' : ''}`;
}
