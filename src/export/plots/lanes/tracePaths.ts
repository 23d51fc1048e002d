import type { Trace } from '../../../model/trace';
import type { Path } from '../../drawing/pen';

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

export interface TracePaths<Own extends Path> {
  stroke: Own;
  fill: Own;
  /** Left, top, width and height of each. */
  columns: Float32Array;
}

/**
 * Columns are filled from their minimum to their maximum; a line joins what has no gap between. The loop makes no
 * objects, since following runs it for every lane several times a second. Columns fall on the picture's own
 * pixels, of which `scale` go to one of the projection's.
 */
export function tracePaths<Own extends Path>(
  trace: Trace,
  { x, y, pixel, width }: Projection,
  newPath: () => Own,
  scale = 1,
): TracePaths<Own> {
  const { first, last, min, max, breaks } = trace;
  const [stroke, fill] = [newPath(), newPath()];
  const isEnvelope = trace.detail === 'envelope';
  const columns = new Float32Array(isEnvelope ? 4 * first.length : 0);
  const spaced = first.length > 1 && (x(first.at(-1)!) - x(first[0]!)) / first.length > DOT_SPACING_PX * pixel;
  const dotted = !isEnvelope && (spaced || first.length * DOT_SPACING_PX * 4 * pixel < width);
  const before = { x: 0.5, top: 0.5, bottom: 0.5, isOnLine: false };
  let filled = 0;
  for (let i = 0; i < first.length; i++) {
    const left = x(first[i]!);
    const right = x(last[i]!);
    const high = y(max[i]!);
    const low = y(min[i]!);
    const top = Math.min(high, low);
    const bottom = Math.max(high, low);
    const centre = (left + right) / 2;
    const middle = (top + bottom) / 2;
    const touches = isEnvelope && centre - before.x <= 1.5 * pixel && top <= before.bottom && bottom >= before.top;
    const needsLine = breaks[i] === 0 && !touches;
    if (needsLine && !before.isOnLine) stroke.moveTo(before.x, (before.top + before.bottom) / 2);
    if (needsLine) stroke.lineTo(centre, middle);
    before.x = centre;
    before.top = top;
    before.bottom = bottom;
    before.isOnLine = needsLine;

    const goesOn = i + 1 < first.length && breaks[i + 1] === 0;
    if (first[i] === last[i] && (dotted || (breaks[i] === 1 && !goesOn))) {
      const radius = (dotted ? 2 : 1.25) * pixel;
      fill.moveTo(left + radius, middle);
      fill.arc(left, middle, radius, 0, 2 * Math.PI);
    } else if (isEnvelope) {
      // Whole pixels, so that a spike of one sample is as dark as the rest.
      const nextLeft = goesOn ? x(first[i + 1]!) : Infinity;
      const next = nextLeft - right < 2 * pixel ? Math.floor(nextLeft * scale) : Math.ceil(right * scale);
      columns[filled++] = Math.floor(left * scale) / scale;
      columns[filled++] = top - pixel / 2;
      columns[filled++] = Math.max(Math.ceil(pixel * scale), next - Math.floor(left * scale)) / scale;
      columns[filled++] = bottom - top + pixel;
    }
  }
  return { stroke, fill, columns: columns.subarray(0, filled) };
}

/** In a preview, a pale band leads from each spot that was read to the next. It stands for what is not known yet. */
export function unreadBand({ first, last, min, max, breaks }: Trace, { x, y }: Projection, band: Path): void {
  for (let i = 1; i < first.length; i++) {
    if (!breaks[i]) continue;
    band.moveTo(x(last[i - 1]!), y(max[i - 1]!));
    band.lineTo(x(first[i]!), y(max[i]!));
    band.lineTo(x(first[i]!), y(min[i]!));
    band.lineTo(x(last[i - 1]!), y(min[i - 1]!));
  }
}
