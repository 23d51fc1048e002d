import { useEffect, useId } from 'react';
import { create } from 'zustand';
import type { AnalysisId } from '../../../analysis/table';
import type { RunState } from './runner';

/**
 * For a picture of the screen. `awaited` has the share done of each plot that has yet to answer what the user asked for,
 * and `endings` counts the times that any has come to rest.
 */
export const useComputing = create<{ awaited: ReadonlyMap<string, number>; endings: number }>(() => ({
  awaited: new Map(),
  endings: 0,
}));

function publish(plot: string, share?: number): void {
  useComputing.setState(({ awaited: before, endings }) => {
    const awaited = new Map(before);
    if (share === undefined) awaited.delete(plot);
    else awaited.set(plot, share);
    return { awaited, endings: endings + (share === undefined ? 1 : 0) };
  });
}

/** Makes a picture of the screen wait for this plot's analysis. */
export function usePictureWaitsFor<Id extends AnalysisId>({ state, share, refreshing, answers }: RunState<Id>): void {
  const plot = useId();
  const awaitedShare = state === 'working' && !refreshing ? share : undefined;
  useEffect(() => publish(plot, awaitedShare), [plot, awaitedShare, answers]);
  useEffect(() => () => publish(plot), [plot]);
}
