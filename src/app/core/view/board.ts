import type { ChannelRef } from '../../../model/channel';
import { sameRef } from '../library/store';
import { type Limits, useView } from './store';

/** Keeps a channel on the board of latest values, also without its lane. */
export function setBoardLimits({ recording, channel }: ChannelRef, change: Limits): void {
  const ref = { recording, channel };
  useView.setState(({ board }) => {
    const all = board.some((entry) => sameRef(entry, ref)) ? board : [...board, { ...ref, limits: {} }];
    return {
      board: all.map((entry) => (sameRef(entry, ref) ? { ...entry, limits: { ...entry.limits, ...change } } : entry)),
    };
  });
}

export function putOnBoard(ref: ChannelRef): void {
  setBoardLimits(ref, {});
  useView.setState(({ board }) => ({
    board: board.map((entry) => (sameRef(entry, ref) ? { ...entry, pinned: true } : entry)),
  }));
}

export function takeOffBoard(ref: ChannelRef): void {
  useView.setState(({ board }) => ({ board: board.filter((entry) => !sameRef(entry, ref)) }));
}
