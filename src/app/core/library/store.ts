import { create } from 'zustand';
import type { Progress, Status } from '../../../model/status';
import { hasFailedRead } from '../../../model/finding';
import type { Recording } from '../../../model/recording';
import { causeOf } from '../../../model/wording';
import type { FormatInfo } from '../../../workers/protocol';
import { ask, connect } from '../engine/client';
import type { Refusal } from './refusal';

export { findChannel } from '../../../model/recording';

interface Library {
  formats: FormatInfo[];
  /** In the order in which they were opened. */
  recordings: Recording[];
  status: Status;
  /** What is being done with a drop that has no picture yet. */
  opening?: string;
  /** Why the last drop gave no recording. */
  refusal?: Refusal;
  /** Why nothing can work any more. */
  fatal?: string;
}

const IDLE: Status = {
  serial: 0,
  recordings: [],
  skippedCount: 0,
  settled: true,
  unrecognised: 0,
  progress: { state: 'idle', doneBytes: 0, totalBytes: 0 },
};

/** What is open, mirrored from the coordinator. */
export const useLibrary = create<Library>(() => ({ formats: [], recordings: [], status: IDLE }));

const described = new Map<string, { revision: string; recording: Recording }>();
let latest = IDLE;
let mirroring: Promise<void> | undefined;

/** Fetches the descriptions that changed, then shows them and the status at once. */
export function mirror(status: Status): Promise<void> {
  if (status.serial <= latest.serial) return mirroring ?? Promise.resolve();
  latest = status;
  return (mirroring ??= mirrorLatest());
}

async function mirrorLatest(): Promise<void> {
  for (let status; status !== latest; ) {
    status = latest;
    const ids = new Set(status.recordings.map(({ id }) => id));
    const stale = status.recordings.filter(({ id, revision }) => described.get(id)?.revision !== revision);
    const fetch = async ({ id, revision }: (typeof stale)[number]) => {
      described.set(id, { revision, recording: await ask(({ library }) => library.recording(id)) });
    };
    // A fetch fails only if its recording has just been closed, and the next status then drops it.
    await Promise.allSettled(stale.map(fetch));
    for (const id of described.keys()) if (!ids.has(id)) described.delete(id);
    const recordings = [...ids].flatMap((id) => described.get(id)?.recording ?? []);
    const old = useLibrary.getState().recordings;
    const same = old.length === recordings.length && old.every((recording, i) => recording === recordings[i]);
    useLibrary.setState({ status, recordings: same ? old : recordings });
  }
  mirroring = undefined;
}

export function startLibrary(): void {
  const onFatal = (fatal: string | undefined) => useLibrary.setState({ fatal });
  try {
    const onProgress = (progress: Progress) =>
      useLibrary.setState(({ status }) => ({ status: { ...status, progress } }));
    connect({ onStatus: (status) => void mirror(status), onProgress }, onFatal);
  } catch (error) {
    return onFatal(`this browser would not start its workers (${causeOf(error)})`);
  }
  void ask((coordinator) => coordinator.formats()).then((formats) => useLibrary.setState({ formats }));
}

/** Says what is being done with a drop, or with nothing that it is over. */
export function showOpening(opening: string | undefined): void {
  useLibrary.setState({ opening });
}

export function showRefusal(refusal: Refusal | undefined): void {
  useLibrary.setState({ refusal });
}

export function findRecording(
  id: string | undefined,
  recordings = useLibrary.getState().recordings,
): Recording | undefined {
  return recordings.find((recording) => recording.id === id);
}

export function useRecording(id: string | undefined): Recording | undefined {
  return useLibrary(({ recordings }) => findRecording(id, recordings));
}

export function isPartlyUnread({ findings }: Recording): boolean {
  return hasFailedRead(findings);
}

export function dataRevisionOf({ status }: Pick<Library, 'status'>, id: string): string | undefined {
  return status.recordings.find((recording) => recording.id === id)?.dataRevision;
}

export { refKey, sameRef } from '../../../model/channel';
