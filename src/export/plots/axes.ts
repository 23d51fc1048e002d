import type { Box, Pen } from '../drawing/pen';
import { type ValueTicks, valueTicks } from '../drawing/valueTicks';
import type { Range } from './lanes/laneRanges';
import { hairline } from './lanes/plot';
import { betweenGutters } from './plot';

const INSET_PX = { top: 6, bottom: 32 };
/** Labels side by side need this many times the room of labels one above the other. */
const SIDEWAYS_FACTOR = 2.8;

export interface ValueAxis extends Range {
  label: string;
  /** Round values by default. */
  ticks?: (lengthPx: number) => ValueTicks;
}

/** Draws the grid and labels of a plot of one value against another. Gives its inside, and where values lie in it. */
export function drawAxes(pen: Pen, lane: Box, across: ValueAxis, up: ValueAxis) {
  const { grid, muted, text } = pen.colours;
  const box = betweenGutters(lane, INSET_PX);
  const bottom = box.top + box.height;
  const x = (value: number) => box.left + ((value - across.min) / (across.max - across.min)) * box.width;
  const y = (value: number) => bottom - ((value - up.min) / (up.max - up.min)) * box.height;
  const ticksOf = ({ ticks, min, max }: ValueAxis, length: number) => ticks?.(length) ?? valueTicks(min, max, length);
  const [xTicks, yTicks] = [ticksOf(across, box.width / SIDEWAYS_FACTOR), ticksOf(up, box.height)];
  const nameOf = ({ label }: ValueAxis, { offset }: ValueTicks) => (offset ? `${label}, axis ${offset}` : label);

  for (const [i, value] of xTicks.values.entries()) {
    const label = xTicks.labels[i]!;
    pen.fill(grid, Math.round(x(value) - 0.5), box.top, 1, box.height + 3);
    if (x(value) + pen.textWidth(label) / 2 <= lane.left + lane.width)
      pen.write(label, x(value), bottom + 10, { size: 10.5, align: 'center' });
  }
  for (const [i, value] of yTicks.values.entries()) {
    pen.fill(grid, box.left - 3, Math.round(y(value) - 0.5), box.width + 3, 1);
    pen.write(yTicks.labels[i]!, box.left - 6, y(value), { size: 10.5, align: 'right', room: 38 });
  }
  pen.fill(muted, box.left - hairline(pen), box.top, hairline(pen), box.height);
  pen.fill(muted, box.left, bottom, box.width, hairline(pen));
  const lettering = { align: 'center', colour: text } as const;
  pen.write(nameOf(across, xTicks), box.left + box.width / 2, bottom + 23, { ...lettering, room: box.width });
  pen.write(nameOf(up, yTicks), lane.left + 8, lane.top + lane.height / 2, {
    ...lettering,
    turned: true,
    room: lane.height,
  });
  return { box, x, y };
}
