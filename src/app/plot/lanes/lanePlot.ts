import uPlot from 'uplot';
import { applyScale } from '../../../model/channel';
import type { Severity } from '../../../model/finding';
import type { Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { curveTags } from '../../../export/plots/lanes/curveNames';
import { drawLimits } from '../../../export/plots/lanes/drawLimits';
import { drawStates } from '../../../export/plots/lanes/drawStates';
import type { LaneModel, Plotted, Range } from './laneModel';
import { drawOutside } from '../../../export/plots/lanes/outside';
import { CanvasPen } from '../../../export/drawing/canvasPen';
import { seriesColour } from '../../../export/drawing/palette';
import { FARTHEST_PX, GUTTER_PX, PADDING_PX } from '../../../export/plots/plot';
import { palette } from '../../widgets/palette';
import { type Projection, type TracePaths, tracePaths, unreadBand } from '../../../export/plots/lanes/tracePaths';
import type { ValueTicks } from '../../../export/drawing/valueTicks';

/** A stretch that a finding is about. */
interface Flag {
  span: Span;
  severity: Severity;
}

export interface Picture {
  model: LaneModel;
  traces: (Trace | undefined)[];
  window: Span;
  range: Range;
  valueTicks: ValueTicks;
  timeTicks: number[];
  flags: Flag[];
}

/** uPlot needs two points to draw a series at all. */
const ENDS = [0, 1];

/**
 * One lane in uPlot. Both scales run from 0 to 1 and the paths are ours, because uPlot's own want one rising x for all
 * series, bridge NaN, and lose microseconds.
 */
export class LanePlot {
  readonly #plot: uPlot;
  #picture: Picture;
  #look = '';
  readonly #tracePaths: (TracePaths<Path2D> | null)[] = [];

  constructor(element: HTMLElement, size: { width: number; height: number }, picture: Picture) {
    this.#picture = picture;
    const unit: uPlot.Scale = { time: false, auto: false, range: [0, 1] };
    const grid = { stroke: () => palette().grid, width: 1 };
    const series = picture.model.plotted.map((_, i): uPlot.Series => {
      const colour = () => palette().series[i % palette().series.length]!;
      const alpha = picture.model.plotted.length > 1 ? 0.75 : 1;
      return {
        stroke: colour,
        fill: colour,
        width: 1,
        pxAlign: 0,
        alpha,
        points: { show: false },
        paths: () => this.#paths(i),
      };
    });
    const options: uPlot.Options = {
      ...size,
      padding: [
        picture.model.states ? 0 : PADDING_PX.top,
        GUTTER_PX.right,
        picture.model.states ? 3 : PADDING_PX.bottom,
        0,
      ],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: unit, y: unit },
      series: [{}, ...series],
      axes: [
        {
          size: 0,
          space: 1,
          ticks: { show: false },
          grid,
          splits: () => this.#timeSplits(),
          values: (_, splits) => splits.map(() => ''),
        },
        {
          size: GUTTER_PX.left,
          space: 1,
          gap: 2,
          font: `10.5px ${palette().font}`,
          stroke: () => palette().muted,
          ticks: { ...grid, size: 3 },
          grid,
          splits: () => this.#picture.valueTicks.values.map((value) => this.#share(value)),
          values: () => this.#picture.valueTicks.labels,
        },
      ],
      hooks: {
        drawAxes: [() => this.#clipped(() => this.#drawBehind())],
        drawSeries: [(_, series) => this.#fillColumns(series - 1)],
        draw: [() => this.#clipped(() => this.#drawOutside()), () => this.#clipped(() => this.#drawOver())],
      },
    };
    this.#plot = new uPlot(options, [ENDS, ...series.map(() => ENDS)], element);
  }

  show(picture: Picture, size: { width: number; height: number }): void {
    const { model, traces, window, range, flags } = picture;
    // Lanes render whenever any of them has news, and drawing is what costs.
    const scales = model.plotted.map(({ scale, deployed, limits }) => [scale, deployed, limits]);
    const look = JSON.stringify([size, window, range, flags, scales, model.names, uPlot.pxRatio]);
    if (look === this.#look && traces.every((trace, i) => trace === this.#picture.traces[i])) return;
    this.#look = look;
    this.#picture = picture;
    const plot = this.#plot;
    plot.batch(() => {
      if (size.width !== plot.width || size.height !== plot.height) plot.setSize(size);
      plot.setData(plot.data, false);
      plot.redraw(true, true);
    });
  }

  destroy(): void {
    this.#plot.destroy();
  }

  /** It counts in the canvas's own pixels. */
  get #pen(): CanvasPen {
    return new CanvasPen(this.#plot.ctx, palette());
  }

  #timeSplits(): number[] {
    const { window, timeTicks } = this.#picture;
    return timeTicks.map((time) => (time - window.start) / (window.end - window.start));
  }

  #share(value: number): number {
    const { min, max } = this.#picture.range;
    return (value - min) / (max - min);
  }

  #projection({ scale }: Plotted): Projection {
    const { left, top, width, height } = this.#plot.bbox;
    const { start, end } = this.#picture.window;
    const near = (px: number) => Math.max(-FARTHEST_PX, Math.min(FARTHEST_PX, px));
    return {
      x: (time) => left + ((time - start) / (end - start)) * width,
      y: (stored) => near(top + (1 - this.#share(applyScale(scale, stored))) * height),
      pixel: uPlot.pxRatio,
      width,
    };
  }

  #paths(index: number): uPlot.Series.Paths | null {
    const { model, traces } = this.#picture;
    const [plotted, trace] = [model.plotted[index], traces[index]];
    const paths =
      plotted && trace && !model.states ? tracePaths(trace, this.#projection(plotted), () => new Path2D()) : null;
    return (this.#tracePaths[index] = paths);
  }

  #fillColumns(index: number): void {
    const { bbox, series } = this.#plot;
    const [pen, paths] = [this.#pen, this.#tracePaths[index]];
    if (!paths) return;
    pen.within({ ...bbox, top: bbox.top - 1, height: bbox.height + 2 }, () =>
      pen.fillBoxes(seriesColour(pen.colours, index), paths.columns, series[index + 1]!.alpha),
    );
  }

  #clipped(draw: () => void): void {
    const { ctx, bbox } = this.#plot;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, 0, bbox.width, ctx.canvas.height);
    ctx.clip();
    draw();
    ctx.restore();
  }

  #drawBehind(): void {
    const { ctx, bbox } = this.#plot;
    const { model, traces, flags } = this.#picture;
    const colours = palette();
    for (const [i, plotted] of model.plotted.entries()) {
      const [trace, projection] = [traces[i], this.#projection(plotted)];
      const { x, y, pixel } = projection;
      for (const { span, severity } of i === 0 ? flags : []) {
        const left = Math.max(bbox.left, Math.floor(x(span.start)));
        ctx.fillStyle = colours[severity];
        ctx.fillRect(
          left,
          ctx.canvas.height - 3 * pixel,
          Math.max(2 * pixel, Math.min(bbox.width, x(span.end) - left)),
          3 * pixel,
        );
      }
      if (!trace) continue;
      if (model.states) drawStates(this.#pen, bbox, trace, plotted.channel, projection);
      else if (trace.quality === 'preview') {
        const band = new Path2D();
        unreadBand(trace, projection, band);
        this.#pen.fillPath(seriesColour(colours, i), band, 0.22);
      }
      // A filter moves the values away from the converter's ends.
      const rails = plotted.filter ? undefined : plotted.channel.rails;
      ctx.fillStyle = colours.error;
      for (const level of rails ? [y(rails.low), y(rails.high)] : [])
        for (
          let at = bbox.left;
          at < bbox.left + bbox.width && level >= bbox.top && level <= bbox.top + bbox.height;
          at += 8 * pixel
        )
          ctx.fillRect(at, Math.round(level), 4 * pixel, pixel);
    }
  }

  #drawOutside(): void {
    const { model, traces } = this.#picture;
    drawOutside(this.#pen, this.#plot.bbox, model, traces, (plotted) => this.#projection(plotted));
    const { bbox } = this.#plot;
    const y = (value: number) => bbox.top + (1 - this.#share(value)) * bbox.height;
    if (!model.states) drawLimits(this.#pen, bbox, model, y, uPlot.pxRatio);
  }

  /** Overlaid traces carry their names or numbers, so that colour is not all that tells them apart. */
  #drawOver(): void {
    const { ctx } = this.#plot;
    const { model, traces } = this.#picture;
    const colours = palette();
    const tags = curveTags(model.names);
    for (const [i, plotted] of model.plotted.length > 1 ? model.plotted.entries() : []) {
      const trace = traces[i];
      if (!trace?.first.length) continue;
      const { x, y, pixel } = this.#projection(plotted);
      const cell = Math.floor(((i + 0.5) / model.plotted.length) * trace.first.length);
      const at = [
        x(trace.first[cell]!),
        Math.max(8 * pixel, Math.min(ctx.canvas.height - 8 * pixel, y(trace.max[cell]!) - 7 * pixel)),
      ] as const;
      ctx.font = `600 ${11 * pixel}px ${colours.font}`;
      ctx.textAlign = 'center';
      ctx.textBaseline = 'middle';
      ctx.lineWidth = 4 * pixel;
      ctx.lineJoin = 'round';
      ctx.strokeStyle = colours.surface;
      ctx.strokeText(tags[i]!, ...at);
      ctx.fillStyle = colours.series[i % colours.series.length]!;
      ctx.fillText(tags[i]!, ...at);
    }
  }
}
