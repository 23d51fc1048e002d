import { TILES } from '../../../model/lane';
import { listed } from '../../../model/wording';
import type { LaneModel } from './laneModel';

export function laneName({ lane, plotted }: LaneModel): string {
  const ids = lane.channels.map(({ channel }) => channel);
  if (lane.tile) return `${TILES[lane.tile.kind].title} of ${listed(ids, 3)}`;
  if (lane.spectrogram) return `${ids[0]} spectrogram`;
  return plotted.map(({ channel }) => channel.id).join(', ') || ids.join(', ');
}
