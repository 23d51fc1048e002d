import { KM_PER_DEGREE } from '../../model/earthModel';
import type { Section } from '../../model/section';
import { multiplesWithin, roundStep } from '../../model/steps';
import { lengthOf } from '../../model/time';
import { pathThrough, type Pen } from '../drawing/pen';
import type { SectionLayout } from './figure';
import { FAR_KM, timeAxisTitle } from './wording';

const TICK_SPACE_PX = { time: 56, distance: 36 };
const TICK_PX = 4;

function ticksWithin(from: number, to: number, maxCount: number): { value: number; label: string }[] {
  const step = roundStep((to - from) / Math.max(2, maxCount));
  const digits = Math.max(0, Math.min(6, -Math.floor(Math.log10(step) + 1e-9)));
  return multiplesWithin(from, to, step).map((value) => ({ value, label: value.toFixed(digits).replace('-', '−') }));
}

function drawTimeAxis(pen: Pen, { reduction }: Section, { plot, window, xOf }: SectionLayout): void {
  const bottom = plot.top + plot.height;
  for (const { value, label } of ticksWithin(window.start, window.end, plot.width / TICK_SPACE_PX.time)) {
    const x = Math.round(xOf(value));
    pen.fill(pen.colours.grid, x, plot.top, 1, plot.height);
    pen.fill(pen.colours.muted, x, bottom, 1, TICK_PX);
    pen.write(label, x, bottom + 12, { align: 'center', colour: pen.colours.text });
  }
  pen.write(timeAxisTitle(reduction), plot.left + plot.width / 2, bottom + 27, { align: 'center' });
}

/** Evenly spaced stations each have their own distance beside them. */
function drawDistanceAxis(pen: Pen, { plot, distance, rows, labelPx }: SectionLayout): void {
  const [near] = rows.flatMap(({ trace }) => trace.path ?? []);
  if (!near) return;
  const [unitKm, unit] = near.km < FAR_KM ? [1, 'km'] : [KM_PER_DEGREE, '°'];
  const write = (label: string, y: number, size?: number) =>
    pen.write(label, plot.left - TICK_PX - 3, y, { align: 'right', colour: pen.colours.text, size, room: 32 });
  pen.write(`Distance (${unit})`, 11, plot.top + plot.height / 2, { align: 'center', turned: true });
  if (!distance) {
    for (const { trace, labelY } of rows)
      if (trace.path && labelY !== undefined) write((trace.path.km / unitKm).toFixed(1), labelY, labelPx);
    return;
  }
  const [from = 0, to = 0] = [plot.top, distance.bottom].map((y) => Math.max(0, distance.kmAt(y)) / unitKm);
  for (const { value, label } of ticksWithin(from, to, (distance.bottom - plot.top) / TICK_SPACE_PX.distance)) {
    const y = Math.round(distance.yOf(value * unitKm));
    pen.fill(pen.colours.muted, plot.left - TICK_PX, y, TICK_PX, 1);
    write(label, y);
  }
  if (distance.bottom === plot.top + plot.height) return;
  const y = Math.round(distance.bottom) + 0.5;
  const parting = pathThrough(pen, [
    [plot.left, y],
    [plot.left + plot.width, y],
  ]);
  pen.strokePath(pen.colours.border, parting);
}

export function drawAxes(pen: Pen, section: Section, layout: SectionLayout): void {
  const { left, top, width, height } = layout.plot;
  if (lengthOf(layout.window) > 0) drawTimeAxis(pen, section, layout);
  drawDistanceAxis(pen, layout);
  const frame = pen.path();
  frame.rect(left - 0.5, top - 0.5, Math.round(width) + 1, Math.round(height) + 1);
  pen.strokePath(pen.colours.muted, frame);
}
