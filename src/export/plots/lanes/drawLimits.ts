import { plainNumber } from '../../../model/wording';
import { type Box, pathThrough, type Pen } from '../../drawing/pen';
import type { LaneModel } from './laneModel';

const LABEL = { size: 10, reach: 7, inset: 4 };
const DASH_PX = [6, 3];
/** An overlay's channels may each have their own, and their labels would hide the traces. */
const MAX_LABELLED = 2;

/**
 * A dashed line for each limit of a lane's channels. A limit off the scale is named at that edge, since taking it in would
 * flatten the trace. `y` takes a value in the units shown, and `pixel` is one of the page in the pen's count.
 */
export function drawLimits(pen: Pen, box: Box, model: LaneModel, y: (value: number) => number, pixel = 1): void {
  const [colour, right, bottom] = [pen.colours.error, box.left + box.width, box.top + box.height];
  const reach = LABEL.reach * pixel;
  for (const [side, word] of [
    ['max', 'high'],
    ['min', 'low'],
  ] as const) {
    // A filter moves the values away from their limits.
    const levels = new Set(model.plotted.flatMap(({ limits, filter }) => (filter ? [] : (limits?.[side] ?? []))));
    for (const [i, level] of [...levels].entries()) {
      const at = y(level);
      const off = at < box.top - pixel ? '↑' : at > bottom + pixel ? '↓' : '';
      if (!off) {
        const line = pathThrough(pen, [
          [box.left, at],
          [right, at],
        ]);
        pen.strokePath(colour, line, { width: pixel, dash: DASH_PX.map((length) => length * pixel) });
      }
      if (levels.size > MAX_LABELLED) continue;
      const middle = Math.max(
        box.top + reach / 2,
        Math.min(bottom - reach / 2, at + (side === 'max' ? -reach : reach)),
      );
      // The newest samples are on the right, and both limits may lie beyond one edge.
      const place = 2 * i + Number(off === (side === 'max' ? '↓' : '↑'));
      const left = box.left + (LABEL.inset + 90 * place) * pixel;
      const lettering = { size: LABEL.size * pixel, colour, halo: true };
      pen.write(`${word} ${plainNumber(level, 7)} ${off}`.trim(), left, middle, lettering);
    }
  }
}
