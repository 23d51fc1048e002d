import type { Sounding } from '../../../model/sounding';
import { usableText } from '../../../model/soundingText';
import { lengthOf } from '../../../model/time';
import { timeTicks } from '../../../export/drawing/timeTicks';
import { type Pen, SIDES_PX } from './pen';

export const STRIP_PX = 54;
const BARS = { top: 19, height: 18 };

export function timeScale({ span }: Sounding, width: number): (time: number) => number {
  return (time) => SIDES_PX.left + ((width - SIDES_PX.left - SIDES_PX.right) * (time - span.start)) / lengthOf(span);
}

/** A bar for each part of the time, as high as it is usable. */
export function drawStrip(pen: Pen, sounding: Sounding, width: number): void {
  const { colours } = pen;
  const { span, cells } = sounding;
  const { top, height } = BARS;
  const x = timeScale(sounding, width);
  const [left, right] = [x(span.start), x(span.end)];
  const titleWidth = pen.write('Usable time', left, top - 8, { colour: colours.text, bold: true });
  pen.write(usableText(sounding), left + titleWidth + 8, top - 8);
  for (const { start, end, usable } of cells) {
    const [from, length] = [x(start) + 1, x(end) - x(start) - 1];
    if (Number.isNaN(usable)) pen.fill(colours.muted, from + length / 2 - 1, top + height / 2 - 1, 2, 2);
    else {
      pen.fill(colours.warning, from, top, length, height, 0.18);
      pen.fill(colours.good, from, top + height * (1 - usable), length, height * usable, 0.8);
    }
  }
  pen.frame(left, top, right - left, height);
  pen.write('UTC', 6, top + height + 10, { colour: colours.text, bold: true });
  for (const { time, label } of timeTicks(span, right - left, 'time')) {
    pen.fill(colours.muted, x(time), top + height, 1, 3);
    const half = 3.2 * label.length;
    if (x(time) < width - half)
      pen.write(label, Math.max(x(time), left - 18 + half), top + height + 10, { align: 'center' });
  }
}
