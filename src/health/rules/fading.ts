import { sumOf } from '../../model/collections';
import { median, type Profile, slotAt, slotSpan } from '../../model/profile';
import { HOUR_US, lengthOf, plainDuration, SECOND_US, type Span } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { plainShare } from '../../model/wording';
import { nameOf, physical, type Rule } from '../subject';
import type { Thresholds } from '../thresholds';
import { familyOf, isInCounts, profiled, timesText } from './amplitude';

/** Handling at the start is loud, so a channel must have lived for this share of its time to be said to fade. */
const MIN_LIVE_SHARE = 0.05;
/** A channel must be loud for this many slots in a row to count as live. Fewer may be a knock on a dead input. */
const MIN_LIVE_SLOTS = 3;
/** A dead input still jumps now and then, as when it is recovered. */
const LOUD_SLOTS_ALLOWED = 0.05;
/** Without a channel that goes on to compare it with, it must have lived for this share, which handling does not last. */
const MIN_LIVE_SHARE_ALONE = 0.25;
/** From trough to peak, of an input with nothing on it. */
const CONVERTER_NOISE_COUNTS = 16;
/** No sensor is so still that only the last bit moves, which is worth 2 in some loggers. */
const LAST_BIT_COUNTS = 2;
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
  const first = Math.ceil(MIN_LIVE_SHARE * swing.length);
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

/** How many times louder each of its siblings among `others` is then. */
function louderBy(one: Profiled, others: readonly Profiled[], span: Span): number[] {
  const { swing } = quietnessOf(one, span);
  return others
    .filter(({ sensor }) => familyOf(sensor) === familyOf(one.sensor))
    .map((other) => quietnessOf(other, span).swing / swing)
    .filter((factor) => factor > 0);
}

function isFarLouder(factor: number): boolean {
  return factor > LIKE_SIBLINGS;
}

/** The channels to compare with, best of its own kind: a seismometer calms on leaving the deck, a hydrophone not. */
function referencesOf(one: Profiled, all: readonly Profiled[]): Profiled[] {
  const others = all.filter((other) => other !== one);
  const alike = others.filter(({ sensor }) => sensor.kind === one.sensor.kind);
  return alike.length > 0 ? alike : others;
}

function goingOn(references: readonly Profiled[], span: Span, fadeFactor: number): Profiled[] {
  return references.filter((other) => quietnessOf(other, span).factor < Math.sqrt(fadeFactor));
}

function isWithinCounts(one: Profiled, span: Span, counts: number): boolean {
  // Swings are means of logarithms, and so are not exact.
  return isInCounts(one.profile) && Math.round(quietnessOf(one, span).stored) <= counts;
}

/** Whether a quiet time starts abruptly, as when a cable parts. An earthquake or a storm dies away slowly. */
function beginsSuddenly({ profile }: Profiled, { start }: Span, factor: number): boolean {
  const slot = slotAt(profile, start);
  const around = profile.slots.swing.subarray(Math.max(0, slot - MIN_LIVE_SLOTS), slot + MIN_LIVE_SLOTS);
  const swings = around.filter(Number.isFinite);
  return swings[0]! >= Math.sqrt(factor) * swings.at(-1)!;
}

/** A large share counts even in a short recording. */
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
    const references = referencesOf(one, all);
    const goOn = goingOn(references, span, fadeFactor);
    const long = lengthOf(span) >= trendHours * HOUR_US;
    const sudden = beginsSuddenly(one, span, fadeFactor);
    const large = matters(lengthOf(span), share, thresholds);
    if (goOn.length === 0 && !long && !(sudden && large)) return [];
    const { factor } = quietnessOf(one, span);
    const siblings = goOn.length > 0 ? louderBy(one, references, span) : [];
    const silent = isWithinCounts(one, span, CONVERTER_NOISE_COUNTS) || (references.length === 0 && long);
    const unexplained =
      goOn.length > 0 || (silent && 1 - share >= MIN_LIVE_SHARE_ALONE) || isWithinCounts(one, span, LAST_BIT_COUNTS);
    const cutOff = large && (siblings.length > 0 ? siblings.some(isFarLouder) : sudden && unexplained);
    return [
      {
        check: 'faded',
        level: cutOff ? 'check' : 'note',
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
function scannedTimes(profile: Profile, factor: number, liveSlots: number): Span[] {
  const { swing } = profile.slots;
  const limit = swing.filter(Number.isFinite).sort().at(-liveSlots)! / Math.sqrt(factor);
  const spells: Span[] = [];
  let from: number | undefined;
  for (const [slot, value] of swing.entries())
    if (value < limit) from ??= slot;
    else if (from !== undefined && swing.subarray(slot, slot + MIN_LIVE_SLOTS).every((one) => one >= limit)) {
      spells.push(slotSpan(profile, from, slot - 1));
      from = undefined;
    }
  return from === undefined ? spells : [...spells, slotSpan(profile, from, swing.length - 1)];
}

/** Whether what the other channels do then, or the little that is left, rules out a calm. */
function isCutOff(one: Profiled, references: readonly Profiled[], span: Span, thresholds: Thresholds): boolean {
  const { fadeFactor, siblingFadeFactor } = thresholds;
  const { factor } = quietnessOf(one, span);
  if (!(factor >= Math.min(fadeFactor, siblingFadeFactor))) return false;
  const siblings = louderBy(one, references, span).length;
  const louder = (least: number) =>
    factor >= least ? louderBy(one, goingOn(references, span, least), span).filter(isFarLouder).length : 0;
  if (louder(fadeFactor) > 0) return true;
  const lived = 1 - lengthOf(span) / lengthOf(one.profile.span) >= MIN_LIVE_SHARE_ALONE;
  const fallsBy = (least: number) => factor >= least && beginsSuddenly(one, span, least);
  if (fallsBy(fadeFactor) && isWithinCounts(one, span, LAST_BIT_COUNTS)) return true;
  if (siblings > 0) return lived && fallsBy(siblingFadeFactor) && louder(siblingFadeFactor) === siblings;
  return lived && fallsBy(fadeFactor) && goingOn(references, span, fadeFactor).length > 0;
}

/** Cut off for a while, very early or late in its time, or by less than `fadedChannels` looks for. */
export const quietSpells: Rule = (subject, thresholds) => {
  const { fadeFactor, siblingFadeFactor } = thresholds;
  const all = profiled(subject);
  return all.flatMap((one): Reason[] => {
    const { sensor, profile } = one;
    if (fadeOf(profile, fadeFactor) !== undefined) return [];
    const references = referencesOf(one, all);
    const liveSlots = [Math.ceil(MIN_LIVE_SHARE * profile.slots.swing.length), MIN_LIVE_SLOTS];
    const spells =
      [fadeFactor, siblingFadeFactor]
        .flatMap((factor) => liveSlots.map((slots) => scannedTimes(profile, factor, slots)))
        .map((spans) => spans.filter((span) => isCutOff(one, references, span, thresholds)))
        .find(({ length }) => length > 0) ?? [];
    if (spells.length === 0) return [];
    const time = sumOf(spells, lengthOf);
    const share = time / lengthOf(profile.span);
    const othersGoOn = goingOn(references, spells[0]!, fadeFactor).length > 0;
    const factor = Math.min(...spells.map((span) => quietnessOf(one, span).factor));
    return [
      {
        check: 'faded',
        level: matters(time, share, thresholds) ? 'check' : 'note',
        text: `${nameOf(subject, sensor)} is ${timesText(factor)} quieter for ${plainDuration(time)} (${plainShare(share)})${spells.length > 1 ? ` in ${spells.length} stretches` : ''}${othersGoOn ? ', while other channels go on as before' : ''}.`,
        advice: FADE_ADVICE,
        channels: [sensor.id],
        places: spells.map((span) => ({ span })),
        share,
      },
    ];
  });
};
