import { refKey } from '../../model/channel';
import { isGrid, isOnTimeAxis, type LaneLook, placeLanes, showsTraces } from '../../model/lane';
import type { Recording } from '../../model/recording';
import { plainLength, plainMoment } from '../../model/time';
import { typedSkewOf } from '../../model/typedSkew';
import { listed } from '../../model/wording';
import { TITLE_PX } from '../drawing/heading';
import type { Box, Pen, Ruler } from '../drawing/pen';
import { timeTicks } from '../drawing/timeTicks';
import { drawHeader, laneHeader } from './laneHeader';
import type { LaneModel } from './lanes/laneModel';
import { hairline } from './lanes/plot';
import { betweenGutters, GUTTER_PX, HEADER_PX, type Plot, type Scene, timeToX } from './plot';

const TIME_LABELS_PX = 21;
/** Below the lanes, for the last one's labels and the axis's name. */
export const FOOT_PX = 42;
/** From this length of a window on, its ends are given in whole seconds. */
const LONG_WINDOW_US = 1e7;

/** One lane of a picture. Its height is in pixels. */
export interface PlottedLane {
  model: LaneModel;
  plot: Plot;
  height: number;
}

export interface PagePicture {
  scene: Scene;
  columns: number;
  width: number;
  lanes: readonly PlottedLane[];
}

function looksOf({ lanes }: PagePicture): LaneLook[] {
  return lanes.map(({ model, height }) => ({ ...model.lane, height }));
}

function boxesOf(page: PagePicture): Box[] {
  const { columns, width } = page;
  return placeLanes(looksOf(page), columns).map((cell) => {
    const [left, top] = [Math.round((cell.left * width) / columns), Math.round(cell.top)];
    const [right, bottom] = [
      Math.round(((cell.left + cell.width) * width) / columns),
      Math.round(cell.top + cell.height),
    ];
    return { left, top: TITLE_PX + top, width: right - left, height: bottom - top };
  });
}

/** What is not lanes. In a grid every plot has its own labels. */
export function frameHeight(looks: readonly LaneLook[], columns: number): number {
  return TITLE_PX + (isGrid(looks, columns) ? 4 : FOOT_PX);
}

export function pageHeight(page: PagePicture): number {
  return (
    Math.max(0, ...boxesOf(page).map(({ top, height }) => top + height - TITLE_PX)) +
    frameHeight(looksOf(page), page.columns)
  );
}

/** Lanes of one column grow by the lines that their headers need beyond the first. */
export function withRoomForHeaders(ruler: Ruler, page: PagePicture): PagePicture {
  const extra = ({ model, plot }: PlottedLane) => laneHeader(ruler, model, plot, page.width).height - HEADER_PX;
  if (page.columns > 1) return page;
  return { ...page, lanes: page.lanes.map((lane) => ({ ...lane, height: lane.height + extra(lane) })) };
}

function drawTimeLabels(pen: Pen, { window, axis }: Scene, lane: Box): void {
  const [box, line] = [betweenGutters(lane), hairline(pen)];
  const [xOf, top] = [timeToX(window, box), lane.top + lane.height];
  pen.fill(pen.colours.muted, box.left, top, box.width, line);
  for (const { time, label } of timeTicks(window, box.width, axis)) {
    pen.fill(pen.colours.muted, Math.round(xOf(time) - 0.5), top, line, 4);
    if (xOf(time) + pen.textWidth(label) / 2 <= lane.left + lane.width)
      pen.write(label, xOf(time), top + 12, { align: 'center' });
  }
}

/** All below the picture's heading. */
export function drawPage(pen: Pen, page: PagePicture): void {
  const { lanes, columns, scene } = page;
  const filtered = new Set(
    lanes.flatMap(({ model }) => model.plotted.flatMap(({ ref, filter }) => (filter ? refKey(ref) : []))),
  );
  const inGrid = isGrid(looksOf(page), columns);
  for (const [i, cell] of boxesOf(page).entries()) {
    const { model, plot } = lanes[i]!;
    // What is computed from a channel never is of its filtered trace.
    const isUnfiltered =
      !showsTraces(model.lane) &&
      model.lane.tile?.kind !== 'values' &&
      model.plotted.some(({ ref }) => filtered.has(refKey(ref)));
    const about = [...plot.about, isUnfiltered && 'unfiltered'];
    const isAtFoot = !inGrid && i === lanes.length - 1;
    const hasLabels = inGrid ? isOnTimeAxis(model.lane) : isAtFoot;
    const header = laneHeader(pen, model, { ...plot, about }, cell.width);
    const height = cell.height - header.height - (hasLabels && !isAtFoot ? TIME_LABELS_PX : 0);
    const box = { ...cell, top: cell.top + header.height, height };
    if (inGrid) pen.fill(pen.colours.border, cell.left + 4, cell.top, cell.width - 8, 1);
    pen.within(cell, () => drawHeader(pen, header, cell));
    if (height < HEADER_PX / 2 || cell.width <= GUTTER_PX.left + GUTTER_PX.right) continue;
    plot.draw(pen, box);
    if (hasLabels) drawTimeLabels(pen, scene, box);
    if (!isAtFoot) continue;
    const { left, width } = betweenGutters(box);
    pen.write(axisName(scene), left + width / 2, box.top + height + 30, { align: 'center', colour: pen.colours.text });
  }
}

function axisName({ axis, clock }: Scene): string {
  return axis === 'frames' ? 'Frame' : clock === 'utc' ? 'Time (UTC)' : "Time on the instrument's clock";
}

/** `nameOf` tells several recordings apart. */
export function pageTitle(recordings: readonly Recording[], nameOf: (id: string) => string | undefined): string {
  const [only] = recordings.length === 1 ? recordings : [];
  if (!only)
    return listed(
      recordings.map((one) => `${nameOf(one.id) ?? one.name}${typedSkewOf(one, 'utc') ? ' (typed skew)' : ''}`),
    );
  const { name, site, formatTitle } = only;
  return `${site.station && site.station !== name ? `${site.station}, ` : ''}${name} (${formatTitle}${typedSkewOf(only, 'utc') ? ', UTC by a typed skew' : ''})`;
}

export function windowText({ window: { start, end }, axis, clock }: Scene): string {
  const isLong = axis === 'time' && end - start >= LONG_WINDOW_US;
  const moment = (time: number) => (isLong ? plainMoment(time, axis).replace(/\.\d+$/, '') : plainMoment(time, axis));
  const clockName = axis === 'frames' ? '' : clock === 'utc' ? ' UTC' : " on the instrument's clock";
  return `${moment(start)} to ${moment(end)}${clockName} (${plainLength(end - start, axis)})`;
}
