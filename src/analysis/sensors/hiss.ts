import { sumOf } from '../../model/collections';
import { median } from '../../model/profile';
import type { Hiss } from '../../model/sensorChecks';
import { lengthOf, MINUTE_US } from '../../model/time';
import { medianLevels, type Survey } from './survey';
import type { Window } from './window';

/** All in dB. Misfits are those to the shapes of electronic noise. */
const MAX_MISFIT = 2;
/** What the mean of many windows still shows of a geophone under a calm sea. */
const MIN_TRACE = 0.4;
/** A channel that is to speak against another, or against its own later hours, must hear this much. */
const MIN_SIBLING_MISFIT = 0.7;
const MIN_HEARING_MISFIT = 6;
/** Components of one sensor differ by less, but for the vertical on soft ground, which may be far quieter. */
const MIN_QUIETER = 15;
const MIN_QUIETER_VERTICAL = 20;
const MIN_LOUDER = 10;
/** Windows this close in level show the same noise. */
const SAME_LEVEL = 3;
const STEADY_LEVEL = 1;
const MIN_STEADY_SHARE = 0.85;

const MIN_WINDOWS = 2;
const MIN_DURATION_US = 5 * MINUTE_US;
/** Traffic and wind stop, and leave a geophone with nothing to hear. The microseism, below this, never does. */
const MICROSEISM_BELOW_HZ = 1;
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
function hissGroups(survey: Survey, channel: number): Window[][] {
  const loudness = (window: Window) => loudnessOf(window, channel);
  const hissing = survey.windows.filter((window) => isHiss(survey, window, channel));
  const groups: Window[][] = [];
  for (const window of hissing.sort((a, b) => loudness(a) - loudness(b))) {
    const last = groups.at(-1);
    if (last && loudness(window) - loudness(last.at(-1)!) <= SAME_LEVEL) last.push(window);
    else groups.push([window]);
  }
  const spacing = lengthOf(survey.deployed) / survey.windows.length;
  return groups.filter(({ length }) => length >= MIN_WINDOWS && length * spacing >= MIN_DURATION_US);
}

/** A channel's median levels in some windows, if they depart from electronic noise by at least `misfit`. */
function heard(survey: Survey, windows: readonly Window[], channel: number, misfit: number): number[] | undefined {
  const { levels, count } = medianLevels(windows, channel);
  return count > 0 && survey.electronics.misfit(levels, count) >= misfit ? levels : undefined;
}

function isSteady({ bands }: Survey, windows: readonly Window[], channel: number, usual: readonly number[]): boolean {
  const half = bands.length >> 1;
  const halves = [[...bands.keys()].slice(0, half), [...bands.keys()].slice(half)];
  const steady = windows.filter(({ channels }) =>
    halves.every((part) => {
      const change = meanOf(part.map((b) => channels[channel]!.levels[b]! - usual[b]!));
      const scatter = Math.hypot(...part.map((b) => bands[b]!.scatter)) / part.length;
      return Math.abs(change) <= STEADY_LEVEL + 3 * scatter;
    }),
  );
  return steady.length >= MIN_STEADY_SHARE * windows.length;
}

/** Summed over the windows, coherence shows a signal that lies far below the noise. */
function isCoherent({ bands }: Survey, windows: readonly Window[], one: number, other: number): boolean {
  const pairs = windows.flatMap(({ pairs }) =>
    pairs.filter(({ a, b }) => a === Math.min(one, other) && b === Math.max(one, other)),
  );
  return bands.some(({ from, to }, band) => {
    const crosses = pairs.map((pair) => pair.bands[band]!);
    const sum = (part: 'real' | 'imaginary') => sumOf(crosses, (cross) => cross[part] / Math.sqrt(cross.aa * cross.bb));
    return Math.hypot(sum('real'), sum('imaginary')) > MIN_COHERENCE * Math.sqrt((2 * pairs.length) / (to - from));
  });
}

/** How far `own` lies below (negative) or above every one of `others`, if that is too far for one sensor. */
function contrastOf(own: number[], others: number[][], limits: { quieter: number; louder: number; bands: number }) {
  const least = (sign: number, bands: number) =>
    Math.min(...others.map((other) => Math.max(...own.slice(0, bands).map((level, b) => sign * (level - other[b]!)))));
  const [below, above] = [least(-1, limits.bands), least(1, own.length)];
  if (others.length === 0) return undefined;
  return below >= limits.quieter ? -below : above >= limits.louder ? above : undefined;
}

function againstSiblings(survey: Survey, group: Window[], channel: number, own: number[], louder: number) {
  const siblings = survey.siblingsOf(channel).flatMap((sibling) => {
    const levels = heard(survey, group, sibling, MIN_SIBLING_MISFIT);
    return levels ? { id: survey.channels[sibling]!.id, levels } : [];
  });
  const quieter = survey.channels[channel]!.vertical ? MIN_QUIETER_VERTICAL : MIN_QUIETER;
  const others = siblings.map(({ levels }) => levels);
  const decibels = contrastOf(own, others, { quieter, louder, bands: own.length });
  return decibels && { with: 'siblings' as const, channels: siblings.map(({ id }) => id), decibels };
}

/** Whether one of the first `bands` stands above a lower and a higher one. Shots and traffic only rise there. */
function hasHump(levels: readonly number[], bands: number): boolean {
  const standsOut = (level: number, others: number[]) => level - Math.min(...others) >= MIN_HEARING_MISFIT;
  return levels
    .slice(0, bands)
    .some((level, b) => standsOut(level, levels.slice(0, b)) && standsOut(level, levels.slice(b)));
}

function againstItself(survey: Survey, group: Window[], channel: number, own: number[], louder: number) {
  const { windows, bands, channels } = survey;
  const rest = windows.filter((window) => window.channels[channel] && !isHiss(survey, window, channel));
  // Weather fades through the windows between, so those beside the noise must be as unlike it as the others.
  const beside = rest.filter((window) =>
    [-1, 1].some((side) => group.includes(windows[windows.indexOf(window) + side]!)),
  );
  const usual = heard(survey, rest, channel, MIN_HEARING_MISFIT);
  const { type } = channels[channel]!;
  const low = type === 'hydrophone' ? bands.length : bands.filter(({ hz }) => hz < MICROSEISM_BELOW_HZ).length;
  if (!usual || beside.length === 0) return undefined;
  if (type !== 'hydrophone' && type !== 'broadband' && !hasHump(usual, low)) return undefined;
  const others = [usual, medianLevels(beside, channel).levels];
  const decibels = contrastOf(own, others, { quieter: MIN_QUIETER, louder, bands: low });
  return decibels && { with: 'itself' as const, channels: [], decibels, span: rest[rest.length >> 1]!.span };
}

async function hissOf(survey: Survey, group: Window[], channel: number): Promise<Hiss | undefined> {
  const { electronics, channels, windows, bands, rateHz } = survey;
  const { levels, count } = medianLevels(group, channel);
  if (electronics.misfit(levels, count) > MAX_MISFIT) return undefined;
  const calm = group.filter(({ span }) => !survey.hasBursts(channel, span));
  const even = isSteady(survey, group, channel, levels);
  // One spike makes any spectrum flat and loud, and so may an earthquake.
  const louder = calm.length >= MIN_WINDOWS && even ? MIN_LOUDER : Infinity;
  const contrast =
    againstSiblings(survey, group, channel, levels, louder) ||
    (even && againstItself(survey, group, channel, levels, louder));
  // A window with a glitch has another level, and is no sign of life.
  const alive = windows.filter(
    (window) => window.channels[channel] && !group.includes(window) && !survey.hasBursts(channel, window.span),
  );
  const throughout = alive.length <= (contrast ? 0 : 1) && group.length > windows.length / 2;
  if (!contrast && !throughout) return undefined;

  const loudness = median(group.map((window) => loudnessOf(window, channel)));
  const holds = (window: Window) =>
    isHiss(survey, window, channel) && Math.abs(loudnessOf(window, channel) - loudness) <= 2 * SAME_LEVEL;
  const occurrence = await survey.place(throughout ? windows : bridged(survey, group, alive), holds);
  const plainMisfit = electronics.plainMisfit(levels, count);
  const hydrophone = channels.findIndex(
    ({ type }, other) => type === 'hydrophone' && other !== channel && heard(survey, group, other, MIN_HEARING_MISFIT),
  );
  const variance = sumOf(bands.entries(), ([b, { from, to }]) => 10 ** (levels[b]! / 10) * (to - from));
  return {
    ...occurrence,
    channel: channels[channel]!.id,
    contrast: contrast ? { span: occurrence.example, ...contrast } : undefined,
    steady: even && calm.length >= group.length / 2 && plainMisfit <= MAX_MISFIT,
    traceless: plainMisfit < MIN_TRACE && !isCoherent(survey, group, channel, hydrophone),
    hydrophone: channels[hydrophone]?.id,
    deviation: Math.sqrt((variance / bands.at(-1)!.to) * (rateHz / 2)),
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
  for (const channel of survey.channels.keys())
    for (const group of hissGroups(survey, channel)) {
      const hiss = await hissOf(survey, group, channel);
      if (hiss) found.push(hiss);
    }
  return found;
}
