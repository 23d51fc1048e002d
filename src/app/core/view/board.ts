import type { ChannelRef } from '../../../model/channel';
import type { Limits } from '../../../model/limits';
import { plainCount } from '../../../model/wording';
import { notify } from '../base/notices';
import { refKey, sameRef } from '../library/store';
import { useView } from './store';

/** Each is read at every look. */
export const MAX_WATCHED = 1000;

/** Keeps channels on the board of latest values, also without their lanes. All that are there are watched for alarms. */
export function setBoardLimits(refs: readonly ChannelRef[], change: Limits): void {
  const { board } = useView.getState();
  const [keys, known] = [new Set(refs.map(refKey)), new Set(board.map(refKey))];
  const added = refs.filter((ref) => !known.has(refKey(ref)));
  if (added.length > 0 && board.length + added.length > MAX_WATCHED)
    return notify(`At most ${plainCount(MAX_WATCHED)} channels can be watched.`);
  const all = [...board, ...added.map(({ recording, channel }) => ({ recording, channel, limits: {} }))];
  useView.setState({
    board: all.map((entry) => (keys.has(refKey(entry)) ? { ...entry, limits: { ...entry.limits, ...change } } : entry)),
  });
}

export function putOnBoard(ref: ChannelRef): void {
  setBoardLimits([ref], {});
  useView.setState(({ board }) => ({
    board: board.map((entry) => (sameRef(entry, ref) ? { ...entry, pinned: true } : entry)),
  }));
}

export function takeOffBoard(...refs: ChannelRef[]): void {
  const keys = new Set(refs.map(refKey));
  useView.setState(({ board }) => ({ board: board.filter((entry) => !keys.has(refKey(entry))) }));
}
