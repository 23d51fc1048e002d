import { create } from 'zustand';
import { useComputing } from '../analysis/computing';
import { useLibrary } from '../library/store';

/** One recording's checks follow another's after a short pause, which is no idleness. */
const QUIET_MS = 500;

const useUrgent = create(() => 0);

/** Makes idle work give way to `work`, as it does to scans and to plots that are being computed. */
export function urgent<Result>(work: Promise<Result>): Promise<Result> {
  useUrgent.setState((count) => count + 1);
  return work.finally(() => useUrgent.setState((count) => count - 1));
}

function isBusy(): boolean {
  const { opening, status } = useLibrary.getState();
  return Boolean(opening) || !status.settled || useComputing.getState().awaited.size > 0 || useUrgent.getState() > 0;
}

function watch(listener: () => void): () => void {
  const stops = [useLibrary.subscribe(listener), useComputing.subscribe(listener), useUrgent.subscribe(listener)];
  return () => stops.forEach((stop) => stop());
}

function quiet(): Promise<void> {
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const done = () => {
      stop();
      resolve();
    };
    const review = () => {
      if (isBusy()) clearTimeout(timer);
      timer = isBusy() ? undefined : (timer ?? setTimeout(done, QUIET_MS));
    };
    const stop = watch(review);
    review();
  });
}

/** Runs `work` while nobody waits for anything else. Once somebody does, its signal ends it, and it is run again later. */
export async function whenIdle<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  for (;;) {
    await quiet();
    const controller = new AbortController();
    const review = () => isBusy() && controller.abort();
    review();
    const attempt = work(controller.signal).finally(watch(review));
    await Promise.allSettled([attempt]);
    if (!controller.signal.aborted) return attempt;
  }
}
