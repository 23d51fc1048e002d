import { seriesColour } from '../../../export/drawing/palette';
import { sizedPen } from '../../widgets/sizedPen';
import { drawFigure, MARGIN_PX } from '../../../export/plots/spectra/drawFigure';
import type { Figure } from '../../../export/plots/spectra/figure';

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
export function drawShownSpectra(canvas: HTMLCanvasElement, scale: number): boolean {
  if (!shown) return false;
  const { figure, width, height, title, subtitle, notes } = shown;
  const fullHeight = HEAD_PX + height + (notes.length + 1) * NOTE_PX;
  const pen = sizedPen(canvas, { width, height: fullHeight }, scale);
  const { colours } = pen;
  const room = width - MARGIN_PX.left - MARGIN_PX.right;
  pen.fill(colours.surface, 0, 0, width, fullHeight);
  pen.write(title, MARGIN_PX.left, 17, { size: 14, bold: true, colour: colours.text, room });
  pen.write(subtitle, MARGIN_PX.left, 34, { room });
  drawFigure(pen, figure, { left: 0, top: HEAD_PX, width, height });
  for (const [i, { text, curve }] of notes.entries()) {
    const colour = curve === undefined ? colours.muted : seriesColour(colours, curve);
    pen.write(text, MARGIN_PX.left, HEAD_PX + height + (i + 0.75) * NOTE_PX, { colour, room });
  }
  return true;
}
