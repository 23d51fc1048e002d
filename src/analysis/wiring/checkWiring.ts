import { lengthOf, MINUTE_US, type Span } from '../../model/time';
import { LEADS, type Wiring, type WiringChecks } from '../../model/wiring';
import { EX, EY } from '../sounding/rows';
import { findDeaf, findOpenVertical } from './deaf';
import { findParallel, judgePolarity } from './directions';
import { findFence, findHum, findOffsets } from './disturbances';
import { type Matrix, PAIRS } from './matrix';
import { findMoved } from './moved';
import { type Station, Survey, type Window } from './survey';

/** In a shorter recording the crew has not left. */
const MIN_DURATION_US = 2 * MINUTE_US;
const MAX_RATES = 2;
/** Pulses of this height may drown the field. */
const DROWNING_RATIO = 10;
/** A band's coherence is known to about 0.1 from so many independent values. */
const MIN_COUNT = 50;
/**
 * Coherence times the number of independent values stays below `evidence` by chance. With `count` of them, the field shows
 * even under noise of fifty times its power. In less than `time`, the crew may still be plugging the sensors in.
 */
const CHANCE = { evidence: 10, coherence: 0.005, count: 750, time: 10 * MINUTE_US };

function areUnrelated(bands: readonly Matrix[], deployed: Span): boolean {
  const shows = (matrix: Matrix) =>
    matrix.count >= MIN_COUNT &&
    Math.max(matrix.follows(EX), matrix.follows(EY)) >= Math.max(CHANCE.coherence, CHANCE.evidence / matrix.count);
  return lengthOf(deployed) >= CHANCE.time && bands.some(({ count }) => count >= CHANCE.count) && !bands.some(shows);
}

async function checkSurvey(survey: Survey): Promise<WiringChecks> {
  const { station, setup, live } = survey;
  const fence = await findFence(survey);
  const checks: WiringChecks = {
    channels: Object.fromEntries(LEADS.map((name, i) => [name, station.ids[i]!])) as WiringChecks['channels'],
    windows: survey.windows.length,
    windowSeconds: setup.length / setup.rateHz,
    recordedHz: station.rateHz,
    rateHz: setup.rateHz,
    polarity: { unknown: 'fault' },
    coherence: [],
    deaf: [],
    moved: [],
    fence: fence && withoutWindows(fence),
    hum: findHum(survey),
    offsets: await findOffsets(survey),
    prints: live.map(({ span, prints }) => ({ start: span.start, coils: prints })),
    coilAzimuths: station.azimuths?.slice(2),
  };
  if (2 * live.length < survey.windows.length) return checks;

  const ticking = fence && fence.ratio >= DROWNING_RATIO ? fence.windows : [];
  // A fence that reaches the coils is one source on all channels.
  const reachesCoils = ticking.length > 0 && fence!.components.some((lead) => lead.startsWith('h'));
  if (!reachesCoils) checks.parallel = findParallel(survey.pooled(live), station);
  if (checks.parallel) return checks;

  checks.openVertical = await findOpenVertical(survey);
  let rest = live;
  for (const pair of PAIRS) {
    const deaf = await findDeaf(survey, pair);
    if (!deaf) continue;
    const isTicking = pair.some((channel) => fence?.components.includes(LEADS[channel]!));
    const isDrowned = isTicking && 2 * deaf.windows.filter((one) => ticking.includes(one)).length > deaf.windows.length;
    if (!isDrowned) checks.deaf.push(withoutWindows(deaf));
    rest = rest.filter((window) => !deaf.windows.includes(window));
  }
  // The time with a fence and the time without it differ for that reason.
  const calm = rest.filter((window) => !ticking.includes(window));
  if (3 * calm.length >= rest.length) rest = calm;
  if (rest.length === 0) return checks;

  Object.assign(checks, await findMoved(survey, rest));
  if (checks.moved.length > 0) return checks;
  const bands = survey.pooled(rest);
  checks.polarity = judgePolarity(bands, station);
  checks.unrelated = checks.polarity.unknown === 'incoherent' && areUnrelated(bands, survey.deployed);
  checks.coherence = bands.flatMap((matrix, band) =>
    matrix.count >= MIN_COUNT ? { hz: survey.bands[band]!.hz, ex: matrix.follows(EX), ey: matrix.follows(EY) } : [],
  );
  return checks;
}

function withoutWindows<One extends { windows: Window[] }>({ windows: _, ...rest }: One): Omit<One, 'windows'> {
  return rest;
}

/** Looks at a bounded number of windows of the first rate. The next is tried where that shows too little of the field. */
export async function checkWiring(stations: readonly Station[], deployed: Span): Promise<Wiring> {
  if (lengthOf(deployed) < MIN_DURATION_US) return { skipped: 'short' };
  let first: Wiring | undefined;
  for (const station of stations.slice(0, MAX_RATES)) {
    const survey = await Survey.of(station, deployed);
    if (typeof survey === 'string') {
      first ??= { skipped: survey };
      continue;
    }
    const checks = await checkSurvey(survey);
    const isBlind = checks.polarity.unknown === 'incoherent' && checks.deaf.length === 0 && !checks.fence;
    // Pulses were sought at the first rate too, whose windows may be longer.
    const windowSeconds = Math.max(checks.windowSeconds, first?.checks?.windowSeconds ?? 0);
    if (!isBlind) return { checks: { ...checks, windowSeconds } };
    if (!first?.checks) first = { checks };
  }
  return first ?? { skipped: 'channels' };
}
