import { sumOf } from '../../../model/collections';
import type { LaneModel } from './laneModel';

const STATE_PX = 39;
const ABSENT_PX = 24;
/** A lane of usual weight is never lower than this; more lanes than fit are scrolled. */
const USUAL_LEAST_PX = 62;
const MIN_PX = 46;

function fixedHeight({ states, plotted }: LaneModel): number | undefined {
  return states ? STATE_PX : plotted.length === 0 ? ABSENT_PX : undefined;
}

/** Shares the room among the lanes by weight. `weightFor` is the way back, for dragging a lane's edge. */
export function laneHeights(models: readonly LaneModel[], roomPx: number) {
  const free = roomPx - sumOf(models, (model) => fixedHeight(model) ?? 0);
  const weights = sumOf(models, (model) => (fixedHeight(model) === undefined ? model.lane.height : 0));
  const perWeight = Math.max(USUAL_LEAST_PX, free / weights);
  let top = 0;
  return models.map((model) => {
    const height = fixedHeight(model) ?? Math.max(MIN_PX, Math.floor(model.lane.height * perWeight));
    const others = weights - model.lane.height;
    const weightFor = (px: number) => px / Math.max(USUAL_LEAST_PX, others > 0 ? (free - px) / others : 0);
    top += height;
    return { top: top - height, height, weightFor };
  });
}
