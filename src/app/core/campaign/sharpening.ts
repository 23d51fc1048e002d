import type { Judged } from '../../../health/judge';
import { noiseBases, type NoiseCache, type WithNoise, withNoise } from '../../../health/noiseSummary';
import { smallSnapshot } from '../../../health/reportSnapshot';
import { sharpened } from '../../../health/sharpen';
import type { ReportSnapshot } from '../../../model/reportSnapshot';
import { analyse } from '../analysis/runner';
import { ask } from '../engine/client';
import { useFollow } from '../follow/store';
import { urgent, whenIdle } from './idle';
import { useVerdicts } from './verdicts';

type KeptNoise = Pick<ReportSnapshot, 'noise' | 'noiseBasis'>;

const noises: NoiseCache = new Map();
const queues: Record<'envelopes' | 'noise', Promise<unknown>> = {
  envelopes: Promise.resolve(),
  noise: Promise.resolve(),
};

function withEnvelopes(judged: Judged): Promise<Judged> {
  return sharpened(judged, (request) => ask((coordinator) => coordinator.trace(request)));
}

function withCachedNoise(judged: Judged, signal?: AbortSignal): Promise<WithNoise> {
  return withNoise(judged, (settings) => analyse('noise', settings, { signal }), noises);
}

/** The newest verdict on the same recording, unless that is closed or followed. */
function latestOf({ recording }: Judged): Judged | undefined {
  return useFollow.getState().state === 'following' ? undefined : useVerdicts.getState().judged.get(recording.id);
}

/** Adds what a report draws from samples: sharp envelopes, and the noise. */
export function sharpenedNow(judged: Judged): Promise<WithNoise> {
  return urgent(withEnvelopes(judged).then(withCachedNoise));
}

/** One at a time, after all scans. A recording that is followed, or has changed by then, is given as it was. */
export function sharpenedAfterScans(judged: Judged): Promise<Judged> {
  return (queues.envelopes = queues.envelopes
    .then(() => ask(({ scan }) => scan.settled()))
    .then(() => (latestOf(judged) === judged ? withEnvelopes(judged) : judged))
    .catch(() => judged));
}

/** The noise for a row's snapshot, one row at a time. Nothing if the `kept` one serves, or the card has gone or changed. */
export function noiseWhenIdle(judged: Judged, kept: () => KeptNoise | undefined): Promise<KeptNoise | undefined> {
  const bases = noiseBases(judged);
  const noiseBasis = bases.join();
  const isWanted = () => {
    const latest = latestOf(judged);
    return bases.length > 0 && latest && noiseBases(latest).join() === noiseBasis && kept()?.noiseBasis !== noiseBasis;
  };
  return (queues.noise = queues.noise
    .then(async () => {
      if (!isWanted()) return undefined;
      const made = await whenIdle(async (signal) => (isWanted() ? withCachedNoise(judged, signal) : undefined));
      if (!made?.noise || !isWanted()) return undefined;
      // A channel that could not be read this time gets another chance.
      return {
        noise: smallSnapshot(made).noise,
        noiseBasis: made.noise.length === bases.length ? noiseBasis : undefined,
      };
    })
    .catch(() => undefined));
}
