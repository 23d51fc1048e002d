import { cornersWithin, HIGH_NOISE_MODEL, LOW_NOISE_MODEL } from '../../../model/noiseModels';
import { plainNumber } from '../../../model/wording';
import { type Band, logTicks, shareOf } from '../../../export/drawing/frequencyAxis';
import type { Palette } from '../../widgets/palette';
import { multiplesWithin } from '../../../model/steps';
import type { Box, Context, Size } from './plot';

const MARGIN_PX = { left: 38, top: 5, bottom: 20 };
const DECIBEL_STEPS = [5, 10, 20, 50, 100, 200];
const KEY_PX = 7;

export type Point = readonly [x: number, y: number];

export function boxOf({ width, height }: Size, rightPx: number): Box {
  const { left, top, bottom } = MARGIN_PX;
  return { left, top, width: Math.max(1, width - left - rightPx), height: Math.max(1, height - top - bottom) };
}

/** While a picture is drawn, this is the picture's theme. */
export function isDark(): boolean {
  return document.documentElement.dataset.theme === 'dark';
}

export function signed(value: number, digits = 0): string {
  return value.toFixed(digits).replace('-', '−');
}

export function periodText(seconds: number): string {
  return `${plainNumber(seconds, 3)} s${seconds < 1 ? ` (${plainNumber(1 / seconds, 3)} Hz)` : ''}`;
}

interface Lettering {
  align?: CanvasTextAlign;
  colour?: string;
  bold?: boolean;
  room?: number;
}

/** With a halo, so that it can stand on a plot. `y` is the middle of the line. */
export function write(context: Context, colours: Palette, text: string, [x, y]: Point, how: Lettering = {}): void {
  const { align = 'left', colour = colours.muted, bold, room } = how;
  context.save();
  context.font = `${bold ? 600 : 400} 10.5px ${colours.font}`;
  Object.assign(context, { textAlign: align, textBaseline: 'middle', lineWidth: 3, lineJoin: 'round' });
  Object.assign(context, { strokeStyle: colours.surface, fillStyle: colour });
  context.strokeText(text, x, y, room);
  context.fillText(text, x, y, room);
  context.restore();
}

/** A point that is not a number lifts the pen. */
export function stroke(context: Context, points: readonly Point[], colour: string, width: number, dash: number[] = []) {
  context.save();
  context.beginPath();
  for (const [i, point] of points.entries())
    if (Number.isNaN(points[i - 1]?.[1] ?? NaN)) context.moveTo(...point);
    else context.lineTo(...point);
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: 'round' });
  context.setLineDash(dash);
  context.stroke();
  context.restore();
}

export function drawFrame(context: Context, { left, top, width, height }: Box, colours: Palette): void {
  context.fillStyle = colours.muted;
  context.fillRect(left, top + height, width, 1);
}

export function drawRing(context: Context, { x, y }: { x: number; y: number }, colours: Palette): void {
  for (const [colour, width] of [[colours.surface, 4] as const, [colours.text, 1.5] as const]) {
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.beginPath();
    context.arc(x, y, 4.5, 0, 2 * Math.PI);
    context.stroke();
  }
}

/** An upright bar of colours to the right of a plot, with labels from its foot to its head. */
export function drawKey(
  context: Context,
  box: Box,
  colours: Palette,
  stops: readonly string[],
  labels: string[],
): void {
  const left = box.left + box.width + 6;
  const gradient = context.createLinearGradient(0, box.top + box.height, 0, box.top);
  for (const [i, stop] of stops.entries()) gradient.addColorStop(i / (stops.length - 1), stop);
  context.fillStyle = gradient;
  context.fillRect(left, box.top, KEY_PX, box.height);
  for (const [i, label] of labels.entries())
    write(context, colours, label, [left + KEY_PX + 3, box.top + 4 + (1 - i / (labels.length - 1)) * (box.height - 8)]);
}

/** Periods along, and decibels up. */
export class LevelAxes {
  constructor(
    readonly box: Box,
    readonly periods: Band,
    readonly decibels: Band,
  ) {}

  x(period: number): number {
    return this.box.left + shareOf(this.periods, period) * this.box.width;
  }

  y(level: number): number {
    const { low, high } = this.decibels;
    return this.box.top + ((high - level) / (high - low)) * this.box.height;
  }

  curve(periods: ArrayLike<number>, levels: ArrayLike<number>): Point[] {
    return Array.from(periods, (period, i) => [this.x(period), this.y(levels[i]!)]);
  }

  drawGrid(context: Context, colours: Palette): void {
    const { left, top, width, height } = this.box;
    const { low, high } = this.decibels;
    context.fillStyle = colours.grid;
    for (const { value, label } of logTicks(this.periods, width, 32)) {
      context.globalAlpha = label ? 1 : 0.4;
      context.fillRect(Math.round(this.x(value)), top, 1, height);
      context.globalAlpha = 1;
      if (label) write(context, colours, `${label} s`, [this.x(value), top + height + 11], { align: 'center' });
    }
    const step = DECIBEL_STEPS.find((one) => (one * height) / (high - low) >= 18) ?? high - low;
    for (const level of multiplesWithin(low, high, step)) {
      context.fillRect(left - 3, Math.round(this.y(level)), width + 3, 1);
      write(context, colours, signed(level), [left - 6, this.y(level)], { align: 'right' });
    }
    drawFrame(context, this.box, colours);
  }

  /** Peterson's two models, with the range between them shaded. */
  drawModels(context: Context, colours: Palette): void {
    const [quiet = [], noisy = []] = [LOW_NOISE_MODEL, HIGH_NOISE_MODEL].map((model) =>
      cornersWithin(model, this.periods).map(({ period, level }): Point => [this.x(period), this.y(level)]),
    );
    context.save();
    context.beginPath();
    for (const point of [...quiet, ...noisy.toReversed()]) context.lineTo(...point);
    Object.assign(context, { fillStyle: colours.muted, globalAlpha: 0.09 });
    context.fill();
    context.restore();
    for (const [points, name, shift] of [[quiet, 'NLNM', 9] as const, [noisy, 'NHNM', -8] as const]) {
      stroke(context, points, colours.muted, 1, [4, 3]);
      if (points[0]) write(context, colours, name, [points[0][0] + 3, points[0][1] + shift]);
    }
  }
}
