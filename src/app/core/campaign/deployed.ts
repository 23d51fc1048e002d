import { useMemo } from 'react';
import { create } from 'zustand';
import type { Judged } from '../../../health/judge';
import { type Deployment, isTrimmed } from '../../../model/deployment';
import { axisOn, type Recording } from '../../../model/recording';
import type { Clock, Span } from '../../../model/time';
import { shownSpan } from '../view/frame';

export type Deployments = ReadonlyMap<string, Deployment>;

/** The deployed window of each open recording, by id. Unlike the verdicts, it changes only when a window does. */
export const useDeployments = create<{ byId: Deployments }>(() => ({ byId: new Map() }));

export function takeDeployments(all: readonly Judged[]): void {
  const windows = all.flatMap(({ recording, examination: { deployed } }) =>
    deployed ? [[recording.id, deployed] as const] : [],
  );
  if (JSON.stringify(windows) !== JSON.stringify([...useDeployments.getState().byId]))
    useDeployments.setState({ byId: new Map(windows) });
}

/**
 * A recording's deployed window on the clock that is shown, or nothing where that is all of it. An edge at the
 * recording's own is infinite, so that it holds what a followed recording gains.
 */
export function deployedSpan(
  recording: Recording,
  clock: Clock,
  byId: Deployments = useDeployments.getState().byId,
): Span | undefined {
  const deployment = byId.get(recording.id);
  if (!isTrimmed(deployment) || axisOn(recording, clock) !== 'time') return undefined;
  const { span, whole } = deployment;
  const { start, end } = shownSpan(recording, clock, span);
  return { start: span.start > whole.start ? start : -Infinity, end: span.end < whole.end ? end : Infinity };
}

/**
 * Gives a function that says what an analysis takes of `window`. A window that holds all of a recording
 * stands for "the whole", and is cut to its deployed time. Any other is the user's own choice.
 */
export function useAnalysedSpan(clock: Clock): (recording: Recording, window: Span) => Span {
  const byId = useDeployments((state) => state.byId);
  return useMemo(
    () => (recording, window) => {
      const [deployed, extent] = [deployedSpan(recording, clock, byId), recording.extent[clock]];
      if (!deployed || !extent || window.start > extent.start || window.end < extent.end) return window;
      return { start: Math.max(window.start, deployed.start), end: Math.min(window.end, deployed.end) };
    },
    [clock, byId],
  );
}
