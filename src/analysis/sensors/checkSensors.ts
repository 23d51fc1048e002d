import { groupBy } from '../../model/collections';
import type { SensorChecks, SkipCause } from '../../model/sensorChecks';
import { lengthOf, MINUTE_US, SECOND_US, type Span } from '../../model/time';
import { findCopies } from './copies';
import { findLeans, findTones, spectraOf } from './figures';
import { findHiss, MIN_SAMPLES } from './hiss';
import { type ReadExcerpts, Survey, type SurveyedChannel } from './survey';
import { findTrains } from './trains';

/** A shorter record may be one earthquake from end to end. */
const MIN_DURATION_US = 10 * MINUTE_US;
/** Slower channels do not reach the microseism. */
const MIN_RATE_HZ = 0.9;
const MIN_WINDOWS = 3;
const MAX_SETS = 4;
const MAX_SET_CHANNELS = 16;
const TYPES_FIRST = ['broadband', 'seismometer', 'hydrophone', 'unknown', 'lowGain'];

export interface CheckedChannel extends SurveyedChannel {
  rateHz: number;
}

export interface SensorSetup {
  channels: readonly CheckedChannel[];
  /** In UTC. */
  deployed: Span;
  /** Samples a second of all the recording's channels, whose bytes may lie between those that are wanted. */
  totalRateHz: number;
  /** Reads then cost less, so more can be followed up. */
  isScanned: boolean;
  readerOf: (channels: readonly CheckedChannel[]) => ReadExcerpts;
}

/** The channels that are read together, the most telling first. An accelerometer may run only when it is triggered. */
function setsOf(channels: readonly CheckedChannel[]): CheckedChannel[][] {
  const rank = (set: CheckedChannel[]) => Math.min(...set.map(({ type }) => TYPES_FIRST.indexOf(type)));
  const sets = [...groupBy(channels, ({ rateHz }) => rateHz.toPrecision(3)).values()].flatMap((atRate) => {
    const hasHighGain = atRate.some(({ housing, type }) => housing && type !== 'lowGain');
    return [...groupBy(atRate, ({ type }) => hasHighGain && type === 'lowGain').values()];
  });
  // The same type at a lower rate is mostly the same sensor, so other types go before it.
  const repeats = (set: CheckedChannel[]) =>
    Number(sets.some((other) => rank(other) === rank(set) && other[0]!.rateHz > set[0]!.rateHz));
  return sets.sort((a, b) => repeats(a) - repeats(b) || rank(a) - rank(b) || b[0]!.rateHz - a[0]!.rateHz);
}

/** Looks at a bounded number of windows, however long the deployment. `windows` tells where they lay. */
export async function checkSensors({ channels, deployed, totalRateHz, isScanned, readerOf }: SensorSetup) {
  const checks: Omit<SensorChecks, 'readings'> = {
    spectra: [],
    skipped: [],
    hiss: [],
    copies: [],
    trains: [],
    tones: [],
    leans: [],
  };
  const windows: Span[] = [];
  const skip = (some: readonly { id: string }[], cause: SkipCause) =>
    checks.skipped.push(...some.map(({ id }) => ({ channel: id, cause })));

  async function check(set: CheckedChannel[], share: number, isFirst: boolean): Promise<void> {
    const survey = new Survey(set, deployed, readerOf(set), { rateHz: set[0]!.rateHz, totalRateHz, share, isScanned });
    const tooFew =
      survey.planned < MIN_WINDOWS || (survey.planned * survey.windowUs * survey.rateHz) / SECOND_US < MIN_SAMPLES;
    if (tooFew || lengthOf(deployed) < MIN_DURATION_US) return void skip(set, 'short');
    if (!isFirst && !survey.isAffordable) return void skip(set, 'many');
    await survey.start();
    const sensors = [...groupBy(set, ({ housing, id }) => housing ?? id).values()];
    // A sensor that stopped early must not keep the others from being checked.
    if (survey.windows.length < survey.planned / 2 && sensors.length > 1) {
      for (const sensor of sensors) await check(sensor, share / 2 / sensors.length, false);
      return;
    }
    if (survey.windows.length < MIN_WINDOWS) return void skip(set, 'gaps');
    windows.push(...survey.windows.map(({ span }) => span));
    checks.spectra.push(...spectraOf(survey));
    checks.tones.push(...findTones(survey));
    checks.leans.push(...findLeans(survey));
    // These read on, and the graver fault has the first claim to what may be read.
    checks.hiss.push(...(await findHiss(survey)));
    checks.copies.push(...(await findCopies(survey)));
    checks.trains.push(...(await findTrains(survey)));
  }

  skip(
    channels.filter(({ rateHz }) => rateHz < MIN_RATE_HZ),
    'slow',
  );
  const sets = setsOf(channels.filter(({ rateHz }) => rateHz >= MIN_RATE_HZ));
  skip([...sets.splice(MAX_SETS), ...sets.map((set) => set.splice(MAX_SET_CHANNELS))].flat(), 'many');
  for (const set of sets) await check(set, 1 / sets.length, set === sets[0]);
  return { checks, windows };
}
