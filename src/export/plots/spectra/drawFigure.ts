import { seriesColour } from '../../drawing/palette';
import type { Box, Path, Pen } from '../../drawing/pen';
import { multiplesWithin } from '../../../model/steps';
import { drawMarks } from './drawMarks';
import { drawModels } from './drawModels';
import type { Figure, Line, Panel } from './figure';
import { frequencyAt, logTicks, shareOf } from '../../drawing/frequencyAxis';

export const MARGIN_PX = { left: 58, right: 14, top: 6, bottom: 36 };
const PANEL_GAP_PX = 10;
const X_LABEL_PX = 52;
const Y_LABEL_PX = 24;
const NAME_PX = 13;

interface Scales {
  x: (frequency: number) => number;
  y: (value: number) => number;
}

/** The page's typeface lacks most superscript digits, so the power is set apart. */
function drawPowerOfTen(pen: Pen, power: number, right: number, y: number): void {
  const [exponent, small] = [String(power).replace('-', '−'), { size: 9, align: 'right' } as const];
  pen.write(exponent, right, y - 4, small);
  pen.write('10', right - pen.textWidth(exponent, small), y, { align: 'right' });
}

function drawValueAxis(pen: Pen, { label, min, max, ticks }: Panel, box: Box): void {
  const every = Math.ceil(((max - min) * Y_LABEL_PX) / box.height);
  for (const tick of ticks ?? multiplesWithin(min, max, every)) {
    const y = Math.round(box.top + ((max - tick) / (max - min)) * box.height);
    pen.fill(pen.colours.grid, box.left - 3, y, box.width + 3, 1);
    if (ticks) pen.write(String(tick).replace('-', '−'), box.left - 6, y, { align: 'right' });
    else drawPowerOfTen(pen, tick, box.left - 6, y);
  }
  const lettering = { turned: true, align: 'center', colour: pen.colours.text, room: box.height } as const;
  pen.write(label, box.left - MARGIN_PX.left + 11, box.top + box.height / 2, lettering);
}

/** Bins that share a pixel column become their lowest and highest, so that no narrow line is lost. */
function tracePiece(path: Path, piece: Line['pieces'][number], { x, y }: Scales, dots: boolean, pixel: number): void {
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

function drawLines(pen: Pen, { band }: Figure, panel: Panel, scales: Scales): void {
  const pixel = 1 / pen.scale;
  const paint = (line: Line, alpha: number, binsOf: (piece: Line['pieces'][number]) => [number, number]) => {
    const path = pen.path();
    for (const piece of line.pieces) {
      const [first, end] = binsOf(piece);
      const from = Math.max(first, Math.floor(band.low / piece.step));
      const to = Math.min(end, Math.ceil(band.high / piece.step) + 1);
      tracePiece(path, { ...piece, from, to }, scales, panel.dots === true, pixel);
    }
    const colour = seriesColour(pen.colours, line.index);
    if (panel.dots) pen.fillPath(colour, path, alpha);
    else pen.strokePath(colour, path, { alpha });
  };
  // Where a slower rate has taken over, the faster one goes on faintly, and shows whether the two agree.
  if (!panel.ticks) for (const line of panel.lines) paint(line, 0.25, ({ from }) => [2, from + 1]);
  for (const line of panel.lines) paint(line, panel.lines.length > 1 ? 0.85 : 1, ({ from, to }) => [from, to]);
}

/** Lines carry their names or numbers, so that colour is not all that tells them apart. */
function drawNames(pen: Pen, { band }: Figure, { lines }: Panel, box: Box, scales: Scales) {
  const placed: { x: number; y: number; half: number }[] = [];
  for (const [i, { name, index, pieces }] of lines.entries()) {
    const low = Math.max(band.low, pieces[0]!.from * pieces[0]!.step);
    const high = Math.min(band.high, (pieces.at(-1)!.to - 1) * pieces.at(-1)!.step);
    const frequency = frequencyAt({ low, high }, (0.6 * (i + 0.6)) / lines.length);
    const piece = pieces.find(({ step, to }) => frequency < to * step);
    const level = piece ? scales.y(piece.values[Math.max(piece.from, Math.round(frequency / piece.step))] ?? NaN) : NaN;
    if (!(low < high && level < box.top + box.height)) continue;
    const half = pen.textWidth(name, { bold: true }) / 2 + 4;
    const x = Math.max(scales.x(frequency), box.left + half);
    const isFree = (y: number) =>
      y >= box.top + 6 &&
      placed.every((other) => Math.abs(other.x - x) >= other.half + half || Math.abs(other.y - y) >= NAME_PX);
    const y = [level - 9, level + 10, level - 9 - NAME_PX, level + 10 + NAME_PX].find(isFree) ?? level + 10;
    placed.push({ x, y, half });
    pen.write(name, x, y, { bold: true, align: 'center', halo: true, colour: seriesColour(pen.colours, index) });
  }
}

export function drawFigure(pen: Pen, figure: Figure, area: Box): void {
  const { panels, band } = figure;
  const [left, width] = [area.left + MARGIN_PX.left, area.width - MARGIN_PX.left - MARGIN_PX.right];
  const pitch = (area.height - MARGIN_PX.top - MARGIN_PX.bottom + PANEL_GAP_PX) / panels.length;
  if (width <= 0 || pitch <= PANEL_GAP_PX + 1) return;
  const ticks = logTicks(band, width, X_LABEL_PX);
  const x = (frequency: number) => left + shareOf(band, frequency) * width;

  for (const [i, panel] of panels.entries()) {
    const top = Math.round(area.top + MARGIN_PX.top + i * pitch);
    const box = { left, top, width, height: Math.floor(pitch - PANEL_GAP_PX) };
    const y = (value: number) => {
      const share = (panel.max - (panel.ticks ? value : Math.log10(value))) / (panel.max - panel.min);
      return top + Math.max(-1, Math.min(2, share)) * box.height;
    };
    for (const { value, label } of ticks)
      pen.fill(pen.colours.grid, Math.round(x(value)), top, 1, box.height, label ? 1 : 0.45);
    drawValueAxis(pen, panel, box);
    pen.within(box, () => {
      // Coherence runs along the top of its panel, so there the names go with the phase.
      drawMarks(pen, figure, box, panel.ticks ? panel.dots === true : i === 0);
      if (panel.models) drawModels(pen, band, box, { x, y });
      drawLines(pen, figure, panel, { x, y });
      drawNames(pen, figure, panel, box, { x, y });
    });
    pen.fill(pen.colours.muted, left, top + box.height, width, 1);
  }

  const bottom = area.top + area.height - MARGIN_PX.bottom;
  for (const { value, label } of ticks) if (label) pen.write(label, x(value), bottom + 11, { align: 'center' });
  pen.write(figure.label, left + width / 2, bottom + 26, { align: 'center', colour: pen.colours.text });
}
