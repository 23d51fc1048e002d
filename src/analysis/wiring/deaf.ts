import { median } from '../../model/profile';
import { lengthOf, MINUTE_US } from '../../model/time';
import { LEADS, type Deaf } from '../../model/wiring';
import { EX, EY, HX, HY, HZ } from '../sounding/rows';
import { HORIZONTALS, type Matrix, PAIRS } from './matrix';
import { runsOf, type Survey, type Window } from './survey';

/** A dipole or coil that gives only noise follows nothing, while the other pair shows that there was a field to follow. */

/** Coherences of one window. */
const DEAF = 0.12;
const HEARING = 0.3;
/** Coherences of many windows together: the median over bands, and the best band. */
const POOLED_DEAF = { usual: 0.05, best: 0.2 };
/** Over a strongly two-dimensional earth both dipoles may follow one coil, and the other only faintly. */
const CHANCE = 0.015;
const EXPLAINED = 0.8;
/** An open input is louder by this much, which tells even when no other pair is left. */
const LOUD_DECIBELS = 15;
const CHANGED_DECIBELS = 6;
/** Two sound coils differ by less than the first, and even static shift seldom parts two dipoles by the last. */
const SIBLING_DECIBELS = { alike: 10, coils: 20, dipoles: 30 };
/** A crew disturbs the sensors for no longer, when it leaves and when it comes back. */
const VISIT = { time: 30 * MINUTE_US, share: 1 / 3 };
const MIN_RUN = 2;

type Pair = (typeof PAIRS)[number];

export async function findDeaf(survey: Survey, pair: Pair): Promise<(Deaf & { windows: Window[] }) | undefined> {
  if (survey.telling.length === 0) return undefined;
  const scoreOf = (window: Window, channel: number) => survey.meanOf(window, (matrix) => matrix.follows(channel));
  const ownScore = (window: Window) => Math.min(...pair.map((channel) => scoreOf(window, channel)));
  const hasField = (window: Window) => HORIZONTALS.some((channel) => scoreOf(window, channel) >= HEARING);
  const hearing = survey.live.filter((window) => ownScore(window) >= HEARING);
  const usual = pair.map((channel) => survey.levelOf(hearing, channel));
  const changesIn = (windows: Window[]) => pair.map((channel, i) => survey.levelOf(windows, channel) - usual[i]!);
  const isLoud = (window: Window) => Math.max(...changesIn([window])) >= LOUD_DECIBELS;
  const isDeaf = (window: Window) => ownScore(window) < DEAF && (hasField(window) || isLoud(window));

  // Windows that show neither leave a stretch unbroken.
  const among = survey.live.filter((window) => hearing.includes(window) || isDeaf(window));
  const isPartway = hearing.length >= MIN_RUN;
  const windows = isPartway ? lasting(survey, among.filter(isDeaf), among, hasField) : survey.live;
  if (windows.length === 0 || (!isPartway && 3 * survey.live.filter(hasField).length < windows.length))
    return undefined;

  const pooled = survey.pooled(windows);
  const bands = survey.telling.map((band) => pooled[band]!);
  let suspects = deafOf(bands, pair, isPartway);
  if (suspects.length === 0) return undefined;
  const changes = changesIn(windows);
  if (suspects.length > 1)
    suspects = byChange(pair, changes) ?? bySibling(survey, windows, pair) ?? byWitness(bands, pair) ?? suspects;
  const { deployed } = survey;
  const throughout = { spans: [deployed], share: 1, example: deployed };
  return {
    ...(isPartway ? await survey.place(windows, among, (window) => ownScore(window) < HEARING / 2) : throughout),
    dipole: LEADS[pair[0]]!,
    suspects: suspects.map((channel) => LEADS[channel]!),
    decibels: isPartway && suspects.length === 1 ? changes[pair.indexOf(suspects[0]!)] : undefined,
    windows,
  };
}

/** Hz may be weak and follow nothing by nature, but does not turn far louder than the horizontal field. */
export async function findOpenVertical(survey: Survey) {
  const excessOf = (window: Window) => {
    const [x, y, z] = [HX, HY, HZ].map((channel) => survey.levelOf([window], channel));
    return z! - Math.max(x!, y!);
  };
  const follows = (window: Window) =>
    [HX, HY].some((coil) => survey.meanOf(window, (matrix) => matrix.coherence(HZ, coil)) >= DEAF);
  const isOpen = (window: Window) => excessOf(window) >= LOUD_DECIBELS && !follows(window);
  if (survey.live.filter((window) => excessOf(window) <= 0).length < MIN_RUN) return undefined;
  const open = lasting(survey, survey.live.filter(isOpen), survey.live, () => true);
  return open.length > 0 ? survey.place(open, survey.live, isOpen) : undefined;
}

/** Without lone windows, and without the crew's visits. A fault of one pair that lasts to the end is no visit. */
function lasting(survey: Survey, deaf: Window[], among: Window[], hasField: (window: Window) => boolean): Window[] {
  const { deployed } = survey;
  const visit = Math.min(VISIT.time, VISIT.share * lengthOf(deployed));
  return runsOf(deaf, among).flatMap(({ start, end }) => {
    const run = among.slice(start, end + 1);
    const isLeaving = run.at(-1)!.span.end <= deployed.start + visit;
    const isReturning = run[0]!.span.start >= deployed.end - (run.every(hasField) ? visit / 4 : visit);
    return run.length < MIN_RUN || isLeaving || isReturning ? [] : run;
  });
}

function deafOf(bands: readonly Matrix[], [dipole, coil]: Pair, isPartway: boolean): number[] {
  const usual = (channel: number) => median(bands.map((matrix) => matrix.follows(channel)));
  const isDeaf = (channel: number) =>
    usual(channel) < POOLED_DEAF.usual && bands.every((matrix) => matrix.follows(channel) < POOLED_DEAF.best);
  const isMissed = isPartway || usual(dipole) < HEARING || (usual(coil) < CHANCE && usual(dipole) < EXPLAINED);
  return [dipole, coil].filter((channel) => isDeaf(channel) && (channel === dipole || isMissed));
}

/** The one whose level changed when the pair fell apart. */
function byChange(pair: Pair, changes: number[]): number[] | undefined {
  const sizes = changes.map(Math.abs);
  const changed = pair.filter((_, i) => sizes[i]! >= CHANGED_DECIBELS + 1.5 * sizes[1 - i]!);
  return changed.length > 0 ? changed : undefined;
}

/** The one whose level is far from its sibling's, while the other's is not. */
function bySibling(survey: Survey, windows: Window[], [dipole, coil]: Pair): number[] | undefined {
  const { scales } = survey.station;
  const apart = (a: number, b: number) =>
    Math.abs(survey.levelOf(windows, a) - survey.levelOf(windows, b) + 20 * Math.log10(scales[a]! / scales[b]! || 1));
  const [dipoles, coils] = [apart(EX, EY), apart(HX, HY)];
  if (coils >= SIBLING_DECIBELS.coils && dipoles < SIBLING_DECIBELS.dipoles) return [coil];
  return dipoles >= SIBLING_DECIBELS.dipoles && coils < SIBLING_DECIBELS.alike ? [dipole] : undefined;
}

/** The vertical field mostly holds some of both horizontal ones, and so vouches for the channel that is alive. */
function byWitness(bands: readonly Matrix[], [dipole, coil]: Pair): number[] | undefined {
  const withVertical = (channel: number) => median(bands.map((matrix) => matrix.coherence(channel, HZ)));
  if (withVertical(dipole) >= DEAF && withVertical(coil) < CHANCE) return [coil];
  // Coils share local noise, so one that is coherent with the others may still be the noisy one.
  return undefined;
}
