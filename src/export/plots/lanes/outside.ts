import type { Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import type { Box, Pen } from '../../drawing/pen';
import type { Projection } from './tracePaths';

/** How a lane shows what lies outside the deployed window. */

const SHADE_ALPHA = 0.72;
const MARK_PX = 4;

/** A view that is mostly of handling is scaled to that, unless it holds all of the deployed time. */
export function scalesByDeployed(deployed: Span | undefined, window: Span, extent: Span | undefined): deployed is Span {
  if (!deployed || !extent) return false;
  const [start, end] = [Math.max(deployed.start, extent.start), Math.min(deployed.end, extent.end)];
  const shown = Math.min(end, window.end) - Math.max(start, window.start);
  return shown >= Math.min(end - start, (window.end - window.start) / 2);
}

/** Call it once the traces are drawn. */
export function drawOutside<Curve extends { deployed?: Span }>(
  pen: Pen,
  box: Box,
  { plotted, states }: { plotted: readonly Curve[]; states: boolean },
  traces: readonly (Trace | undefined)[],
  projectionOf: (curve: Curve) => Projection,
): void {
  const windows = plotted.map(({ deployed }) => deployed);
  if (!windows.some(Boolean)) return;
  shadeOutside(pen, box, windows, projectionOf(plotted[0]!).x);
  for (const [i, curve] of states ? [] : plotted.entries())
    if (traces[i] && curve.deployed) markOffScale(pen, box, traces[i], curve.deployed, projectionOf(curve));
}

/** Pales the time outside all of these windows. A lane with a channel that has none is left as it is. */
function shadeOutside(pen: Pen, box: Box, windows: readonly (Span | undefined)[], x: Projection['x']): void {
  if (!windows.every((window) => window !== undefined)) return;
  const right = box.left + box.width;
  const xOf = (time: number) => Math.max(box.left, Math.min(right, x(time)));
  const start = xOf(Math.min(...windows.map((window) => window.start)));
  const end = xOf(Math.max(...windows.map((window) => window.end)));
  pen.fill(pen.colours.grid, box.left, box.top - 1, start - box.left, box.height + 2, SHADE_ALPHA);
  pen.fill(pen.colours.grid, end, box.top - 1, right - end, box.height + 2, SHADE_ALPHA);
}

/** A row of arrowheads along the lane's edge, wherever a trace leaves the scale outside its deployed window. */
function markOffScale(
  pen: Pen,
  box: Box,
  { first, last, min, max }: Trace,
  deployed: Span,
  { x, y, pixel }: Projection,
): void {
  const size = MARK_PX * pixel;
  const edges = [
    { at: box.top, inwards: 1, next: -Infinity },
    { at: box.top + box.height, inwards: -1, next: -Infinity },
  ];
  const marks = pen.path();
  for (let i = 0; i < first.length; i++) {
    if (first[i]! >= deployed.start && last[i]! <= deployed.end) continue;
    const centre = Math.max(box.left + size, x(first[i]!));
    for (const edge of edges) {
      const { at, inwards } = edge;
      const isOff = inwards * (y(min[i]!) - at) < 0 || inwards * (y(max[i]!) - at) < 0;
      if (!isOff || centre < edge.next || x(last[i]!) < box.left) continue;
      marks.moveTo(centre, at);
      marks.lineTo(centre + size, at + inwards * size * 1.25);
      marks.lineTo(centre - size, at + inwards * size * 1.25);
      edge.next = centre + 2.5 * size;
    }
  }
  pen.fillPath(pen.colours.text, marks);
}
