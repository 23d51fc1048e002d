import type { ChannelRef } from '../../../model/channel';
import { endOf, type Recording } from '../../../model/recording';
import { useFollow } from '../follow/store';
import { troubleOf } from '../follow/trouble';
import { findChannel, findRecording, refKey } from '../library/store';
import { allLanes, useView } from '../view/store';
import type { Alarm } from './alarm';
import { changeAlarms, type Fault, openAlarm, withFault, withoutOver } from './store';

/** A computer that wakes from sleep needs a look or two to see that all is well. Of many channels, a look takes only some. */
const GRACE_MS = { least: 3000, perChannel: 12 };

/** When each trouble was first seen. */
let troubledSince = new Map<string, number>();
/** A followed recording may vanish, and its alarm still needs its name and clock. */
let lastKnown = new Map<string, Recording>();

interface Trouble {
  recording: Recording;
  channel: string;
  fault: Fault;
  graceMs: number;
}

/** A recording that has stopped is one trouble, however many channels it has. */
function troublesOf(recording: Recording): Trouble[] {
  const follow = useFollow.getState();
  const { writes, channels } = follow.liveness!.get(recording.id)!;
  const at = (time = 0) => ({ start: time, end: time });
  const whole = troubleOf(follow, recording.id);
  if (whole) {
    // Whoever follows an old recording by mistake needs no alarm.
    const isAwaited = writes.length > 1 || useView.getState().board.some((entry) => entry.recording === recording.id);
    const cause = whole.word === 'lost' ? whole.detail : undefined;
    const fault: Fault = { kind: 'stalled', span: at(endOf(recording)), cause };
    return isAwaited ? [{ recording, channel: recording.name, fault, graceMs: GRACE_MS.least }] : [];
  }
  const graceMs = GRACE_MS.least + GRACE_MS.perChannel * channels.size;
  return [...channels].flatMap(([channel, { behind }]): Trouble[] => {
    if (behind === undefined) return [];
    const fault: Fault = { kind: 'stale', span: at(findChannel(recording, channel)?.stats.span?.end) };
    return [{ recording, channel, fault, graceMs }];
  });
}

function isUsed(ref: ChannelRef): boolean {
  const refs = [...useView.getState().board, ...allLanes().flatMap(({ channels }) => channels)];
  return refs.some(({ recording, channel }) => channel === ref.channel && recording === ref.recording);
}

function look(): void {
  const follow = useFollow.getState();
  const { liveness } = follow;
  if (follow.state !== 'following' || !liveness) return troubledSince.clear();
  lastKnown = new Map(
    [...liveness.keys()].flatMap((id) => {
      const recording = findRecording(id) ?? lastKnown.get(id);
      return recording ? [[id, recording] as const] : [];
    }),
  );
  const troubles = [...lastKnown.values()].flatMap(troublesOf);
  const keyOf = ({ recording, channel }: Trouble) => refKey({ recording: recording.id, channel });
  const now = performance.now();
  troubledSince = new Map(troubles.map((one) => [keyOf(one), troubledSince.get(keyOf(one)) ?? now]));

  const isOver = ({ kind, recording, span }: Alarm, channel: string) => {
    if (!liveness.has(recording)) return true;
    if (kind === 'stalled') return !troubleOf(follow, recording);
    if (kind !== 'stale' || troubledSince.has(refKey({ recording, channel }))) return false;
    // After a pause or on a hidden page, it only seems not to be behind.
    const end = findChannel(lastKnown.get(recording), channel)?.stats.span?.end ?? Infinity;
    return end > span.end || !isUsed({ recording, channel });
  };
  changeAlarms((before) => {
    let alarms = withoutOver(before, isOver);
    for (const trouble of troubles) {
      const { recording, channel, fault, graceMs } = trouble;
      if (now - troubledSince.get(keyOf(trouble))! >= graceMs && !openAlarm(alarms, recording.id, channel, fault.kind))
        alarms = withFault(alarms, recording, channel, fault, Date.now());
    }
    return alarms;
  });
}

/** Raises alarms for recordings and channels that have stopped, and ends those of recordings that are no longer followed. */
export function watchLiveness(): void {
  useFollow.subscribe(look);
}
