import { sumOf } from '../../model/collections';
import { median, type Profile, slotAt, slotSpan } from '../../model/profile';
import { HOUR_US, plainDuration, SECOND_US, type Span } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { plainShare } from '../../model/wording';
import { lengthOf, nameOf, physical, type Rule } from '../subject';
import type { Thresholds } from '../thresholds';
import { familyOf, isInCounts, profiled, timesText } from './amplitude';

/** Handling at the start is loud, so a channel must have lived for this share of its time to be said to fade. */
const LEAST_LIVE_SHARE = 0.05;
/** Fewer loud slots in a row are a knock on a dead input. */
const LEAST_LIVE_SLOTS = 3;
/** A dead input still jumps now and then, as when it is recovered. */
const LOUD_SLOTS_ALLOWED = 0.05;
/** Without a channel that goes on to compare it with, it must have lived for this share, which handling does not last. */
const UNWITNESSED_LIVE_SHARE = 0.25;
/** From trough to peak, of an input with nothing on it. */
const CONVERTER_NOISE_COUNTS = 16;
/** One that calms down to within this factor of its siblings was loud before, and is sound now. */
const LIKE_SIBLINGS = 3;
const FADE_ADVICE =
  "If only the converter's own noise is left, the sensor was cut off. Look at the trace, and at its cable.";

function fallAt({ slots: { swing } }: Profile, slot: number): number {
  return median(swing.subarray(0, slot)) / median(swing.subarray(slot));
}

/** The slot from which a channel stays quieter by `factor` than it was before. */
function fadeOf(profile: Profile, factor: number): number | undefined {
  const { swing } = profile.slots;
  const first = Math.ceil(LEAST_LIVE_SHARE * swing.length);
  const live = median(swing.subarray(0, first));
  const end = median(swing.subarray(-first));
  if (!(live / end >= factor)) return undefined;
  const between = Math.sqrt(live * end);
  for (let slot = first; slot < swing.length; slot++) {
    if (!(swing[slot]! < between)) continue;
    const loud = swing.subarray(slot).filter((one) => one >= between).length;
    if (loud <= LOUD_SLOTS_ALLOWED * (swing.length - slot)) return fallAt(profile, slot) >= factor ? slot : undefined;
  }
  return undefined;
}

type Profiled = ReturnType<typeof profiled>[number];

/** Its usual swing within a time, and by what factor that is less than in the rest of its time. */
function quietnessOf({ sensor, profile }: Profiled, { start, end }: Span) {
  const { swing } = profile.slots;
  const inset = lengthOf(profile.span) / swing.length / 2;
  const [from, to] = [slotAt(profile, start + inset), slotAt(profile, end - inset) + 1];
  const stored = median(swing.subarray(from, to));
  const factor = median([...swing.subarray(0, from), ...swing.subarray(to)]) / stored;
  return { stored, swing: Math.abs(physical(sensor, stored)), factor };
}

/** Whether it is far quieter then than those of its rate and unit among `alike`; undefined without any. */
function isBelow(one: Profiled, alike: readonly Profiled[], span: Span): boolean | undefined {
  const siblings = alike.filter(({ sensor }) => familyOf(sensor) === familyOf(one.sensor));
  const loudest = Math.max(...siblings.map((other) => quietnessOf(other, span).swing || 0));
  return loudest > 0 ? quietnessOf(one, span).swing * LIKE_SIBLINGS < loudest : undefined;
}

/** Where siblings show that it was cut off, a large share counts even in a short recording. */
function matters(time: number, share: number, { trendHours, lossBadPercent, stuckSeconds }: Thresholds): boolean {
  return time >= trendHours * HOUR_US || (share > lossBadPercent / 100 && time >= stuckSeconds * SECOND_US);
}

/** A sensor that is cut off leaves the converter's own noise, which is not flat. A site that calms does so on all channels. */
export const fadedChannels: Rule = (subject, thresholds) => {
  const { fadeFactor, trendHours } = thresholds;
  const all = profiled(subject);
  return all.flatMap((one): Reason[] => {
    const { sensor, profile } = one;
    const slot = fadeOf(profile, fadeFactor);
    if (slot === undefined) return [];
    const span = { start: slotSpan(profile, slot).start, end: profile.span.end };
    const share = lengthOf(span) / lengthOf(profile.span);
    // A seismometer calms on leaving the deck while its hydrophone does not, so its own kind are the better witnesses.
    const others = all.filter((other) => other !== one);
    const alike = others.filter((other) => other.sensor.kind === sensor.kind);
    const goOn = (alike.length > 0 ? alike : others).filter(
      (other) => quietnessOf(other, span).factor < Math.sqrt(fadeFactor),
    );
    const long = lengthOf(span) >= trendHours * HOUR_US;
    if (goOn.length === 0 && !long) return [];
    const { stored, factor } = quietnessOf(one, span);
    const silent = others.length === 0 || (isInCounts(profile) && stored <= CONVERTER_NOISE_COUNTS);
    const below = isBelow(one, alike, span);
    const cutOff = goOn.length > 0 ? below !== false : silent && 1 - share >= UNWITNESSED_LIVE_SHARE;
    const counts = below && goOn.length > 0 ? matters(lengthOf(span), share, thresholds) : long;
    return [
      {
        check: 'faded',
        level: cutOff && counts ? 'check' : 'note',
        text: `${nameOf(subject, sensor)} is ${timesText(factor)} quieter for its last ${plainDuration(lengthOf(span))} (${plainShare(share)})${goOn.length > 0 ? ', while other channels go on as before' : ''}.`,
        advice: FADE_ADVICE,
        channels: [sensor.id],
        places: [{ span }],
        share,
      },
    ];
  });
};

/** Where a channel stays far below the swing that it reaches in `liveSlots` slots. */
function spellsOf(profile: Profile, factor: number, liveSlots: number): Span[] {
  const { swing } = profile.slots;
  const limit = swing.filter(Number.isFinite).sort().at(-liveSlots)! / Math.sqrt(factor);
  const spells: Span[] = [];
  let from: number | undefined;
  for (const [slot, value] of swing.entries())
    if (value < limit) from ??= slot;
    else if (from !== undefined && swing.subarray(slot, slot + LEAST_LIVE_SLOTS).every((one) => one >= limit)) {
      spells.push(slotSpan(profile, from, slot - 1));
      from = undefined;
    }
  return from === undefined ? spells : [...spells, slotSpan(profile, from, swing.length - 1)];
}

/** Cut off for a while, or very early or late in its time. Only its siblings can tell that from a calm. */
export const quietSpells: Rule = (subject, thresholds) => {
  const { fadeFactor } = thresholds;
  const all = profiled(subject);
  return all.flatMap((one): Reason[] => {
    const { sensor, profile } = one;
    const siblings = all.filter((other) => other !== one && familyOf(other.sensor) === familyOf(sensor));
    if (siblings.length === 0 || fadeOf(profile, fadeFactor) !== undefined) return [];
    const isCutOff = (span: Span) => {
      if (!(quietnessOf(one, span).factor >= fadeFactor)) return false;
      const goOn = siblings.filter((other) => quietnessOf(other, span).factor < Math.sqrt(fadeFactor));
      return isBelow(one, goOn, span);
    };
    const spells =
      [Math.ceil(LEAST_LIVE_SHARE * profile.slots.swing.length), LEAST_LIVE_SLOTS]
        .map((liveSlots) => spellsOf(profile, fadeFactor, liveSlots).filter(isCutOff))
        .find(({ length }) => length > 0) ?? [];
    if (spells.length === 0) return [];
    const time = sumOf(spells, lengthOf);
    const share = time / lengthOf(profile.span);
    const factor = Math.min(...spells.map((span) => quietnessOf(one, span).factor));
    return [
      {
        check: 'faded',
        level: matters(time, share, thresholds) ? 'check' : 'note',
        text: `${nameOf(subject, sensor)} is ${timesText(factor)} quieter for ${plainDuration(time)} (${plainShare(share)})${spells.length > 1 ? ` in ${spells.length} stretches` : ''}, while its siblings are not.`,
        advice: FADE_ADVICE,
        channels: [sensor.id],
        places: spells.map((span) => ({ span })),
        share,
      },
    ];
  });
};
