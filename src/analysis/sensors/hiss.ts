import { sumOf } from '../../model/collections';
import { median } from '../../model/profile';
import type { Hiss } from '../../model/sensorChecks';
import { lengthOf, MINUTE_US, SECOND_US } from '../../model/time';
import { medianLevels, type Survey } from './survey';
import { pairOf, type Window } from './window';

/** All in dB. Misfits are those to the shapes of electronic noise. */
const MAX_MISFIT = 2;
/** What the mean of many windows still shows of a geophone under a calm sea. */
const MIN_TRACE = 0.4;
/** A channel that is to speak against another, or against its own later hours, must hear this much. */
const MIN_SIBLING_MISFIT = 0.7;
const MIN_HEARING_MISFIT = 4;
/** Components of one sensor differ by less, but for the vertical on soft ground, which may be far quieter. */
const MIN_QUIETER = 15;
const MIN_QUIETER_VERTICAL = 20;
const MIN_LOUDER = 10;
const MIN_CROSSING = 4;
/** Pure noise that takes the place of a signal need only be this much louder, or cross it. A calm makes nothing louder. */
const MIN_LOUDER_PURE = 6;
/** Windows this close in level show the same noise. */
const SAME_LEVEL = 3;
const STEADY_LEVEL = 1;
const MIN_STEADY_SHARE = 0.85;

const MIN_WINDOWS = 2;
/** Fewer may depart from noise by chance. */
const MIN_LIVE_WINDOWS = 3;
/** With fewer, the bands scatter so much that a live spectrum may pass for noise. */
export const MIN_SAMPLES = 4096;
const MIN_DURATION_US = 5 * MINUTE_US;
/** Traffic and wind stop, and leave a geophone with nothing to hear. The microseism, below this, never does. */
const MICROSEISM_BELOW_HZ = 1;
/** Below this, tilt may make one component far louder than another. */
const TILT_BELOW_HZ = 0.1;
/** In standard deviations of what chance gives. */
const MIN_COHERENCE = 4.5;

function meanOf(values: readonly number[]): number {
  return sumOf(values, (value) => value) / values.length;
}

/** The mean of the upper bands, which scatter least. */
function loudnessOf(window: Window, channel: number): number {
  const levels = window.channels[channel]?.levels ?? [];
  return meanOf(levels.slice(levels.length >> 1));
}

function isHiss({ electronics }: Survey, window: Window, channel: number): boolean {
  const one = window.channels[channel];
  return one !== undefined && !one.isDrawn && electronics.fits(one.levels, MAX_MISFIT);
}

/** The windows of a channel that look like electronic noise, in groups of one level. */
function hissGroups(survey: Survey, hissing: readonly Window[], channel: number): Window[][] {
  const loudness = (window: Window) => loudnessOf(window, channel);
  const groups: Window[][] = [];
  for (const window of hissing.toSorted((a, b) => loudness(a) - loudness(b))) {
    const last = groups.at(-1);
    if (last && loudness(window) - loudness(last.at(-1)!) <= SAME_LEVEL) last.push(window);
    else groups.push([window]);
  }
  const spacing = lengthOf(survey.deployed) / survey.windows.length;
  const samples = (survey.windowUs / SECOND_US) * survey.rateHz;
  const least = Math.max(MIN_WINDOWS, MIN_DURATION_US / spacing, MIN_SAMPLES / samples);
  return groups.filter(({ length }) => length >= least);
}

/** A channel's median levels in some windows, if they depart from electronic noise by at least `misfit`. */
function heard(survey: Survey, windows: readonly Window[], channel: number, misfit: number): number[] | undefined {
  const { levels, count } = medianLevels(windows, channel);
  return count > 0 && survey.electronics.misfit(levels, count) >= misfit ? levels : undefined;
}

/** Whether the spectrum stays as `usual`, once it is moved up or down as a whole by at most `drift`. */
function isSteady({ bands }: Survey, windows: readonly Window[], channel: number, usual: number[], drift = 0): boolean {
  const half = bands.length >> 1;
  const halves = [[...bands.keys()].slice(0, half), [...bands.keys()].slice(half)];
  const steady = windows.filter((window) => {
    const louder = loudnessOf(window, channel) - meanOf(usual.slice(half));
    const shift = Math.max(-drift, Math.min(drift, louder));
    return halves.every((part) => {
      const change = meanOf(part.map((b) => window.channels[channel]!.levels[b]! - usual[b]!)) - shift;
      const scatter = Math.hypot(...part.map((b) => bands[b]!.scatter)) / part.length;
      return Math.abs(change) <= STEADY_LEVEL + 3 * scatter;
    });
  });
  // The windows at its two edges may hold only part of it.
  return steady.length >= Math.max(MIN_WINDOWS, Math.min(MIN_STEADY_SHARE * windows.length, windows.length - 2));
}

/** Summed over the windows, coherence shows a signal that lies far below the noise. */
function isCoherent({ bands }: Survey, windows: readonly Window[], one: number, other: number): boolean {
  const pairs = windows.flatMap((window) => pairOf(window, one, other) ?? []);
  return bands.some(({ from, to }, band) => {
    const crosses = pairs.map((pair) => pair.bands[band]!);
    const sum = (part: 'real' | 'imaginary') => sumOf(crosses, (cross) => cross[part] / Math.sqrt(cross.aa * cross.bb));
    return Math.hypot(sum('real'), sum('imaginary')) > MIN_COHERENCE * Math.sqrt((2 * pairs.length) / (to - from));
  });
}

/** A channel's noise in some windows. */
interface Suspect {
  channel: number;
  group: Window[];
  levels: number[];
  /** Whether being louder than it should be counts against it. */
  mayBeLoud: boolean;
  /** It never changes, and has no trace of anything else. */
  isPure: boolean;
}

/** In dB. `apart` is what the two must add up to where the spectra cross. */
interface Limits {
  quieter: number;
  louder?: number;
  apart?: number;
  quietBelowHz?: number;
  loudFromHz?: number;
}

/**
 * How far it lies below (negative) or above every one of `others`, each in the bands that count, if that is too far for
 * one sensor. Noise that is as loud as the signal was lies a little below its hump and a little above its valleys.
 */
function contrastOf(
  { bands, channels }: Survey,
  { channel, group, levels, mayBeLoud }: Suspect,
  others: number[][],
  { quieter, louder = MIN_LOUDER, apart = quieter, quietBelowHz = Infinity, loudFromHz = 0 }: Limits,
): number | undefined {
  const least = (sign: number, counts: (hz: number) => boolean) =>
    Math.min(
      ...others.map((other) =>
        Math.max(
          ...bands.flatMap(({ hz, scatter }, b) =>
            counts(hz) ? sign * (levels[b]! - other[b]!) - scatter / Math.sqrt(group.length) : [],
          ),
        ),
      ),
    );
  const [below, above] = [least(-1, (hz) => hz < quietBelowHz), least(1, (hz) => hz >= loudFromHz)];
  if (others.length === 0) return undefined;
  if (below >= quieter) return -below;
  const crosses =
    channels[channel]!.type !== 'lowGain' && Math.min(below, above) >= MIN_CROSSING && below + above >= apart;
  return mayBeLoud && (above >= louder || crosses) ? (below > above ? -below : above) : undefined;
}

function againstSiblings(survey: Survey, suspect: Suspect) {
  const siblings = survey.siblingsOf(suspect.channel).flatMap((sibling) => {
    const levels = heard(survey, suspect.group, sibling, MIN_SIBLING_MISFIT);
    return levels ? { id: survey.channels[sibling]!.id, levels } : [];
  });
  const quieter = survey.channels[suspect.channel]!.vertical ? MIN_QUIETER_VERTICAL : MIN_QUIETER;
  const others = siblings.map(({ levels }) => levels);
  const decibels = contrastOf(survey, suspect, others, { quieter, loudFromHz: TILT_BELOW_HZ });
  return decibels && { with: 'siblings' as const, channels: siblings.map(({ id }) => id), decibels };
}

/** The microseism ends in a steep fall, or is a hump at least. Shots and traffic only rise there. */
function showsMicroseism({ bands }: Survey, levels: readonly number[]): boolean {
  const above = (level: number, others: number[]) => level - Math.min(...others) >= MIN_HEARING_MISFIT;
  const near = bands.filter(({ hz }) => hz < 2 * MICROSEISM_BELOW_HZ).length;
  return levels.some(
    (level, b) =>
      bands[b]!.hz < MICROSEISM_BELOW_HZ &&
      (above(level, levels.slice(b, near)) || (above(level, levels.slice(0, b)) && above(level, levels.slice(b)))),
  );
}

/** `rest` are the windows in which it is no noise. */
function againstItself(survey: Survey, suspect: Suspect, rest: Window[]) {
  const { windows, channels } = survey;
  const { channel, group } = suspect;
  // Weather fades through the windows between, so those beside the noise must be as unlike it as the others.
  const beside = rest.filter((window) =>
    [-1, 1].some((side) => group.includes(windows[windows.indexOf(window) + side]!)),
  );
  const usual = rest.length >= MIN_LIVE_WINDOWS && heard(survey, rest, channel, MIN_HEARING_MISFIT);
  const { type } = channels[channel]!;
  if (!usual || (type !== 'hydrophone' && type !== 'broadband' && !showsMicroseism(survey, usual))) return undefined;
  const others = beside.length > 0 ? [usual, medianLevels(beside, channel).levels] : [usual];
  const quietBelowHz = type === 'hydrophone' ? Infinity : MICROSEISM_BELOW_HZ;
  const loudFromHz = type === 'hydrophone' ? 0 : TILT_BELOW_HZ;
  const ifPure = { quieter: Infinity, louder: MIN_LOUDER_PURE, apart: 0, loudFromHz };
  const decibels =
    contrastOf(survey, suspect, others, { quieter: MIN_QUIETER, quietBelowHz }) ||
    (suspect.isPure && contrastOf(survey, suspect, [usual], ifPure));
  return decibels && { with: 'itself' as const, channels: [], decibels };
}

async function hissOf(survey: Survey, group: Window[], rest: Window[], channel: number): Promise<Hiss | undefined> {
  const { electronics, channels, windows } = survey;
  const { levels, count } = medianLevels(group, channel);
  if (electronics.misfit(levels, count) > MAX_MISFIT) return undefined;
  const calm = group.filter(({ span }) => !survey.hasBursts(channel, span));
  // The noise of a wet connector swells and fades, but keeps its shape.
  const even = isSteady(survey, group, channel, levels, 2 * SAME_LEVEL);
  const isConstant = isSteady(survey, group, channel, levels);
  const plainMisfit = electronics.plainMisfit(levels, count);
  const isPure = isConstant && plainMisfit < MIN_TRACE;
  // One spike makes any spectrum flat and loud, and so may an earthquake.
  const suspect = { channel, group, levels, isPure, mayBeLoud: even && calm.length >= MIN_WINDOWS };
  const contrast = againstSiblings(survey, suspect) || (even && againstItself(survey, suspect, rest)) || undefined;
  // A window with a glitch has another level, and is no sign of life.
  const alive = rest.filter(
    ({ span, channels }) =>
      !survey.hasBursts(channel, span) && !electronics.fits(channels[channel]!.levels, MIN_HEARING_MISFIT),
  );
  const unlike = windows.filter(
    (window) => window.channels[channel] && !group.includes(window) && !survey.hasBursts(channel, window.span),
  );
  const isUsual = unlike.length < MIN_LIVE_WINDOWS && group.length > windows.length / 2;
  if (!contrast && !isUsual) return undefined;
  const throughout = isUsual && alive.length === 0;

  const loudness = median(group.map((window) => loudnessOf(window, channel)));
  const holds = (window: Window) =>
    isHiss(survey, window, channel) && Math.abs(loudnessOf(window, channel) - loudness) <= 2 * SAME_LEVEL;
  const occurrence = await survey.place(throughout ? windows : bridged(survey, group, alive), holds);
  const hydrophone = channels.findIndex(
    ({ type }, other) => type === 'hydrophone' && other !== channel && heard(survey, group, other, MIN_HEARING_MISFIT),
  );
  return {
    ...occurrence,
    channel: channels[channel]!.id,
    contrast,
    steady: isConstant && calm.length >= group.length / 2 && plainMisfit <= MAX_MISFIT,
    isUniform: group.filter((window) => window.channels[channel]!.isUniform).length > 0.8 * group.length,
    traceless: plainMisfit < MIN_TRACE && !isCoherent(survey, group, channel, hydrophone),
    hydrophone: channels[hydrophone]?.id,
  };
}

/** With the windows between its own, unless the channel is alive in them. */
function bridged({ windows }: Survey, group: readonly Window[], alive: readonly Window[]): Window[] {
  const isIn = (window: Window | undefined) => window !== undefined && group.includes(window);
  return windows.filter(
    (window, i) => isIn(window) || (!alive.includes(window) && isIn(windows[i - 1]) && isIn(windows[i + 1])),
  );
}

/** Where a channel gives what looks like electronic noise, and what else is known then. */
export async function findHiss(survey: Survey): Promise<Hiss[]> {
  const found: Hiss[] = [];
  for (const channel of survey.channels.keys()) {
    const hissing = survey.windows.filter((window) => isHiss(survey, window, channel));
    const rest = survey.windows.filter((window) => window.channels[channel] && !hissing.includes(window));
    for (const group of hissGroups(survey, hissing, channel)) {
      const hiss = await hissOf(survey, group, rest, channel);
      if (hiss) found.push(hiss);
    }
  }
  return found;
}
