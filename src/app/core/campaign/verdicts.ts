import { useMemo } from 'react';
import { create } from 'zustand';
import { judge, type Judged } from '../../../health/judge';
import { withReasons } from '../../../health/limits';
import { needsNeighbour, neighboursAmong } from '../../../health/neighbours';
import type { Examination } from '../../../model/profile';
import type { Recording } from '../../../model/recording';
import { limitReasons } from '../alarms/limitReasons';
import { useAlarms } from '../alarms/store';
import { ask, tell } from '../engine/client';
import { allowDownload, analyseNext, optionsOf } from './analysing';
import { takeDeployments } from './deployed';
import { useCampaign } from './entries';
import { hasOnlyGrown } from './growth';
import { useFollow } from '../follow/store';
import { dataRevisionOf, findRecording, useLibrary } from '../library/store';
import { useView } from '../view/store';
import { useThresholds } from './thresholds';

/** While data arrives, the engine is asked this often. */
const EXAMINE_INTERVAL_MS = 400;
/** While files are followed, a final verdict stands this long before it is worked out again. */
const FOLLOWED_INTERVAL_MS = 15_000;
const UNEXAMINED: Examination = { share: 0 };

/** The verdict on each open recording, by id. */
export const useVerdicts = create<{ judged: ReadonlyMap<string, Judged> }>(() => ({ judged: new Map() }));

/** `asked` tells the options that it was made with. Without it, it is to be made again. */
const examined = new Map<string, { revision?: string; asked?: string; examination: Examination; at: number }>();
const previewed = new Set<string>();
let examining = false;
/** Tells the neighbours that the verdicts were last made with. */
let judgedWith = '';
let renewal: ReturnType<typeof setTimeout> | undefined;

/**
 * The verdict as the page shows it, with alarms and broken limits, which no campaign keeps. A recording that has only just
 * opened is judged by its headers and findings alone.
 */
export function useJudged(recording: Recording): Judged {
  const known = useVerdicts(({ judged }) => judged.get(recording.id));
  const board = useView((view) => view.board);
  const alarms = useAlarms((state) => state.alarms);
  const isLive = useFollow(({ state }) => state !== 'off');
  return useMemo(() => {
    const judged = known ?? judge(recording, UNEXAMINED, useThresholds.getState().thresholds);
    const reasons = limitReasons({ ...judged, recording }, board, alarms, isLive);
    return reasons.length > 0 ? { ...judged, verdict: withReasons(judged.verdict, reasons) } : judged;
  }, [known, recording, board, alarms, isLive]);
}

function isFollowing(): boolean {
  return useFollow.getState().state === 'following';
}

function askedOf(id: string): string {
  return JSON.stringify(optionsOf(id));
}

function stands(id: string): boolean {
  const [known, last] = [useVerdicts.getState().judged.get(id), examined.get(id)];
  if (!isFollowing() || !known || known.verdict.provisional || known.examination !== last?.examination) return false;
  const now = findRecording(id);
  if (!now || !hasOnlyGrown(known.recording, now)) return false;
  return performance.now() - last.at < FOLLOWED_INTERVAL_MS;
}

function judgeAll(anew = false): void {
  const old = useVerdicts.getState().judged;
  const { thresholds } = useThresholds.getState();
  const open = useLibrary.getState().recordings.map((recording) => {
    return { recording, examination: examined.get(recording.id)?.examination ?? UNEXAMINED };
  });
  const neighbours = neighboursAmong(open);
  const before = judgedWith;
  judgedWith = JSON.stringify(neighbours.map(({ name, checks }) => [name, checks.prints.map(({ start }) => start)]));
  const all = open.map(({ recording, examination }) => {
    const known = old.get(recording.id);
    const same = !anew && known?.examination === examination && (known.recording === recording || stands(recording.id));
    const isOvertaken = judgedWith !== before && needsNeighbour(examination);
    return same && !isOvertaken ? known : judge(recording, examination, thresholds, neighbours);
  });
  if (all.length === old.size && all.every((judged) => judged === old.get(judged.recording.id))) return;
  takeDeployments(all);
  useVerdicts.setState({ judged: new Map(all.map((judged) => [judged.recording.id, judged])) });
}

function staleRecordings(): { id: string; revision: string | undefined; asked: string }[] {
  const library = useLibrary.getState();
  return library.recordings
    .map(({ id }) => ({ id, revision: dataRevisionOf(library, id), asked: askedOf(id) }))
    .filter(({ id, revision, asked }) => {
      const last = examined.get(id);
      return last?.asked !== asked || (last.revision !== revision && !stands(id));
    });
}

/** A recording whose examination is about to be replaced may need no analysis any more. */
function analyseDue(): void {
  const isCurrent = (id: string) => examined.get(id)?.asked === askedOf(id);
  analyseNext(useVerdicts.getState().judged, isCurrent, (id) => {
    const last = examined.get(id);
    if (last) last.asked = undefined;
    update();
  });
}

async function examineStale(): Promise<void> {
  examining = true;
  for (let stale; (stale = staleRecordings()).length > 0; ) {
    const examine = async ({ id, revision, asked }: (typeof stale)[number]) => {
      // This fails only for a recording that has just been closed.
      const examination = await ask((coordinator) => coordinator.examine(id, optionsOf(id))).catch(() => UNEXAMINED);
      examined.set(id, { revision, asked, examination, at: performance.now() });
    };
    await Promise.all(stale.map(examine));
    judgeAll();
    analyseDue();
    if (!useLibrary.getState().status.settled) await pauseUnlessSettled();
  }
  examining = false;
  clearTimeout(renewal);
  // A followed file may stop changing while its verdict is being reused, and no update would then renew it.
  if (isFollowing()) renewal = setTimeout(update, FOLLOWED_INTERVAL_MS / 3);
}

/** Waits between examinations, but ends as soon as the scan does, so that the final verdict comes at once. */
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
function previewWaiting(): void {
  const { recordings, status, opening } = useLibrary.getState();
  const unread = recordings.filter(({ state }) => state === 'preview');
  if (opening || unread.length < 2 || status.progress.state !== 'scanning' || status.progress.inOrder) return;
  const ids = unread.map(({ id }) => id).filter((id) => !previewed.has(id));
  for (const id of ids) previewed.add(id);
  if (ids.length > 0) tell(({ examiner }) => examiner.previewForVerdict(ids));
}

function update(): void {
  const open = new Set(useLibrary.getState().recordings.map(({ id }) => id));
  for (const known of [examined, previewed]) for (const id of known.keys()) if (!open.has(id)) known.delete(id);
  judgeAll();
  previewWaiting();
  analyseDue();
  if (!examining) void examineStale();
}

/** Fetches from a web host the samples that a recording's checks need. */
export function downloadForVerdict(id: string): void {
  allowDownload(id);
  update();
}

export function keepJudging(): void {
  useLibrary.subscribe(update);
  // New verdicts change the campaign too, and only a window that the user set needs another look.
  useCampaign.subscribe(({ open }) => {
    const isChanged = (id: string) => examined.get(id)?.asked !== undefined && examined.get(id)!.asked !== askedOf(id);
    if ([...open.keys()].some(isChanged)) queueMicrotask(update);
  });
  useFollow.subscribe((now, before) => now.state !== before.state && update());
  useThresholds.subscribe((now, before) => now.thresholds !== before.thresholds && judgeAll(true));
}
