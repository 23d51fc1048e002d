import type { Recording } from '../../model/recording';

/** Growth by more than this share can change a verdict that rested on few samples. */
const MAX_GROWTH_SHARE = 0.1;

function faultsOf({ findings }: Recording): string {
  return findings.flatMap(({ kind, severity }) => (severity === 'info' ? [] : `${kind} ${severity}`)).join();
}

/**
 * Whether a followed recording has only grown a little, so that its verdict can stand for a while. A writer that
 * restarts leaves files of unequal length for a moment, and what was judged then must not last.
 */
export function hasOnlyGrown(before: Recording, now: Recording): boolean {
  const isAlike = ({ id, stats }: Recording['channels'][number], i: number) => {
    const old = before.channels[i]!;
    const gain = stats.samples - old.stats.samples;
    return id === old.id && gain >= 0 && gain <= old.stats.samples * MAX_GROWTH_SHARE;
  };
  return (
    now.channels.length === before.channels.length && now.channels.every(isAlike) && faultsOf(now) === faultsOf(before)
  );
}
