import { MARGIN_PX, Sheet, TITLE_PX } from '../../plot/pictures/sheet';
import type { Panel } from './plot';

const WIDTH_PX = 900;
const CAPTION_PX = 20;
const NOTE_PX = 15;

/** The panels that are on screen, with the words around them. */
export interface NoisePicture {
  title: string;
  subtitle: string;
  panels: Panel[];
  /** Whether each takes the whole width. */
  stacked: boolean;
  notes: string[];
}

let shown: NoisePicture | undefined;

export function setShownNoise(picture: NoisePicture | undefined): void {
  shown = picture;
}

/** It has one size whatever the window's, so that the pictures of a campaign match. */
export function drawShownNoise(canvas: HTMLCanvasElement): boolean {
  if (!shown?.panels.some(({ plot }) => plot)) return false;
  const { title, subtitle, panels, stacked, notes } = shown;
  const columns = stacked || panels.length === 1 ? 1 : 2;
  const size = { width: (WIDTH_PX - 2 * MARGIN_PX) / columns, height: stacked ? 140 : 520 / columns };
  const pitch = CAPTION_PX + size.height;
  const foot = TITLE_PX + Math.ceil(panels.length / columns) * pitch;
  const sheet = new Sheet(canvas, WIDTH_PX, foot + (notes.length + 1) * NOTE_PX, title, subtitle);
  const { context, colours } = sheet;
  for (const [i, panel] of panels.entries()) {
    context.save();
    context.translate(MARGIN_PX + (i % columns) * size.width, TITLE_PX + Math.floor(i / columns) * pitch);
    sheet.write(panel.title, 0, CAPTION_PX / 2, { bold: true, colour: colours.text, room: size.width / 2 });
    const left = Math.min(size.width / 2, context.measureText(panel.title).width) + 8;
    sheet.write(panel.plot ? panel.about : (panel.problem ?? 'Not read.'), left, CAPTION_PX / 2, {
      room: size.width - left - 8,
    });
    context.translate(0, CAPTION_PX);
    panel.plot?.draw(context, size, colours);
    context.restore();
  }
  for (const [i, note] of notes.entries())
    sheet.write(note, MARGIN_PX, foot + (i + 0.8) * NOTE_PX, { room: WIDTH_PX - 2 * MARGIN_PX });
  return true;
}
