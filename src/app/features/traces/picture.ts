import { type ChannelRef, applyScale, type Scale } from '../../../model/channel';
import { mapConcurrently, sumOf } from '../../../model/collections';
import { plainLength, plainMoment, type Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { listed } from '../../../model/wording';
import { ask } from '../../core/engine/client';
import type { Drawing } from '../../core/routing/views';
import { filterInForce } from '../../core/view/filterInForce';
import { refKey, useLibrary } from '../../core/library/store';
import { curveTags } from '../../plot/lanes/curveNames';
import { drawStates } from '../../plot/lanes/drawStates';
import { laneFeeds } from '../../plot/lanes/feeds';
import { type LaneModel, laneModel, laneRanges, type Range } from '../../plot/lanes/laneModel';
import { GUTTER_PX, PADDING_PX } from '../../plot/lanes/lanePlot';
import { drawOutside } from '../../plot/lanes/outside';
import { CHARACTER_PX, timeTicks } from '../../../export/drawing/timeTicks';
import { fillColumns, type Projection, tracePaths } from '../../plot/lanes/tracePaths';
import { laneDrawingOf } from '../../plot/pictures/laneDrawings';
import { valueTicks } from '../../../export/drawing/valueTicks';
import { currentFrame, type Frame } from '../../core/view/frame';
import { stationName } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { drawHeader, laneHeader } from './laneHeader';
import { printScale, Sheet, textWidth, TITLE_PX } from '../../plot/pictures/sheet';

const HEADER_PX = 19;
const AXIS_PX = 42;
/** Thinner than on screen, which print can afford. */
const LINE_PX = 2 / 3;
/** From the middle of a curve's name to what it stands clear of. */
const TAG_PX = 7;
/** Canvases misdraw coordinates far outside them. */
const FARTHEST_PX = 1e5;

interface Scene {
  sheet: Sheet;
  window: Span;
  plotWidth: number;
  tickTimes: number[];
  traceOf: (ref: ChannelRef) => Trace | undefined;
}

function xOf({ window, plotWidth }: Scene, time: number): number {
  return GUTTER_PX.left + ((time - window.start) / (window.end - window.start)) * plotWidth;
}

/** Where a lane's plot lies below its header, and the ticks of its values. */
function plotOf(model: LaneModel, range: Range | undefined, laneHeight: number) {
  const padding = model.states ? { top: 0, bottom: 3 } : PADDING_PX;
  const height = laneHeight - HEADER_PX - padding.top - padding.bottom;
  const ticks =
    range && !model.states && !model.lane.spectrogram ? valueTicks(range.min, range.max, height) : undefined;
  return { inset: padding.top, height, range: range ?? { min: 0, max: 1 }, ticks };
}

function drawPlot(scene: Scene, model: LaneModel, plot: ReturnType<typeof plotOf>, headerBottom: number): void {
  const { sheet, plotWidth } = scene;
  const { context, colours, scale } = sheet;
  const { range, ticks, height } = plot;
  const top = headerBottom + plot.inset;
  const box = { left: GUTTER_PX.left, top, width: plotWidth, height };
  const yOf = (value: number) =>
    Math.max(-FARTHEST_PX, Math.min(FARTHEST_PX, top + (1 - (value - range.min) / (range.max - range.min)) * height));
  for (const time of scene.tickTimes) sheet.fill(colours.grid, xOf(scene, time) - 0.5, top, 1, box.height);
  for (const [i, value] of ticks?.values.entries() ?? []) {
    sheet.fill(colours.grid, box.left - 3, yOf(value) - 0.5, plotWidth + 3, 1);
    sheet.write(ticks!.labels[i]!, box.left - 6, yOf(value), { size: 10.5, align: 'right' });
  }
  sheet.fill(colours.muted, box.left - LINE_PX, top, LINE_PX, box.height);

  const projectionOf = (unit: Scale, by: number, pixel: number): Projection => ({
    x: (time) => by * xOf(scene, time),
    y: (stored) => by * yOf(applyScale(unit, stored)),
    pixel,
    width: by * plotWidth,
  });
  for (const [i, { ref, channel, scale: unit }] of model.plotted.entries()) {
    const trace = scene.traceOf(ref);
    if (!trace) continue;
    sheet.within(box, () => {
      if (model.states) return drawStates(context, box, trace, channel, projectionOf(unit, 1, 1));
      // Columns fall on the picture's own pixels.
      context.resetTransform();
      const { stroke, fill, columns } = tracePaths(trace, projectionOf(unit, scale, scale * LINE_PX));
      context.fillStyle = context.strokeStyle = colours.series[i % colours.series.length]!;
      context.globalAlpha = model.plotted.length > 1 ? 0.75 : 1;
      context.lineWidth = scale * LINE_PX;
      context.lineJoin = 'round';
      context.stroke(stroke);
      context.fill(fill);
      fillColumns(context, columns);
    });
  }

  const traces = model.plotted.map(({ ref }) => scene.traceOf(ref));
  sheet.within(box, () => drawOutside(context, box, model, traces, (one) => projectionOf(one.scale, 1, 1), colours));

  // On grey paper, only these tell the curves of an overlay apart.
  const tags = model.plotted.length > 1 ? curveTags(model.names) : [];
  for (const [i, tag] of tags.entries()) {
    const { ref, scale: unit } = model.plotted[i]!;
    const trace = scene.traceOf(ref);
    if (!trace?.first.length) continue;
    const cell = Math.floor(((i + 0.5) / tags.length) * trace.first.length);
    const y = Math.max(top + TAG_PX, Math.min(top + height - TAG_PX, yOf(applyScale(unit, trace.max[cell]!)) - TAG_PX));
    const colour = colours.series[i % colours.series.length];
    const half = textWidth(tag, { bold: true }) / 2;
    const x = Math.max(box.left + half, Math.min(box.left + plotWidth - half, xOf(scene, trace.first[cell]!)));
    sheet.write(tag, x, y, { bold: true, align: 'center', colour, halo: true });
  }
}

/** The lanes that are in view, with their heights. */
function seenLanes(area: Element, frame: Frame) {
  const { lanes, units } = useView.getState();
  const room = area.getBoundingClientRect();
  return lanes.flatMap((lane) => {
    const seen = area.querySelector(`[data-lane-slot="${lane.key}"]`)?.getBoundingClientRect();
    const model = laneModel(lane, frame, units, useLibrary.getState().recordings);
    const inView = seen && seen.bottom > room.top + HEADER_PX && seen.top < room.bottom - AXIS_PX - HEADER_PX;
    return inView && model.plotted.length > 0 ? { model, height: seen.height } : [];
  });
}

/** Asks for columns as fine as the picture's. A filtered trace is taken as it is drawn, since filtering takes long. */
async function fineTraces(refs: readonly ChannelRef[], { clock }: Frame, window: Span, columns: number) {
  const traces = await mapConcurrently(refs, async (ref) => {
    const request = { ...ref, window, columns, clock, refine: true };
    const fine = filterInForce(ref)
      ? undefined
      : ask((coordinator) => coordinator.trace(request, `picture ${refKey(ref)}`));
    return [refKey(ref), (await fine?.catch(() => undefined)) ?? laneFeeds.traceOf(ref)] as const;
  });
  const byKey = new Map(traces);
  return (ref: ChannelRef) => byKey.get(refKey(ref));
}

export async function tracesPicture(): Promise<Drawing> {
  const frame = currentFrame();
  const { window, axis, clock, recordings } = frame;
  const area = document.querySelector('.lanes');
  const lanes = area ? seenLanes(area, frame) : [];
  if (!area || !window || lanes.length === 0) return () => false;
  const width = area.clientWidth;
  const plotWidth = width - GUTTER_PX.left - GUTTER_PX.right;
  const models = lanes.map(({ model }) => model);
  const refs = models.flatMap(({ plotted }) => plotted.map(({ ref }) => ref));
  const traceOf = await fineTraces(refs, frame, window, Math.round(plotWidth * printScale(width)));
  const ranges = laneRanges(models, traceOf, { ...useView.getState(), window });
  const ticks = timeTicks(window, plotWidth, axis);
  const title = titleOf(recordings);
  const moment = (time: number) =>
    plainMoment(time, axis).replace(window.end - window.start >= 1e7 ? /\.\d+$/ : /$^/, '');
  const subtitle = `${moment(window.start)} to ${moment(window.end)} (${plainLength(window.end - window.start, axis)})`;
  const axisName = axis === 'frames' ? 'Frame' : clock === 'utc' ? 'Time (UTC)' : "Time on the instrument's clock";

  const laidOut = lanes.map(({ model, height }) => {
    const plot = plotOf(model, ranges.get(model.lane.key), height);
    const unfinished = model.plotted.some(({ ref }) => ['preview', 'partial'].includes(traceOf(ref)?.quality ?? ''));
    // A spectrogram that has cells brings its own header.
    const remarks = model.lane.spectrogram
      ? ['no spectrogram']
      : [plot.ticks?.offset && `axis ${plot.ticks.offset}`, unfinished && 'preview: not all was read'];
    const header = laneHeader(model, axis, width, remarks);
    return { model, plot, header, height: height + header.extraHeight };
  });
  const bottom = TITLE_PX + sumOf(laidOut, ({ height }) => height);

  return (canvas) => {
    const sheet = new Sheet(canvas, width, bottom + AXIS_PX, title, subtitle);
    const scene = { sheet, window, plotWidth, traceOf, tickTimes: ticks.map(({ time }) => time) };
    const other = document.createElement('canvas');
    let top = TITLE_PX;
    for (const { model, plot, header, height } of laidOut) {
      const drawOwn = laneDrawingOf(model.lane.key);
      if (drawOwn) {
        drawOwn(other, sheet.scale);
        sheet.context.drawImage(other, 0, top, other.width / sheet.scale, other.height / sheet.scale);
      } else {
        drawHeader(sheet, header, top, width);
        if (!model.lane.spectrogram) drawPlot(scene, model, plot, top + header.height);
      }
      top += height;
    }
    const { colours } = sheet;
    sheet.fill(colours.muted, GUTTER_PX.left, bottom, plotWidth, LINE_PX);
    for (const { time, label } of ticks) {
      const x = xOf(scene, time);
      sheet.fill(colours.muted, x - LINE_PX / 2, bottom, LINE_PX, 4);
      if (x + (label.length * CHARACTER_PX) / 2 <= width) sheet.write(label, x, bottom + 13, { align: 'center' });
    }
    sheet.write(axisName, GUTTER_PX.left + plotWidth / 2, bottom + 30, { align: 'center', colour: colours.text });
    return true;
  };
}

function titleOf(recordings: Frame['recordings']): string {
  const [only] = recordings.length === 1 ? recordings : [];
  if (!only) return listed(recordings.map(({ id, name }) => stationName(id) ?? name));
  const { name, site, formatTitle } = only;
  return `${site.station && site.station !== name ? `${site.station}, ` : ''}${name} (${formatTitle})`;
}
