import type { Recording } from '../../../model/recording';

/** A verdict on fewer samples of a channel than this can change with the next few. */
const MIN_JUDGED_SAMPLES = 50;

function faultsOf({ findings }: Recording): string {
  return findings.flatMap(({ kind, severity }) => (severity === 'info' ? [] : `${kind} ${severity}`)).join();
}

/**
 * Whether a followed recording has only grown, so that its verdict can stand for a while. A writer that
 * restarts leaves files of unequal length for a moment, and what was judged then must not last.
 */
export function hasOnlyGrown(before: Recording, now: Recording): boolean {
  const isAlike = ({ id, stats }: Recording['channels'][number], i: number) => {
    const old = before.channels[i]!;
    const gain = stats.samples - old.stats.samples;
    return id === old.id && (gain === 0 || (gain > 0 && old.stats.samples >= MIN_JUDGED_SAMPLES));
  };
  return (
    now.channels.length === before.channels.length && now.channels.every(isAlike) && faultsOf(now) === faultsOf(before)
  );
}
