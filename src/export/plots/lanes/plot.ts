import { applyScale } from '../../../model/channel';
import { describeFilter } from '../../../model/filter';
import type { Trace } from '../../../model/trace';
import { rateText } from '../../../model/valueText';
import { seriesColour } from '../../drawing/palette';
import type { Box, Pen } from '../../drawing/pen';
import { timeTicks } from '../../drawing/timeTicks';
import { valueTicks } from '../../drawing/valueTicks';
import {
  betweenGutters,
  drawMessage,
  FARTHEST_PX,
  HEADER_PX,
  PADDING_PX,
  type Plot,
  type Scene,
  timeToX,
} from '../plot';
import { curveTags } from './curveNames';
import { drawLimits } from './drawLimits';
import { drawStates } from './drawStates';
import type { LaneModel, Plotted } from './laneModel';
import type { Range } from './laneRanges';
import { drawOutside } from './outside';
import { type Projection, tracePaths } from './tracePaths';

/** From the middle of a curve's name to what it stands clear of. */
const TAG_PX = 7;

type Traces = readonly (Trace | undefined)[];

/** Thinner than on screen where the picture's pixels allow it. */
export function hairline({ scale }: Pen): number {
  return Math.max(2 / 3, 1 / scale);
}

/** A lane's traces, one for each of its plotted channels. `height` is about that of the lane, with its header. */
export function tracesPlot(
  model: LaneModel,
  traces: Traces,
  range: Range | undefined,
  scene: Scene,
  height: number,
): Plot {
  const { plotted, unit, hasMixedUnits, states } = model;
  const inset = states ? { top: 0, bottom: 3 } : PADDING_PX;
  const ticks =
    range && !states ? valueTicks(range.min, range.max, height - HEADER_PX - inset.top - inset.bottom) : undefined;
  const only = plotted.length === 1 ? plotted[0] : undefined;
  const about = [
    hasMixedUnits ? 'mixed units' : !states && unit,
    only?.channel.quantity,
    only && rateText(only.channel, only.recording.axis),
    ...new Set(
      plotted.map(({ filter, problem }) => (filter ? describeFilter(filter, scene.axis) : problem && 'unfiltered')),
    ),
    ticks?.offset && `axis ${ticks.offset}`,
    traces.some((trace) => trace?.quality === 'preview' || trace?.quality === 'partial') && 'preview: not all was read',
    ...model.absent.map(({ ref, why }) => `${ref.channel}: ${why}`),
  ];

  const draw = (pen: Pen, lane: Box) => {
    const { colours } = pen;
    const box = betweenGutters(lane, inset);
    const { min, max } = range ?? { min: 0, max: 1 };
    const x = timeToX(scene.window, box);
    const y = (value: number) =>
      Math.max(-FARTHEST_PX, Math.min(FARTHEST_PX, box.top + (1 - (value - min) / (max - min)) * box.height));
    const projectionOf = ({ scale }: Plotted, pixel = 1): Projection => ({
      x,
      y: (stored) => y(applyScale(scale, stored)),
      pixel,
      width: box.width,
    });
    for (const { time } of timeTicks(scene.window, box.width, scene.axis))
      pen.fill(colours.grid, Math.round(x(time) - 0.5), box.top, 1, box.height);
    for (const [i, value] of ticks?.values.entries() ?? []) {
      pen.fill(colours.grid, box.left - 3, Math.round(y(value) - 0.5), box.width + 3, 1);
      pen.write(ticks!.labels[i]!, box.left - 6, y(value), { size: 10.5, align: 'right' });
    }
    const line = hairline(pen);
    pen.fill(colours.muted, box.left - line, box.top, line, box.height);
    if (traces.every((trace) => !trace?.first.length)) drawMessage(pen, box, 'No values in this window');

    pen.within(box, () => {
      for (const [i, curve] of plotted.entries()) {
        const trace = traces[i];
        if (trace && states) drawStates(pen, box, trace, curve.channel, projectionOf(curve));
        if (!trace || states) continue;
        const { stroke, fill, columns } = tracePaths(trace, projectionOf(curve, line), () => pen.path(), pen.scale);
        const [colour, alpha] = [seriesColour(colours, i), plotted.length > 1 ? 0.75 : 1];
        pen.strokePath(colour, stroke, { width: line, alpha });
        pen.fillPath(colour, fill, alpha);
        pen.fillBoxes(colour, columns, alpha);
      }
      drawOutside(pen, box, model, traces, projectionOf);
    });
    if (range && !states) drawLimits(pen, box, model, y);
    if (plotted.length > 1) drawTags(pen, box, model, traces, projectionOf);
  };
  return { about, draw };
}

/** On grey paper, only these tell the curves of an overlay apart. */
function drawTags(pen: Pen, box: Box, model: LaneModel, traces: Traces, projectionOf: (curve: Plotted) => Projection) {
  const tags = curveTags(model.names);
  for (const [i, tag] of tags.entries()) {
    const [trace, { x, y }] = [traces[i], projectionOf(model.plotted[i]!)];
    if (!trace?.first.length) continue;
    const cell = Math.floor(((i + 0.5) / tags.length) * trace.first.length);
    const half = pen.textWidth(tag, { bold: true }) / 2;
    pen.write(
      tag,
      Math.max(box.left + half, Math.min(box.left + box.width - half, x(trace.first[cell]!))),
      Math.max(box.top + TAG_PX, Math.min(box.top + box.height - TAG_PX, y(trace.max[cell]!) - TAG_PX)),
      { bold: true, align: 'center', colour: seriesColour(pen.colours, i), halo: true },
    );
  }
}
