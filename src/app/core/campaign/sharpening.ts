import type { Judged } from '../../../health/judge';
import { sharpened } from '../../../health/sharpen';
import { ask } from '../engine/client';
import { useFollow } from '../follow/store';
import { useVerdicts } from './verdicts';

let queue: Promise<unknown> = Promise.resolve();

export function sharpenedNow(judged: Judged): Promise<Judged> {
  return sharpened(judged, (request) => ask((coordinator) => coordinator.trace(request)));
}

/** One at a time, after all scans. A recording that is followed, or has changed by then, is given as it was. */
export function sharpenedWhenIdle(judged: Judged): Promise<Judged> {
  const isCurrent = () =>
    useFollow.getState().state !== 'following' && useVerdicts.getState().judged.get(judged.recording.id) === judged;
  const result = queue
    .then(() => ask(({ scan }) => scan.settled()))
    .then(() => (isCurrent() ? sharpenedNow(judged) : judged))
    .catch(() => judged);
  queue = result;
  return result;
}
