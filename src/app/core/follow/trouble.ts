import type { ChannelRef } from '../../../model/channel';
import { plainDuration, SECOND_US } from '../../../model/time';
import { listed } from '../../../model/wording';
import { withStation } from '../../../model/stationNames';
import { hasStalled } from './stall';
import type { Liveness } from './liveness';

/** A file that is being replaced can be absent for one look. */
const MIN_FAILED_LOOKS = 2;
const MAX_LISTED = 3;

/** What following knows at one moment. */
export interface Seen {
  /** By the id of each followed recording. Absent until the first look is over. */
  liveness?: ReadonlyMap<string, Liveness>;
  nowMs: number;
}

/** Why a recording or channel is not live. */
export interface Trouble {
  word: 'not followed' | 'lost' | 'stalled' | 'stopped';
  detail: string;
}

export function ageText(sinceMs: number, nowMs: number): string {
  return `newest data ${plainDuration(Math.max(0, Math.round((nowMs - sinceMs) / 1000)) * SECOND_US)} old`;
}

/** A recording's trouble, or else that of its `channel`. */
export function troubleOf({ liveness, nowMs }: Seen, recording: string, channel?: string): Trouble | undefined {
  if (!liveness) return undefined;
  const known = liveness.get(recording);
  if (!known) return { word: 'not followed', detail: 'its files are not being watched' };
  const { failure, writes, channels } = known;
  if (failure && failure.looks >= MIN_FAILED_LOOKS) return { word: 'lost', detail: failure.cause };
  if (hasStalled(writes, nowMs)) return { word: 'stalled', detail: ageText(writes.at(-1)!, nowMs) };
  const behind = channel === undefined ? undefined : channels.get(channel)?.behind;
  return behind === undefined ? undefined : { word: 'stopped', detail: `${behind} behind the rest` };
}

/** One line on all that is shown, if any of it is not live. */
export function troubleSummary(
  seen: Seen,
  shown: readonly ChannelRef[],
  stationOf: (recording: string) => string | undefined,
): string | undefined {
  const ids = [...new Set(shown.map(({ recording }) => recording))];
  const troubled = ids.flatMap((id) => {
    const trouble = troubleOf(seen, id);
    return trouble ? { id, ...trouble } : [];
  });
  const [first] = troubled;
  if (first && ids.length === 1) return `${first.word[0]!.toUpperCase()}${first.word.slice(1)}: ${first.detail}`;
  const stopped = new Set(
    shown
      .filter(({ recording, channel }) => troubleOf(seen, recording, channel)?.word === 'stopped')
      .map(({ recording, channel }) => withStation(stationOf(recording), channel)),
  );
  const parts = [
    ...troubled
      .slice(0, MAX_LISTED)
      .map(({ id, word, detail }) => `${stationOf(id) ?? 'a recording'} ${word} (${detail})`),
    ...(troubled.length > MAX_LISTED ? [`${troubled.length - MAX_LISTED} more`] : []),
    ...(stopped.size > 0 ? [`${listed([...stopped], MAX_LISTED)} stopped`] : []),
  ];
  if (parts.length === 0) return undefined;
  return `${troubled.length === ids.length ? 'Nothing is live' : 'Partly live'}: ${parts.join('; ')}`;
}
