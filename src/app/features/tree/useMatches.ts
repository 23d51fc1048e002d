import { useEffect, useMemo, useState } from 'react';
import { type Channel, scaleOf } from '../../../model/channel';
import { everyChannel, type Recording } from '../../../model/recording';
import { startWorker } from '../../core/engine/client';
import { rateText } from '../../core/view/values';
import { matchesWords, parseQuery } from './search';

const TIMEOUT_MS = 1500;

let matcher: ReturnType<typeof startWorker> | undefined;

/** Matches in a worker, which is ended if it takes too long or a newer search comes. */
function matchExpression(pattern: string, texts: string[], onDone: (hits: boolean[] | undefined) => void): () => void {
  const used = (matcher ??= startWorker('search'));
  let running = true;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const finish = (hits: boolean[] | undefined) => {
    if (!running) return;
    running = false;
    clearTimeout(timer);
    if (!hits) {
      used.worker.terminate();
      matcher = undefined;
    }
  };
  const end = (hits?: boolean[]) => {
    if (running) onDone(hits);
    finish(hits);
  };
  // The clock starts once the worker has, which on a busy machine takes a while.
  void used.roles.match('', []).then(() => running && (timer = setTimeout(end, TIMEOUT_MS)));
  used.roles.match(pattern, texts).then(end, () => end());
  return () => finish(undefined);
}

export interface Matches {
  /** Absent without a search. */
  test?: (recording: Recording, channel: Channel) => boolean;
  problem?: string;
}

const NOTHING = () => false;

function aboutText({ name, site, axis }: Recording, channel: Channel): string {
  const { id, label, quantity, type, role } = channel;
  return [
    id,
    label,
    quantity,
    type,
    role,
    scaleOf(channel, 'physical').unit,
    rateText(channel, axis),
    name,
    site.station,
  ]
    .join(' ')
    .toLowerCase();
}

export function useMatches(text: string, recordings: Recording[]): Matches {
  const query = useMemo(() => parseQuery(text), [text]);
  const pattern = query.kind === 'expression' ? query.pattern : undefined;
  // As one text, so that a recording that only grew does not start the search again.
  const ids = useMemo(
    () => (pattern ? JSON.stringify([...new Set(recordings.flatMap(everyChannel).map(({ id }) => id))]) : ''),
    [pattern, recordings],
  );
  const [found, setFound] = useState<{ ids?: Set<string>; pattern: string }>();
  useEffect(() => {
    if (pattern === undefined) return undefined;
    const texts = JSON.parse(ids) as string[];
    return matchExpression(pattern, texts, (hits) =>
      setFound({ pattern, ids: hits && new Set(texts.filter((_, i) => hits[i])) }),
    );
  }, [pattern, ids]);

  return useMemo((): Matches => {
    if (query.kind === 'none') return {};
    if (query.kind === 'invalid') return { test: NOTHING, problem: query.problem };
    if (query.kind === 'words')
      return {
        test: (recording, channel) =>
          matchesWords(
            query.words,
            [channel.id.toLowerCase(), channel.label.toLowerCase()],
            aboutText(recording, channel),
          ),
      };
    if (found?.pattern === query.pattern && !found.ids)
      return { test: NOTHING, problem: 'That expression takes too long, so it was stopped.' };
    return { test: (_, { id }) => found?.ids?.has(id) ?? false };
  }, [query, found]);
}
