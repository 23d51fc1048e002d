import type { GenericSchema } from 'valibot';
import { parseAs, problemText } from '../model/schema';
import type { Analysis, Recordings, Watch } from './analysis';
import { ANALYSES, type AnalysisId, type ResultOf, type SettingsOf } from './table';

/** The compiler cannot follow one id through a line's three types. */
export function analysisOf<Id extends AnalysisId>(id: Id) {
  return ANALYSES[id] as unknown as Analysis<GenericSchema, unknown, ResultOf<Id>>;
}

/** The one way to run an analysis. It works on what has been scanned so far. */
export async function runAnalysis<Id extends AnalysisId>(
  recordings: Recordings,
  id: Id,
  settings: SettingsOf<Id>,
  watch: Watch<ResultOf<Id>> = {},
): Promise<ResultOf<Id>> {
  watch.signal?.throwIfAborted();
  const analysis = analysisOf(id);
  const checked = parseAs(analysis.settings, settings, (problem) => `${problemText(problem)}.`);
  return analysis.run(analysis.sources(checked, recordings), checked, watch as Watch<unknown>);
}
