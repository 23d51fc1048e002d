import { sumOf } from '../../model/collections';
import { MAX_PLACES } from '../../model/finding';
import { median, type Profile, slotAt } from '../../model/profile';
import { DAY_US, lengthOf, MINUTE_US, type Span } from '../../model/time';
import type { Level, Reason } from '../../model/verdict';
import { plainCount, plainShare } from '../../model/wording';
import { joinWithin } from '../sparkline';
import { nameOf, type Rule, type Sensor, type Subject, valueText } from '../subject';
import type { Thresholds } from '../thresholds';
import { adviceOn, clipLevel, isStruckByLightning } from './findings';

/** Between events, the signal must leave this much headroom. With less, the gain is too high. */
const HEADROOM = 10;
/** A few moments: this many, and one more for each day. */
const FEW_MOMENTS = 5;
/** The surface waves of a great earthquake clip for about this long. */
const MAX_MOMENT_US = 30 * MINUTE_US;
const MAX_MOMENTS_SHARE = 0.05;
/** A ship cannot shoot while it launches and recovers. Shots further apart than `SHOT_REACH` of the time are of different passes. */
const MAX_SHOOTING_SHARE = 0.8;
const SHOT_REACH = 1 / 50;
/** Even then, the signal is mostly this many times below its rails. In a storm it is not. */
const HEADROOM_BETWEEN_SHOTS = 4;

const BRIEF_ADVICE =
  'Near shots, an earthquake or a knock do that. Only the sizes of those peaks are lost: look at them if you need them.';

/** How much of a channel clips: of its samples where the format names rails, and otherwise of its time, at most. */
function clippedShare({ stats }: Sensor, profile: Profile | undefined): number {
  return stats.clipped > 0
    ? Math.min(1, stats.clipped / stats.samples)
    : ((profile?.fullScale ?? profile?.ceiling)?.shareOfTime ?? 0);
}

/** Whether it clips only in shots, an earthquake or a few brief moments, and has room to spare otherwise. */
export function clipsBriefly(sensor: Sensor, profile: Profile | undefined, thresholds: Thresholds): boolean {
  const share = clippedShare(sensor, profile);
  if (!(share > 0 && share < thresholds.clipBriefPercent / 100)) return false;
  // Spots cannot tell, and one of them may lie in an earthquake.
  if (!profile) return true;
  const { swing } = profile.slots;
  const range = Number(sensor.stats.max) - Number(sensor.stats.min);
  if (!(HEADROOM * median(swing) <= range)) return false;
  if (isStruckByLightning(sensor, share, thresholds)) return true;

  const moments = profile.ceiling?.moments ?? profile.clipMoments;
  const shareOf = (spans: Span[]) => sumOf(spans, lengthOf) / lengthOf(profile.span);
  const areFew = moments.length <= FEW_MOMENTS + profile.filled / DAY_US && shareOf(moments) <= MAX_MOMENTS_SHARE;
  if (areFew && moments.every((moment) => lengthOf(moment) <= MAX_MOMENT_US)) return true;

  const passes = joinWithin(moments, SHOT_REACH * lengthOf(profile.span));
  const swings = moments.flatMap(({ start, end }) => [
    ...swing.subarray(slotAt(profile, start), slotAt(profile, end) + 1),
  ]);
  const arePulses = HEADROOM_BETWEEN_SHOTS * median(swings) <= range && HEADROOM * share <= shareOf(moments);
  return arePulses && moments.length < MAX_PLACES && shareOf(passes) <= MAX_SHOOTING_SHARE;
}

function hasFinding({ recording }: Subject, id: string): boolean {
  return recording.findings.some(({ kind, channels }) => kind === 'saturation' && channels.includes(id));
}

export const clipping: Rule = (subject, thresholds) =>
  subject.sensors.flatMap((sensor): Reason[] => {
    const { clipped, clippedSpan, min, max } = sensor.stats;
    const profile = subject.profiles.get(sensor.id);
    const { clipped: onRails = [], fullScale, ceiling } = profile ?? {};
    const reached = fullScale ?? ceiling;
    const isRestated = subject.whole.channels.get(sensor.id)!.stats.clipped > 0;
    if (clipped === 0 && (!reached || min === max || (hasFinding(subject, sensor.id) && !isRestated))) return [];

    const share = clippedShare(sensor, profile);
    const spans = ceiling?.spans ?? onRails;
    const isBrief = clipsBriefly(sensor, profile, thresholds);
    const periods = spans.length > 1 ? `, in ${spans.length} periods` : '';
    const end = `${periods}${isBrief && profile ? ', and only for moments' : ''}.`;
    const level: Level = isBrief ? 'note' : clipLevel(share, thresholds);
    const name = nameOf(subject, sensor);
    const common = {
      check: 'saturation',
      advice: isBrief && profile ? BRIEF_ADVICE : adviceOn(subject, 'saturation'),
      channels: [sensor.id],
      places: (spans.length > 0 ? spans : [clippedSpan]).map((span) => ({ span })),
    };
    if (clipped > 0) {
      const of = subject.complete ? 'its samples' : 'the samples read';
      const text = `${name} clipped in ${plainShare(share)} of ${of} (${plainCount(clipped)})${end}`;
      return [{ ...common, level, text, share }];
    }
    const how = ceiling
      ? `clips at ${valueText(sensor, ceiling.level)}${ceiling.bits ? `, near the full scale of ${ceiling.bits} bits,` : ''}`
      : `reaches the full scale of ${reached!.bits} bits`;
    // Only the bins that touch full scale are known, which overstates the share, so it cannot make a recording Bad.
    const text = `${name} ${how} in up to ${plainShare(share)} of its time${end}`;
    return [{ ...common, level: level === 'note' ? 'note' : 'check', text }];
  });
