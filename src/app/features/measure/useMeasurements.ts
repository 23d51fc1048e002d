import { useEffect, useEffectEvent, useState } from 'react';
import type { ChannelRef } from '../../../model/channel';
import type { Measurement, MeasureOptions } from '../../../analysis/measure/measure';
import type { Clock } from '../../../model/time';
import { causeOf } from '../../../model/wording';
import { abandon, withProgress } from '../../core/engine/withProgress';
import { dataRevisionOf, useLibrary } from '../../core/library/store';

/** A cursor that is being dragged is measured when it rests this long. */
const REST_MS = 80;

export type MeasureRequest = ChannelRef & MeasureOptions & { clock: Clock };

export interface Measurements {
  /** In the order of the requests, as far as they have come. A string says why one failed. */
  results: (Measurement | string)[];
  /** Set while more are to come. */
  share?: number;
}

let lastRun = 0;

/** Measures one channel after another, and again whenever their data has grown. */
export function useMeasurements(requests: readonly MeasureRequest[], paused: boolean): Measurements {
  const key = JSON.stringify(requests);
  const revision = useLibrary((library) => requests.map(({ recording }) => dataRevisionOf(library, recording)).join());
  const [state, setState] = useState<Measurements & { key: string; revision?: string }>();
  const current = state?.key === key ? state : undefined;
  // New data waits for the round under way, or a scan would never let one finish.
  const [round, setRound] = useState(0);
  if (current?.revision !== undefined && current.revision !== revision) {
    setState({ ...current, revision: undefined });
    setRound(round + 1);
  }

  const run = useEffectEvent(async (requestKey: string, signal: AbortSignal) => {
    const results = [...(current?.results ?? [])];
    for (const [i, request] of requests.entries()) {
      const show = (share: number) =>
        signal.aborted || setState({ key, results: [...results], share: (i + share) / requests.length });
      results[i] = await withProgress(
        requestKey,
        (coordinator) => coordinator.measure(request, requestKey),
        ({ share }) => show(share),
      ).catch(causeOf);
      if (signal.aborted) return;
      show(1);
    }
    setState({ key, results, revision });
  });
  useEffect(() => {
    if (paused) return undefined;
    const [requestKey, leaving] = [`measure ${++lastRun}`, new AbortController()];
    const timer = setTimeout(() => void run(requestKey, leaving.signal), REST_MS);
    return () => {
      clearTimeout(timer);
      leaving.abort();
      abandon(requestKey);
    };
  }, [key, round, paused]);
  return current ?? { results: [], share: 0 };
}
