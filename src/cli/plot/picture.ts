import { drawHeading } from '../../export/drawing/heading';
import type { Pen, Size } from '../../export/drawing/pen';
import { estimatedWidth } from '../../export/drawing/textWidth';
import { computePlots, type PlotSource } from '../../export/plots/computePlots';
import type { LaneModel } from '../../export/plots/lanes/laneModel';
import { drawPage, frameHeight, pageHeight, windowText, withRoomForHeaders } from '../../export/plots/page';
import { isGrid, placeLanes } from '../../model/lane';
import { counted } from '../../model/wording';
import { UsageError } from '../arguments';

const USUAL = { width: 1280, height: 720 };
const USUAL_COLUMN_PX = 360;
/** Of a lane of weight 1: what it gets unless a size is given, and the least in which it can be read. */
const LANE_PX = { usual: 72, most: 300, least: 36 };
const CELL_PX = { usual: 150, most: 400, least: 80 };
const MIN_COLUMN_PX = 160;

/** Lays lanes out in the size that was asked for, or in one that suits them, and makes their plots. */
export async function makePicture(
  models: readonly LaneModel[],
  columns: number,
  asked: Size | undefined,
  title: string,
  source: PlotSource,
) {
  const looks = models.map(({ lane }) => lane);
  const cells = placeLanes(looks, columns);
  const [weight, lowest] = [
    Math.max(...cells.map(({ top, height }) => top + height)),
    Math.min(1, ...cells.map(({ height }) => height)),
  ];
  const each = isGrid(looks, columns) ? CELL_PX : LANE_PX;
  const frame = frameHeight(looks, columns);
  const width = asked?.width ?? Math.max(USUAL.width, columns * USUAL_COLUMN_PX);
  const fitted = ((asked ?? USUAL).height - frame) / weight;
  const unit = asked ? fitted : Math.max(each.usual, each.least / lowest, Math.min(each.most, fitted));
  if (unit < each.least || width < columns * MIN_COLUMN_PX)
    throw new UsageError(
      `That size is too small for ${counted(models.length, 'plot')}. Take at least ${Math.max(width, columns * MIN_COLUMN_PX)}x${Math.ceil(Math.max(fitted, each.least) * weight + frame)}, or leave --size out.`,
    );

  const sized = models.map((model, i) => ({
    model,
    width: (width * cells[i]!.width) / columns,
    height: unit * cells[i]!.height,
  }));
  const plots = await computePlots(sized, source);
  const plain = { scene: source.scene, columns, width, lanes: sized.map((lane, i) => ({ ...lane, plot: plots[i]! })) };
  const page = asked ? plain : withRoomForHeaders({ textWidth: estimatedWidth }, plain);
  const size = asked ?? { width, height: pageHeight(page) };
  const draw = (pen: Pen) => {
    drawHeading(pen, size, title, windowText(source.scene));
    drawPage(pen, page);
  };
  return { size, draw, problems: plots.map(({ problem }) => problem) };
}
