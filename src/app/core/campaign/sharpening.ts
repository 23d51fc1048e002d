import type { Judged } from '../../../health/judge';
import { type NoiseCache, type WithNoise, withNoise } from '../../../health/noiseSummary';
import { sharpened } from '../../../health/sharpen';
import { analyse } from '../analysis/runner';
import { ask } from '../engine/client';
import { useFollow } from '../follow/store';
import { useVerdicts } from './verdicts';

const noises: NoiseCache = new Map();
let queue: Promise<unknown> = Promise.resolve();

/** Adds what a report draws from samples: sharp envelopes, and the noise. */
export async function sharpenedNow(judged: Judged): Promise<WithNoise> {
  const sharp = await sharpened(judged, (request) => ask((coordinator) => coordinator.trace(request)));
  return withNoise(sharp, (settings) => analyse('noise', settings), noises);
}

/** One at a time, after all scans. A recording that is followed, or has changed by then, is given as it was. */
export function sharpenedWhenIdle(judged: Judged): Promise<WithNoise> {
  const isCurrent = () =>
    useFollow.getState().state !== 'following' && useVerdicts.getState().judged.get(judged.recording.id) === judged;
  const result = queue
    .then(() => ask(({ scan }) => scan.settled()))
    .then(() => (isCurrent() ? sharpenedNow(judged) : judged))
    // A card that was closed meanwhile has given the noise of only some channels.
    .then((sharp: WithNoise) => (sharp.noise && !isCurrent() ? { ...sharp, noise: undefined } : sharp))
    .catch(() => judged);
  queue = result;
  return result;
}
