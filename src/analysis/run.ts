import * as v from 'valibot';
import type { Analysis, Recordings, Watch } from './analysis';
import { ANALYSES, type AnalysisId, type ResultOf, type SettingsOf } from './table';

/** The compiler cannot follow one id through a line's three types. */
export function analysisOf<Id extends AnalysisId>(id: Id) {
  return ANALYSES[id] as unknown as Analysis<v.GenericSchema, unknown, ResultOf<Id>>;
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
  const { issues, output } = v.safeParse(analysis.settings, settings, {
    message: ({ expected }) => expected ?? 'valid',
  });
  if (issues) throw new TypeError(`${v.getDotPath(issues[0]) ?? 'The settings'} must be ${issues[0].message}.`);
  return analysis.run(analysis.sources(output, recordings), output, watch);
}
