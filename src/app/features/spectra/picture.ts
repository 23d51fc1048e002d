import { type Palette, palette } from '../../widgets/palette';
import { sizedContext } from '../../widgets/sizedContext';
import { drawFigure, MARGIN_PX } from './drawFigure';
import type { Figure } from './figure';

const HEAD_PX = 44;
const NOTE_PX = 15;

/** The plot that is on screen, with the words around it. */
export interface SpectraPicture {
  figure: Figure;
  width: number;
  height: number;
  title: string;
  subtitle: string;
  /** One that belongs to a curve has its place among them. */
  notes: { text: string; curve?: number }[];
}

let shown: SpectraPicture | undefined;

export function setShownSpectra(picture: SpectraPicture | undefined): void {
  shown = picture;
}

/**
 * Sizes a canvas to the spectra as they are seen, at `scale` of its pixels to one CSS pixel, and draws them with their
 * title, axes and notes. Gives false, and leaves the canvas alone, if none are on screen.
 */
export function drawShownSpectra(canvas: HTMLCanvasElement, scale: number, colours: Palette = palette()): boolean {
  if (!shown) return false;
  const { figure, width, height, title, subtitle, notes } = shown;
  const fullHeight = HEAD_PX + height + (notes.length + 1) * NOTE_PX;
  const context = sizedContext(canvas, width, fullHeight, scale);
  const write = (text: string, y: number, font: string, colour: string) => {
    context.font = `${font} ${colours.font}`;
    context.fillStyle = colour;
    context.fillText(text, MARGIN_PX.left, y, width - MARGIN_PX.left - MARGIN_PX.right);
  };
  context.fillStyle = colours.surface;
  context.fillRect(0, 0, width, fullHeight);
  write(title, 22, '600 14px', colours.text);
  write(subtitle, 38, '11px', colours.muted);
  drawFigure(context, figure, { left: 0, top: HEAD_PX, width, height }, colours);
  for (const [i, { text, curve }] of notes.entries()) {
    const colour = curve === undefined ? colours.muted : colours.series[curve % colours.series.length]!;
    write(text, HEAD_PX + height + (i + 1) * NOTE_PX, '11px', colour);
  }
  return true;
}
