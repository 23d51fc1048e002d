import type { Box, Size } from '../../../export/drawing/pen';
import { sumOf } from '../../../model/collections';
import { placeLanes } from '../../../model/lane';
import { gridHeight } from '../../core/view/pages';
import type { LaneModel } from './laneModel';

const STATE_PX = 39;
const ABSENT_PX = 24;
/** A lane of usual weight is never lower than `usual`; more lanes than fit are scrolled. */
const STACKED_PX = { usual: 62, least: 46 };
/** A plot of a grid holds its own axis too. */
const GRID_PX = { usual: 100, least: 72, text: 50 };

/** Narrower ones would be all labels, so more columns than fit are scrolled. */
const MIN_COLUMN_PX = 120;

export interface LaneBox extends Box {
  /** The weight that would make this lane `heightPx` high, for dragging its edge. */
  weightFor: (heightPx: number) => number;
}

function fixedHeight({ states, plotted }: LaneModel): number | undefined {
  return states ? STATE_PX : plotted.length === 0 ? ABSENT_PX : undefined;
}

/** Lanes over one time axis share the room by weight. */
export function stackedBoxes(models: readonly LaneModel[], room: Size): LaneBox[] {
  const { usual, least } = STACKED_PX;
  const free = room.height - sumOf(models, (model) => fixedHeight(model) ?? 0);
  const weights = sumOf(models, (model) => (fixedHeight(model) === undefined ? model.lane.height : 0));
  const perWeight = Math.max(usual, free / weights);
  let top = 0;
  return models.map((model) => {
    const height = fixedHeight(model) ?? Math.max(least, Math.floor(model.lane.height * perWeight));
    const others = weights - model.lane.height;
    const weightFor = (px: number) => px / Math.max(usual, others > 0 ? (free - px) / others : 0);
    top += height;
    return { left: 0, width: room.width, top: top - height, height, weightFor };
  });
}

export function gridBoxes(models: readonly LaneModel[], columns: number, room: Size): LaneBox[] {
  const cells = placeLanes(
    models.map(({ lane }) => ({ width: lane.width, height: gridHeight(lane.height) })),
    columns,
  );
  const leastOf = ({ states, lane }: LaneModel) =>
    (lane.tile ? lane.tile.kind === 'values' : states) ? GRID_PX.text : GRID_PX.least;
  const perWeight = Math.max(
    GRID_PX.usual,
    room.height / Math.max(...cells.map(({ top, height }) => top + height)),
    ...models.map((model, i) => leastOf(model) / cells[i]!.height),
  );
  const x = (column: number) => Math.round(column * Math.max(MIN_COLUMN_PX, room.width / columns));
  const y = (weight: number) => Math.floor(weight * perWeight);
  return cells.map(({ left, width, top, height }) => ({
    left: x(left),
    width: x(left + width) - x(left),
    top: y(top),
    height: y(top + height) - y(top),
    weightFor: (px) => gridHeight(px / perWeight),
  }));
}
