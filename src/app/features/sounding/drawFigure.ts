import { sumOf } from '../../../model/collections';
import type { Range } from '../../../model/soundingScales';
import { multiplesWithin } from '../../../model/steps';
import { plainCount, plainNumber } from '../../../model/wording';
import type { Figure, Key, Look, Panel, Series, Shape } from './figure';
import { type Pen, SIDES_PX, type Size } from './pen';

const TITLE_PX = 19;
const AXIS_PX = 20;
const RADIUS_PX = 3;
const MIN_TICK_PX = { across: 46, up: 15 };

interface Box extends Size {
  left: number;
  top: number;
}

type Scale = (value: number) => number;

const CORNERS: Record<Exclude<Shape, 'circle'>, number[][]> = {
  square: [
    [-0.9, -0.9],
    [0.9, -0.9],
    [0.9, 0.9],
    [-0.9, 0.9],
  ],
  triangle: [
    [0, -1.2],
    [1.15, 0.9],
    [-1.15, 0.9],
  ],
  diamond: [
    [0, -1.25],
    [1.1, 0],
    [0, 1.25],
    [-1.1, 0],
  ],
};

const tickText = (value: number) =>
  (value >= 1000 && value < 1e7
    ? plainCount(value)
    : value >= 1e7
      ? value.toExponential(0)
      : plainNumber(value)
  ).replace(/^-/, '−');

export function periodScale({ decades: { low, high } }: Figure, width: number): Scale {
  return (period) =>
    SIDES_PX.left + ((width - SIDES_PX.left - SIDES_PX.right) * (Math.log10(period) - low)) / (high - low);
}

function decadesIn({ low, high }: Range, lengthPx: number, minPx: number): number[] {
  return multiplesWithin(low, high, Math.ceil(((high - low) * minPx) / Math.max(1, lengthPx))).map(
    (power) => 10 ** power,
  );
}

/** The powers of ten and, where there is room, three times each. */
function levelsIn(range: Range, heightPx: number): number[] {
  const hasRoom = heightPx / (range.high - range.low) > 3 * MIN_TICK_PX.up;
  const threes = hasRoom ? minorsIn(range).filter((value) => value.toExponential(0).startsWith('3')) : [];
  return [...decadesIn(range, heightPx, MIN_TICK_PX.up), ...threes.map((value) => Number(value.toPrecision(1)))];
}

/** 2 to 9 times each power of ten. */
function minorsIn({ low, high }: Range): number[] {
  return multiplesWithin(Math.floor(low), high, 1)
    .flatMap((power) => [2, 3, 4, 5, 6, 7, 8, 9].map((digit) => digit * 10 ** power))
    .filter((value) => value > 10 ** low && value < 10 ** high);
}

function take({ context, colours }: Pen, { colour, line, faint, shape }: Look): string {
  const ink = colours.series[colour % colours.series.length]!;
  Object.assign(context, {
    strokeStyle: ink,
    lineWidth: shape ? 1 : 1.5,
    globalAlpha: faint ? 0.45 : 1,
    lineJoin: 'round',
  });
  context.setLineDash(line === 'dashed' ? [5, 3] : []);
  return ink;
}

function drawShape({ context }: Pen, shape: Shape, x: number, y: number, fill: string, radius = RADIUS_PX): void {
  context.beginPath();
  if (shape === 'circle') context.arc(x, y, radius, 0, 2 * Math.PI);
  else for (const [dx, dy] of CORNERS[shape]) context.lineTo(x + radius * dx!, y + radius * dy!);
  context.closePath();
  context.fillStyle = fill;
  context.fill();
  context.stroke();
}

function drawSeries(pen: Pen, series: Series, box: Box, x: Scale, y: Scale, maxStep = Infinity): void {
  const { context, colours } = pen;
  const { points, line, shape } = series;
  context.save();
  const ink = take(pen, series);
  context.beginPath();
  for (const [i, { period, value }] of (line ? points : []).entries())
    if (Math.abs(value - (points[i - 1]?.value ?? NaN)) < maxStep) context.lineTo(x(period), y(value));
    else context.moveTo(x(period), y(value));
  context.stroke();
  // What leaves the scale stays in sight, at its edge.
  const within = (value: number) => Math.max(box.top, Math.min(box.top + box.height, y(value)));
  for (const { period, value, error, hollow } of shape ? points : []) {
    if (!Number.isFinite(value)) continue;
    const at = Math.round(x(period)) + 0.5;
    if (error > 0) {
      const ends = [value - error, value + error].map(within);
      context.beginPath();
      for (const end of ends) context.lineTo(at, end);
      for (const end of ends) context.rect(at - 2, end, 4, 0);
      context.stroke();
    }
    drawShape(pen, shape!, at, within(value), hollow ? colours.surface : ink, line ? 2 : RADIUS_PX);
  }
  context.restore();
}

/** Each overlaid station is named on its first curve, at a place of its own along it. */
function drawNames(pen: Pen, { series }: Panel, x: Scale, y: Scale): void {
  const named = series.filter(({ name, line }) => name && line === 'solid');
  for (const [i, { name, points, colour }] of named.entries()) {
    const known = points.filter(({ value }) => Number.isFinite(value));
    const point = known[Math.floor((known.length * (i + 0.5)) / named.length)];
    if (point)
      pen.write(name!, x(point.period), y(point.value) - 11, {
        align: 'center',
        bold: true,
        halo: true,
        colour: pen.colours.series[colour],
      });
  }
}

function drawPanel(pen: Pen, panel: Panel, figure: Figure, box: Box, x: Scale): void {
  const { context, colours } = pen;
  const { range, ticks, bands = [], message } = panel;
  const { left, top, width, height } = box;
  pen.write(panel.title, left, top - 8, { colour: colours.text, bold: true });
  if (message) {
    pen.fill(colours.grid, left, top, width, height, 0.6);
    pen.write(message, left + width / 2, top + height / 2, { align: 'center', colour: colours.text });
    return;
  }
  const y: Scale = (value) =>
    top + (height * (range.high - (ticks ? value : Math.log10(Math.max(value, 1e-30))))) / (range.high - range.low);
  for (const period of minorsIn(figure.decades)) pen.fill(colours.grid, x(period), top, 1, height, 0.5);
  for (const value of ticks ? [] : minorsIn(range)) pen.fill(colours.grid, left, y(value), width, 1, 0.5);
  for (const { low, high, colour } of bands)
    pen.fill(colours.series[colour]!, left, y(high), width, y(low) - y(high), 0.1);
  for (const period of decadesIn(figure.decades, width, 1)) pen.fill(colours.muted, x(period), top, 1, height, 0.22);
  const stride = ticks && y(ticks[0]!) - y(ticks[1]!) < MIN_TICK_PX.up ? 2 : 1;
  for (const value of ticks?.filter((_, i) => i % stride === 0) ?? levelsIn(range, height)) {
    pen.fill(colours.muted, left, y(value), width, 1, 0.22);
    pen.write(tickText(value), left - 6, y(value), { align: 'right' });
  }
  for (const { period, dashed } of figure.marks)
    for (let at = 0; at < height; at += dashed ? 7 : height)
      pen.fill(
        dashed ? colours.text : colours.good,
        x(period),
        top + at,
        1,
        dashed ? Math.min(4, height - at) : height,
      );
  pen.frame(left, top, width, height);
  for (const { high, colour, label } of bands)
    pen.write(label, left + 5, Math.max(top + 8, y(high) - 7), { colour: colours.series[colour] });
  context.save();
  context.beginPath();
  context.rect(left, top - RADIUS_PX - 1, width, height + 2 * RADIUS_PX + 2);
  context.clip();
  for (const series of panel.series) drawSeries(pen, series, box, x, y, panel.maxStep);
  drawNames(pen, panel, x, y);
  context.restore();
}

function drawKeys(pen: Pen, keys: readonly Key[], right: number, y: number): void {
  const { context, colours } = pen;
  let x = right;
  for (const key of keys.toReversed()) {
    x -= pen.write(key.label, x, y, { align: 'right', colour: colours.text }) + 4;
    context.save();
    const ink = take(pen, key);
    if (key.shape) drawShape(pen, key.shape, x - 4, y, key.hollow ? colours.surface : ink);
    else context.stroke(new Path2D(`M${x} ${y}h-13`));
    context.restore();
    x -= key.shape ? 18 : 23;
  }
}

export function drawFigure(pen: Pen, figure: Figure, size: Size): void {
  const { panels, marks, keys, decades } = figure;
  const { left, right } = SIDES_PX;
  const width = size.width - left - right;
  const x = periodScale(figure, size.width);
  const room = size.height - AXIS_PX - panels.length * TITLE_PX;
  let [top, marked] = [0, false];
  for (const panel of panels) {
    const height = Math.floor((room * panel.weight) / sumOf(panels, ({ weight }) => weight));
    top += TITLE_PX;
    drawPanel(pen, panel, figure, { left, top, width, height }, x);
    for (const [i, { period, label, dashed }] of (marked || panel.message ? [] : marks).entries()) {
      const toLeft = x(period) > left + width / 4;
      const colour = dashed ? pen.colours.text : pen.colours.good;
      pen.write(label, x(period) + (toLeft ? -5 : 5), top + 10 + 14 * i, {
        align: toLeft ? 'right' : 'left',
        colour,
        bold: true,
        halo: true,
      });
    }
    marked ||= !panel.message;
    top += height;
  }
  drawKeys(pen, keys, left + width, TITLE_PX - 8);
  pen.write('Period', 6, top + 11, { colour: pen.colours.text, bold: true });
  for (const period of decadesIn(decades, width, MIN_TICK_PX.across))
    if (x(period) > left + 14)
      pen.write(`${tickText(period)} s`, Math.min(x(period), size.width - 24), top + 11, { align: 'center' });
}
