import type { ChannelRef } from '../../../model/channel';
import { MAX_LANES, type Tile, type TileKind, TILES } from '../../../model/lane';
import { counted } from '../../../model/wording';
import { notify } from '../base/notices';
import { changeLane, laneIndex, newLane, setLanes } from './lanes';
import { fillPage } from './pages';
import { useView } from './store';

/** More of them make plots too narrow for a laptop's screen. */
const USUAL_COLUMNS = 4;
/** Among lanes in one column, a tile needs more height than a trace. */
const HEIGHT_AMONG_LANES = 2;
const IMAGE_HEIGHT_AMONG_LANES = 4;

/** Adds a tile after the lane with the key `after`, or else at the end. */
export function addTile(kind: TileKind, refs: readonly ChannelRef[], after?: number): void {
  const { lanes, page } = useView.getState();
  const { title, most } = TILES[kind];
  if (lanes.length >= MAX_LANES) return notify(`At most ${MAX_LANES} lanes can be open.`);
  if (refs.length > most)
    notify(`${title} takes ${counted(most, 'channel')}, and leaves out the other ${refs.length - most}.`);
  const height = page.columns > 1 ? 1 : kind === 'image' ? IMAGE_HEIGHT_AMONG_LANES : HEIGHT_AMONG_LANES;
  const tile = { ...newLane(refs.slice(0, most)), height, tile: { kind } };
  setLanes(lanes.toSpliced(after === undefined ? lanes.length : laneIndex(after) + 1, 0, tile));
}

export function changeTile(key: number, change: Partial<Tile>): void {
  changeLane(key, ({ tile }) => ({ tile: tile && { ...tile, ...change } }));
}

/** A plot for each channel, on a page of their own. */
export function addGrid(name: string, refs: readonly ChannelRef[]): void {
  if (refs.length > MAX_LANES) notify(`A page holds ${MAX_LANES} plots, so ${refs.length - MAX_LANES} were left out.`);
  const lanes = refs.slice(0, MAX_LANES).map((ref) => newLane([ref]));
  fillPage(name, lanes, Math.min(USUAL_COLUMNS, Math.ceil(Math.sqrt(lanes.length))));
}
