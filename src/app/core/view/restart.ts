import type { ChannelRef } from '../../../model/channel';
import { changeAllLanes } from './pages';
import { useView, type ViewWindow } from './store';

/** Gives one recording's lanes and values to another, as when a followed writer starts afresh. */
export function renameRecording(from: string, to: string): void {
  const moved = <Ref extends ChannelRef>(ref: Ref): Ref => (ref.recording === from ? { ...ref, recording: to } : ref);
  changeAllLanes((lane) => ({ ...lane, channels: lane.channels.map(moved) }));
  useView.setState(({ board, mainOf }) => ({
    board: board.map(moved),
    mainOf: mainOf === from ? to : mainOf,
  }));
}

/** Shows a window, and forgets the earlier ones, the highlight and the cursors. */
export function restartWindow(window: ViewWindow): void {
  useView.setState({ window, past: [], future: [], highlight: undefined, cursors: undefined });
}
