import { deploymentOf } from '../health/examine';
import { type Deployment, isTrimmed, overlapOf, utcSpan } from '../model/deployment';
import type { Recording } from '../model/recording';
import { ALL_TIME, common, type Span } from '../model/time';
import { inert } from '../model/wording';
import { type Opened, pickRecording } from './opened';
import type * as Api from './types';

/** A recording of frames has no times of its own, so its window is always in UTC. */
function isInUtc({ clock }: Opened, { axis }: Recording): boolean {
  return clock === 'utc' || axis === 'frames';
}

export function deployedOf(opened: Opened, recording: Recording, { span, source }: Deployment): Api.Deployed {
  return { ...(isInUtc(opened, recording) ? utcSpan(recording, span) : span), source };
}

/** What an analysis of "the whole" takes, where the caller gave no times: the time that all of these were deployed. */
export function analysedWindow(opened: Opened, { start, end }: Api.Selection, recordings: readonly Recording[]) {
  if (start !== undefined || end !== undefined) return undefined;
  const windows = recordings.flatMap((recording): Span[] => {
    const deployment = deploymentOf(opened.engine, recording);
    return isTrimmed(deployment) ? [deployedOf(opened, recording, deployment)] : [];
  });
  return windows.length > 0 ? windows.reduce(common, ALL_TIME) : undefined;
}

/** The windows that a caller gave, checked and in UTC. */
export function typedWindows(opened: Opened, given: NonNullable<Api.CheckOptions['deployed']>): Map<Recording, Span> {
  const windows = Object.entries(given).map(([name, edges]): [Recording, Span] => {
    const recording = pickRecording(opened.recordings, name);
    const deployment = deploymentOf(opened.engine, recording);
    if (!deployment) throw new RangeError(inert(`${recording.name} has no times, and so no deployed window.`));
    const found = deployedOf(opened, recording, deployment);
    const { start = found.start, end = found.end } = edges;
    if ([start, end].some((time) => typeof time !== 'number' || Number.isNaN(time)))
      throw new TypeError('The start and end of a deployed window must be microseconds since 1970.');
    const utc = isInUtc(opened, recording) ? { start, end } : utcSpan(recording, { start, end });
    if (!overlapOf(utc, utcSpan(recording, deployment.whole)))
      throw new RangeError(inert(`That deployed window holds nothing of ${recording.name}.`));
    return [recording, utc];
  });
  return new Map(windows);
}
