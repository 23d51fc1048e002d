import { create } from 'zustand';
import { judge, type Judged } from '../../health/judge';
import type { Examination } from '../../model/profile';
import type { Recording } from '../../model/recording';
import { ask, tell } from '../engine/client';
import { dataRevisionOf, useLibrary } from '../library/store';
import { useThresholds } from './thresholdsStore';

/** While data arrives, the engine is asked this often. */
const EXAMINE_INTERVAL_MS = 400;
const UNEXAMINED: Examination = { share: 0 };

/** The verdict on each open recording, by id. */
export const useVerdicts = create<{ judged: ReadonlyMap<string, Judged> }>(() => ({ judged: new Map() }));

const examined = new Map<string, { revision: string | undefined; examination: Examination }>();
const skimmed = new Set<string>();
let examining = false;

/** A recording that the store has not met yet is judged by its description alone. */
export function useJudged(recording: Recording): Judged {
  const known = useVerdicts(({ judged }) => judged.get(recording.id));
  return known ?? judge(recording, UNEXAMINED, useThresholds.getState().thresholds);
}

function judgeAll(anew = false): void {
  const old = useVerdicts.getState().judged;
  const { thresholds } = useThresholds.getState();
  const all = useLibrary.getState().recordings.map((recording) => {
    const { examination = UNEXAMINED } = examined.get(recording.id) ?? {};
    const known = old.get(recording.id);
    const same = !anew && known?.recording === recording && known.examination === examination;
    return same ? known : judge(recording, examination, thresholds);
  });
  if (all.length !== old.size || all.some((judged) => judged !== old.get(judged.recording.id)))
    useVerdicts.setState({ judged: new Map(all.map((judged) => [judged.recording.id, judged])) });
}

function staleRecordings(): { id: string; revision: string | undefined }[] {
  const library = useLibrary.getState();
  return library.recordings
    .map(({ id }) => ({ id, revision: dataRevisionOf(library, id) }))
    .filter(({ id, revision }) => !examined.has(id) || examined.get(id)!.revision !== revision);
}

async function examineStale(): Promise<void> {
  examining = true;
  for (let stale; (stale = staleRecordings()).length > 0; ) {
    const examine = async ({ id, revision }: (typeof stale)[number]) => {
      // One that fails has just been closed.
      const examination = await ask(({ examiner }) => examiner.examine(id)).catch(() => UNEXAMINED);
      examined.set(id, { revision, examination });
    };
    await Promise.all(stale.map(examine));
    judgeAll();
    if (!useLibrary.getState().status.settled) await pauseUnlessSettled();
  }
  examining = false;
}

/** The final verdict does not wait. */
function pauseUnlessSettled(): Promise<void> {
  return new Promise((resolve) => {
    const goOn = () => {
      clearTimeout(timer);
      unsubscribe();
      resolve();
    };
    const timer = setTimeout(goOn, EXAMINE_INTERVAL_MS);
    const unsubscribe = useLibrary.subscribe(({ status }) => status.settled && goOn());
  });
}

/** The scan takes recordings in turn, and the last of forty must not wait for its first verdict. */
function skimWaiting(): void {
  const { recordings, status, opening } = useLibrary.getState();
  const unread = recordings.filter(({ state }) => state === 'preview');
  if (opening || unread.length < 2 || status.progress.state !== 'scanning') return;
  const ids = unread.map(({ id }) => id).filter((id) => !skimmed.has(id));
  for (const id of ids) skimmed.add(id);
  if (ids.length > 0) tell(({ examiner }) => examiner.skim(ids));
}

export function keepJudging(): void {
  useLibrary.subscribe(({ recordings }) => {
    const open = new Set(recordings.map(({ id }) => id));
    for (const known of [examined, skimmed]) for (const id of known.keys()) if (!open.has(id)) known.delete(id);
    judgeAll();
    skimWaiting();
    if (!examining) void examineStale();
  });
  useThresholds.subscribe((now, before) => now.thresholds !== before.thresholds && judgeAll(true));
}
