import { useMemo } from 'react';
import { create } from 'zustand';
import type { Judged } from '../../../health/judge';
import { type Deployment, shownDeployment } from '../../../model/deployment';
import type { Recording } from '../../../model/recording';
import type { Clock, Span } from '../../../model/time';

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

export function deployedSpan(
  recording: Recording,
  clock: Clock,
  byId: Deployments = useDeployments.getState().byId,
): Span | undefined {
  return shownDeployment(recording, clock, byId.get(recording.id));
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
