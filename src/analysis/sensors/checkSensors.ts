import { groupBy } from '../../model/collections';
import type { SensorChecks, SkipCause } from '../../model/sensorChecks';
import { lengthOf, MINUTE_US, type Span } from '../../model/time';
import { findCopies } from './copies';
import { findLeans, findTones, spectraOf } from './figures';
import { findHiss } from './hiss';
import { type ReadExcerpts, Survey, type SurveyedChannel } from './survey';
import { findTrains } from './trains';

/** A shorter record may be one earthquake from end to end. */
const MIN_DURATION_US = 10 * MINUTE_US;
/** Slower channels do not reach the microseism. */
const MIN_RATE_HZ = 0.9;
const MIN_WINDOWS = 3;
const MAX_SETS = 4;
const MAX_SET_CHANNELS = 8;
const TYPES_FIRST = ['broadband', 'seismometer', 'hydrophone', 'unknown', 'lowGain'];

export interface CheckedChannel extends SurveyedChannel {
  rateHz: number;
}

/** The channels that are read together: a seismometer, and with the first at each rate the sensors of one channel. */
function setsOf(channels: readonly CheckedChannel[]): CheckedChannel[][] {
  const rank = (set: CheckedChannel[]) => Math.min(...set.map(({ type }) => TYPES_FIRST.indexOf(type)));
  const sets = [...groupBy(channels, ({ rateHz }) => rateHz.toPrecision(3)).values()].flatMap((atRate) => {
    const housed = atRate.filter(({ housing }) => housing);
    const [first = [], ...others] = [...groupBy(housed, ({ housing }) => housing).values()].sort(
      (a, b) => rank(a) - rank(b),
    );
    return [atRate.filter((channel) => !channel.housing || first.includes(channel)), ...others];
  });
  // The same sensor at a lower rate tells nothing new, so other types go before it.
  const repeats = (set: CheckedChannel[]) =>
    sets.some((other) => rank(other) === rank(set) && other[0]!.rateHz > set[0]!.rateHz);
  return sets.sort(
    (a, b) => Number(repeats(a)) - Number(repeats(b)) || rank(a) - rank(b) || b[0]!.rateHz - a[0]!.rateHz,
  );
}

/** Looks at a bounded number of windows, however long the deployment. `windows` tells where they lay. */
export async function checkSensors(
  channels: readonly CheckedChannel[],
  deployed: Span,
  readerOf: (channels: readonly CheckedChannel[]) => ReadExcerpts,
): Promise<Omit<SensorChecks, 'readings'> & { windows: Span[] }> {
  const checks: Awaited<ReturnType<typeof checkSensors>> = {
    windows: [],
    spectra: [],
    skipped: [],
    hiss: [],
    copies: [],
    trains: [],
    tones: [],
    leans: [],
  };
  const skip = (some: readonly { id: string }[], cause: SkipCause) =>
    checks.skipped.push(...some.map(({ id }) => ({ channel: id, cause })));
  if (lengthOf(deployed) < MIN_DURATION_US) {
    skip(channels, 'short');
    return checks;
  }
  skip(
    channels.filter(({ rateHz }) => rateHz < MIN_RATE_HZ),
    'slow',
  );
  const sets = setsOf(channels.filter(({ rateHz }) => rateHz >= MIN_RATE_HZ));
  skip(sets.splice(MAX_SETS).flat(), 'many');
  for (const set of sets) {
    skip(set.splice(MAX_SET_CHANNELS), 'many');
    const survey = new Survey(set, set[0]!.rateHz, deployed, readerOf(set), 1 / sets.length);
    if (lengthOf(deployed) < MIN_WINDOWS * survey.windowUs) {
      skip(set, 'short');
      continue;
    }
    await survey.start();
    if (survey.windows.length < MIN_WINDOWS) {
      skip(set, 'gaps');
      continue;
    }
    checks.windows.push(...survey.windows.map(({ span }) => span));
    checks.spectra.push(...spectraOf(survey));
    checks.tones.push(...findTones(survey));
    checks.leans.push(...findLeans(survey));
    // These read on, and the graver fault has the first claim to what may be read.
    checks.hiss.push(...(await findHiss(survey)));
    checks.copies.push(...(await findCopies(survey)));
    checks.trains.push(...(await findTrains(survey)));
  }
  return checks;
}
