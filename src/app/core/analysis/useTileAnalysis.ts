import type { AnalysisId, SettingsOf } from '../../../analysis/table';
import { usePictureWaitsFor } from './computing';
import { type Running, useAnalysis } from './useAnalysis';

/** An analysis of the window in view, for a plot that may stay on screen all night. */
export function useTileAnalysis<Id extends AnalysisId>(id: Id, each: readonly SettingsOf<Id>[]): Running<Id> {
  const running = useAnalysis(id, each, { inView: true, paced: true });
  usePictureWaitsFor(running);
  return running;
}
