import type { ChannelRef } from '../../../model/channel';
import { sameRef } from '../library/store';
import { addLanes } from './lanes';
import { changeAllLanes, setPages } from './pages';
import { allLanes, pagesOf, useView } from './store';

/**
 * Puts other channels, or none, in the place of some, on all pages and on the board. Gives a function that brings back
 * those that went: in their places if the pages are still the same, and otherwise in new lanes.
 */
export function replaceChannels(replace: (ref: ChannelRef) => ChannelRef | undefined): () => void {
  const [pages, { board }] = [pagesOf(), useView.getState()];
  const gone = allLanes().flatMap(({ channels }) => channels.filter((ref) => !replace(ref)));
  const offBoard = board.filter((entry) => !replace(entry));
  changeAllLanes((lane) => ({ ...lane, channels: lane.channels.flatMap((ref) => replace(ref) ?? []) }));
  useView.setState({
    board: board.flatMap((entry) => {
      const ref = replace(entry);
      return ref ? { ...entry, ...ref } : [];
    }),
  });
  const after = JSON.stringify(pagesOf());
  return () => {
    if (gone.length > 0 && JSON.stringify(pagesOf()) === after) setPages(pages);
    else addLanes(gone);
    useView.setState((view) => ({
      board: [...view.board, ...offBoard.filter((entry) => !view.board.some((one) => sameRef(one, entry)))],
    }));
  };
}
