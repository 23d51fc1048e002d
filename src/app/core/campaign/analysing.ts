import type { Judged } from '../../../health/judge';
import type { Span } from '../../../model/time';
import { ask, tell } from '../engine/client';
import { useLibrary } from '../library/store';
import { useCampaign } from './entries';
import { urgent } from './idle';
import { isLongScan } from './longScan';

/** The checks that read samples run for one recording at a time, beside the scan. */

const REQUEST_KEY = 'verdict';

/** Recordings on a web host whose samples the user has asked to be fetched. */
const agreed = new Set<string>();
/** What the last run that failed was for. It is not tried again until that changes. */
const failed = new Map<string, string>();
let running: { id: string; basis: string } | undefined;

/** The deployed window that the user has set for an open recording, in UTC. */
function typedWindowOf(id: string): Span | undefined {
  const typed = useCampaign.getState().open.get(id)?.row.typedDeployed;
  return typed && { start: typed.start ?? -Infinity, end: typed.end ?? Infinity };
}

export function optionsOf(id: string) {
  return { typed: typedWindowOf(id), download: agreed.has(id) };
}

export function allowDownload(id: string): void {
  agreed.add(id);
}

function basisOf({ recording: { id, state, findings } }: Judged): string {
  return JSON.stringify([state === 'exact', findings.length, typedWindowOf(id)]);
}

function isScanSlow(): boolean {
  const { recordings, status, opening } = useLibrary.getState();
  const unread = recordings.filter((recording) => recording.state !== 'exact').length;
  return !opening && isLongScan(status.progress, unread);
}

/** Starts on the next recording whose checks are due, if none is under way. `onDone` is called with its id. */
export function analyseNext(
  all: ReadonlyMap<string, Judged>,
  isCurrent: (id: string) => boolean,
  onDone: (id: string) => void,
): void {
  for (const known of [agreed, failed]) for (const id of known.keys()) if (!all.has(id)) known.delete(id);
  if (running) {
    const judged = all.get(running.id);
    if (!judged || basisOf(judged) !== running.basis) tell((coordinator) => coordinator.stop(REQUEST_KEY));
    return;
  }
  const due = [...all.values()]
    .filter(({ recording }) => isCurrent(recording.id))
    .filter(
      (judged) =>
        (judged.examination.pending || judged.examination.outdated) &&
        failed.get(judged.recording.id) !== basisOf(judged),
    );
  const next = due.find(({ recording }) => recording.state === 'exact') ?? (isScanSlow() ? due[0] : undefined);
  if (!next) return;
  const { id, basis } = (running = { id: next.recording.id, basis: basisOf(next) });
  void urgent(ask((coordinator) => coordinator.examine(id, optionsOf(id), REQUEST_KEY)))
    .then(
      () => failed.delete(id),
      (error: unknown) => (error instanceof Error && error.name === 'AbortError') || failed.set(id, basis),
    )
    .then(() => {
      running = undefined;
      onDone(id);
    });
}
