import { wrapped } from '../../../export/drawing/wrapped';
import type { Sounding } from '../../../model/sounding';
import { MARGIN_PX, Sheet, TITLE_PX, textWidth } from '../../plot/pictures/sheet';
import { drawFigure } from './drawFigure';
import { drawStrip, STRIP_PX } from './drawStrip';
import type { Figure } from './figure';
import { Pen } from './pen';

/** One size whatever the window's, so that the pictures of a survey match. */
const SIZE = { width: 760, height: 640 };
const NOTE_PX = 15;
const ROOM_PX = SIZE.width - 2 * MARGIN_PX;

/** The plot that is on screen, with the words around it. */
export interface SoundingPicture {
  title: string;
  subtitle: string;
  figure: Figure;
  sounding: Sounding;
  notes: string[];
}

let shown: SoundingPicture | undefined;

export function setShownSounding(picture: SoundingPicture | undefined): void {
  shown = picture;
}

export function drawShownSounding(canvas: HTMLCanvasElement): boolean {
  if (!shown) return false;
  const { title, subtitle, figure, sounding, notes } = shown;
  const lines = notes.flatMap((note) => wrapped({ textWidth }, note, ROOM_PX));
  const height = TITLE_PX + SIZE.height + STRIP_PX + (lines.length + 1) * NOTE_PX;
  const sheet = new Sheet(canvas, SIZE.width, height, title, subtitle);
  const pen = new Pen(sheet.context, sheet.colours);
  sheet.context.translate(0, TITLE_PX);
  drawFigure(pen, figure, SIZE);
  sheet.context.translate(0, SIZE.height);
  drawStrip(pen, sounding, SIZE.width);
  for (const [i, line] of lines.entries())
    sheet.write(line, MARGIN_PX, STRIP_PX + (i + 0.8) * NOTE_PX, { room: ROOM_PX });
  return true;
}
