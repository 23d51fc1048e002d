import type { Palette } from '../../widgets/palette';
import { multiplesWithin } from '../../../model/steps';
import { type Box, drawMarks } from './drawMarks';
import { drawModels } from './drawModels';
import type { Figure, Line, Panel } from './figure';
import { frequencyAt, logTicks, shareOf } from '../../../export/drawing/frequencyAxis';

export const MARGIN_PX = { left: 58, right: 14, top: 6, bottom: 36 };
const PANEL_GAP_PX = 10;
const X_LABEL_PX = 52;
const Y_LABEL_PX = 24;
const NAME_PX = 13;

type Context = CanvasRenderingContext2D;

interface Scales {
  x: (frequency: number) => number;
  y: (value: number) => number;
}

/** Canvas fonts lack superscript digits, so the power is set apart. */
function drawPowerOfTen(context: Context, power: number, right: number, y: number, font: string): void {
  const exponent = String(power).replace('-', '−');
  context.font = `9px ${font}`;
  context.fillText(exponent, right, y - 4);
  const { width } = context.measureText(exponent);
  context.font = `11px ${font}`;
  context.fillText('10', right - width, y);
}

function drawValueAxis(context: Context, { label, min, max, ticks }: Panel, box: Box, colours: Palette): void {
  const every = Math.ceil(((max - min) * Y_LABEL_PX) / box.height);
  context.textAlign = 'right';
  for (const tick of ticks ?? multiplesWithin(min, max, every)) {
    const y = Math.round(box.top + ((max - tick) / (max - min)) * box.height);
    context.fillStyle = colours.grid;
    context.fillRect(box.left - 3, y, box.width + 3, 1);
    context.fillStyle = colours.muted;
    if (ticks) context.fillText(String(tick).replace('-', '−'), box.left - 6, y);
    else drawPowerOfTen(context, tick, box.left - 6, y, colours.font);
  }
  context.save();
  context.translate(box.left - MARGIN_PX.left + 11, box.top + box.height / 2);
  context.rotate(-Math.PI / 2);
  context.textAlign = 'center';
  context.fillStyle = colours.text;
  context.fillText(label, 0, 0, box.height);
  context.restore();
}

/** Bins that share a pixel column become their lowest and highest, so that no narrow line is lost. */
function tracePiece(path: Path2D, piece: Line['pieces'][number], { x, y }: Scales, dots: boolean, pixel: number): void {
  const { step, from, to, values } = piece;
  let [column, top, bottom, drawing] = [NaN, NaN, NaN, false];
  const flush = () => {
    if (top < bottom) for (const end of [bottom, top]) path.lineTo(column, end);
  };
  const dotted = new Set<number>();
  for (let k = from; k < to; k++) {
    const [at, level] = [x(k * step), y(values[k]!)];
    const isNewColumn = !(at - column < pixel);
    if (Number.isNaN(level) || isNewColumn) {
      if (drawing) flush();
      [column, top, bottom] = [at, level, level];
      dotted.clear();
    }
    if (Number.isNaN(level)) drawing = false;
    else if (dots) {
      if (!dotted.has(Math.round(level))) path.rect(at - 0.75, level - 0.75, 1.5, 1.5);
      dotted.add(Math.round(level));
    } else if (!drawing) {
      path.moveTo(at, level);
      [top, bottom, drawing] = [level, level, true];
    } else if (isNewColumn) path.lineTo(at, level);
    else [top, bottom] = [Math.min(top, level), Math.max(bottom, level)];
  }
  if (drawing) flush();
}

function drawLines(context: Context, { band }: Figure, panel: Panel, scales: Scales, colours: Palette): void {
  const pixel = 1 / context.getTransform().a;
  const paint = (line: Line, alpha: number, binsOf: (piece: Line['pieces'][number]) => [number, number]) => {
    const path = new Path2D();
    for (const piece of line.pieces) {
      const [first, end] = binsOf(piece);
      const from = Math.max(first, Math.floor(band.low / piece.step));
      const to = Math.min(end, Math.ceil(band.high / piece.step) + 1);
      tracePiece(path, { ...piece, from, to }, scales, panel.dots === true, pixel);
    }
    context.globalAlpha = alpha;
    context.strokeStyle = context.fillStyle = colours.series[line.index % colours.series.length]!;
    if (panel.dots) context.fill(path);
    else context.stroke(path);
  };
  context.lineWidth = 1;
  context.lineJoin = 'round';
  // Where a slower rate has taken over, the faster one goes on faintly, and shows whether the two agree.
  if (!panel.ticks) for (const line of panel.lines) paint(line, 0.25, ({ from }) => [2, from + 1]);
  for (const line of panel.lines) paint(line, panel.lines.length > 1 ? 0.85 : 1, ({ from, to }) => [from, to]);
  context.globalAlpha = 1;
}

/** Lines carry their names or numbers, so that colour is not all that tells them apart. */
function drawNames(context: Context, { band }: Figure, { lines }: Panel, box: Box, scales: Scales, colours: Palette) {
  context.font = `600 11px ${colours.font}`;
  context.textAlign = 'center';
  context.lineWidth = 4;
  context.strokeStyle = colours.surface;
  const placed: { x: number; y: number; half: number }[] = [];
  for (const [i, { name, index, pieces }] of lines.entries()) {
    const low = Math.max(band.low, pieces[0]!.from * pieces[0]!.step);
    const high = Math.min(band.high, (pieces.at(-1)!.to - 1) * pieces.at(-1)!.step);
    const frequency = frequencyAt({ low, high }, (0.6 * (i + 0.6)) / lines.length);
    const piece = pieces.find(({ step, to }) => frequency < to * step);
    const level = piece ? scales.y(piece.values[Math.max(piece.from, Math.round(frequency / piece.step))] ?? NaN) : NaN;
    if (!(low < high && level < box.top + box.height)) continue;
    const half = context.measureText(name).width / 2 + 4;
    const x = Math.max(scales.x(frequency), box.left + half);
    const isFree = (y: number) =>
      y >= box.top + 6 &&
      placed.every((other) => Math.abs(other.x - x) >= other.half + half || Math.abs(other.y - y) >= NAME_PX);
    const y = [level - 9, level + 10, level - 9 - NAME_PX, level + 10 + NAME_PX].find(isFree) ?? level + 10;
    placed.push({ x, y, half });
    context.strokeText(name, x, y);
    context.fillStyle = colours.series[index % colours.series.length]!;
    context.fillText(name, x, y);
  }
}

/** Draws into `area`, in CSS pixels. The context's transform decides the resolution. */
export function drawFigure(context: Context, figure: Figure, area: Box, colours: Palette): void {
  const { panels, band } = figure;
  const [left, width] = [area.left + MARGIN_PX.left, area.width - MARGIN_PX.left - MARGIN_PX.right];
  const pitch = (area.height - MARGIN_PX.top - MARGIN_PX.bottom + PANEL_GAP_PX) / panels.length;
  if (width <= 0 || pitch <= PANEL_GAP_PX + 1) return;
  const ticks = logTicks(band, width, X_LABEL_PX);
  const x = (frequency: number) => left + shareOf(band, frequency) * width;
  context.save();
  context.textBaseline = 'middle';
  context.font = `11px ${colours.font}`;

  for (const [i, panel] of panels.entries()) {
    const top = Math.round(area.top + MARGIN_PX.top + i * pitch);
    const box = { left, top, width, height: Math.floor(pitch - PANEL_GAP_PX) };
    const y = (value: number) => {
      const share = (panel.max - (panel.ticks ? value : Math.log10(value))) / (panel.max - panel.min);
      return top + Math.max(-1, Math.min(2, share)) * box.height;
    };
    context.fillStyle = colours.grid;
    for (const { value, label } of ticks) {
      context.globalAlpha = label ? 1 : 0.45;
      context.fillRect(Math.round(x(value)), top, 1, box.height);
    }
    context.globalAlpha = 1;
    drawValueAxis(context, panel, box, colours);
    context.save();
    context.beginPath();
    context.rect(left, top, width, box.height);
    context.clip();
    // Coherence runs along the top of its panel, so there the names go with the phase.
    drawMarks(context, figure, box, colours, panel.ticks ? panel.dots === true : i === 0);
    if (panel.models) drawModels(context, band, box, { x, y }, colours);
    drawLines(context, figure, panel, { x, y }, colours);
    drawNames(context, figure, panel, box, { x, y }, colours);
    context.restore();
    context.fillStyle = colours.muted;
    context.fillRect(left, top + box.height, width, 1);
  }

  const bottom = area.top + area.height - MARGIN_PX.bottom;
  context.textAlign = 'center';
  for (const { value, label } of ticks) if (label) context.fillText(label, x(value), bottom + 11);
  context.fillStyle = colours.text;
  context.fillText(figure.label, left + width / 2, bottom + 26);
  context.restore();
}
