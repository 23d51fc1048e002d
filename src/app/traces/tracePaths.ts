import type { Trace } from '../../model/trace';

/** From times and stored values to canvas pixels. */
export interface Projection {
  x: (time: number) => number;
  y: (stored: number) => number;
  /** Canvas pixels to one of the page. */
  pixel: number;
  width: number;
}

/** Samples further apart than this get a dot each. */
const DOT_SPACING_PX = 7;

export interface TracePaths {
  stroke: Path2D;
  fill: Path2D;
  /** Filled one by one, which without a graphics card is ten times faster than as one path. */
  columns: [left: number, top: number, width: number, height: number][];
}

/** Columns are filled from their minimum to their maximum; a line joins what has no gap between. */
export function tracePaths(trace: Trace, { x, y, pixel, width }: Projection): TracePaths {
  const { first, last, min, max, breaks } = trace;
  const [stroke, fill] = [new Path2D(), new Path2D()];
  const columns: TracePaths['columns'] = [];
  const spaced = first.length > 1 && (x(first.at(-1)!) - x(first[0]!)) / first.length > DOT_SPACING_PX * pixel;
  const dotted = trace.detail === 'samples' && (spaced || first.length * DOT_SPACING_PX * 4 * pixel < width);
  for (let i = 0; i < first.length; i++) {
    const [left, right] = [x(first[i]!), x(last[i]!)];
    const [top, bottom] = [Math.min(y(max[i]!), y(min[i]!)), Math.max(y(max[i]!), y(min[i]!))];
    const middle = (top + bottom) / 2;
    if (breaks[i]) stroke.moveTo((left + right) / 2, middle);
    else stroke.lineTo((left + right) / 2, middle);

    const alone = breaks[i] && (breaks[i + 1] ?? 1);
    if (first[i] === last[i] && (dotted || alone)) {
      fill.moveTo(left + 2 * pixel, middle);
      fill.arc(left, middle, (dotted ? 2 : 1.25) * pixel, 0, 2 * Math.PI);
    } else if (trace.detail === 'envelope') {
      // Whole pixels, so that a spike of one sample is as dark as the rest.
      const from = Math.floor(left);
      const next =
        breaks[i + 1] === 0 && x(first[i + 1]!) - right < 2 * pixel ? Math.floor(x(first[i + 1]!)) : Math.ceil(right);
      columns.push([from, top - pixel / 2, Math.max(Math.ceil(pixel), next - from), bottom - top + pixel]);
    }
  }
  return { stroke, fill, columns };
}

/** In a preview, a pale band leads from each spot that was read to the next. It stands for what is not known yet. */
export function unreadBand({ first, last, min, max, breaks }: Trace, { x, y }: Projection): Path2D {
  const band = new Path2D();
  for (let i = 1; i < first.length; i++) {
    if (!breaks[i]) continue;
    band.moveTo(x(last[i - 1]!), y(max[i - 1]!));
    band.lineTo(x(first[i]!), y(max[i]!));
    band.lineTo(x(first[i]!), y(min[i]!));
    band.lineTo(x(last[i - 1]!), y(min[i - 1]!));
  }
  return band;
}
