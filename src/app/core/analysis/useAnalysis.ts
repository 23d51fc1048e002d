import { useEffect, useEffectEvent, useState, useSyncExternalStore } from 'react';
import type { AnalysisId, SettingsOf } from '../../../analysis/table';
import type { ChannelRef } from '../../../model/channel';
import type { Recording } from '../../../model/recording';
import { dataRevisionOf, findChannel, findRecording, useLibrary } from '../library/store';
import { useView } from '../view/store';
import { Runner, type RunState } from './runner';

export interface Running<Id extends AnalysisId> extends RunState<Id> {
  /** Whether the answers are to an earlier question. */
  stale: boolean;
  cancel: () => void;
  restart: () => void;
}

/** A channel, or a whole recording. */
type Ref = Pick<ChannelRef, 'recording'> & Partial<ChannelRef>;

/** Settings name their data by objects with a `recording`, at any depth. */
function refsIn(value: unknown): Ref[] {
  if (typeof value !== 'object' || !value) return [];
  const own = 'recording' in value && typeof value.recording === 'string' ? [value as Ref] : [];
  return [...own, ...Object.values(value).flatMap(refsIn)];
}

/** A recording's revision also changes when another channel is plotted, which must not start a year's work again. */
function contentOf(ref: Ref, recordings: Recording[]): string {
  const recording = findRecording(ref.recording, recordings);
  const channels = ref.channel === undefined ? recording?.channels : [findChannel(recording, ref.channel)];
  const contents = channels?.map((channel) => {
    const { samples, min, max, latest, span } = channel?.stats ?? {};
    return [channel?.computed?.version, samples, min, max, latest, span?.start, span?.end];
  });
  return [contents, JSON.stringify(recording?.correction.at(-1))].join();
}

/**
 * Runs an analysis with each of these settings, and keeps the answers up to date. New settings start it again at once,
 * while new data waits for the run under way. `inView` says that their `window` is the one in view, which counts as
 * new data when it moves by itself. Long work may give a `revision` of its own, and then only that counts as new data.
 * `paced` is the runner's option.
 */
export function useAnalysis<Id extends AnalysisId>(
  id: Id,
  each: readonly SettingsOf<Id>[],
  { inView = false, revision: own, paced }: { inView?: boolean; revision?: string; paced?: boolean } = {},
): Running<Id> {
  const [runner] = useState(() => new Runner<Id>({ paced }));
  const refs = refsIn(each);
  const revision = useLibrary(({ recordings }) => own ?? refs.map((ref) => contentOf(ref, recordings)).join());
  const scanStep = useLibrary(
    (library) => own ?? refs.map(({ recording }) => dataRevisionOf(library, recording)).join(),
  );
  const chosen = useView((view) => (inView ? view.window : undefined));
  const intent = JSON.stringify([id, inView ? each.map((one) => ({ ...one, window: chosen })) : each]);
  const want = useEffectEvent(() => runner.want({ id, each, intent, revision, scanStep }));
  const settingsText = JSON.stringify(each);
  useEffect(() => want(), [intent, settingsText, revision, scanStep]);
  useEffect(() => () => runner.close(), [runner]);
  const current = useSyncExternalStore(runner.subscribe, runner.current);
  return { ...current, stale: current.intent !== intent, cancel: runner.cancel, restart: runner.restart };
}
