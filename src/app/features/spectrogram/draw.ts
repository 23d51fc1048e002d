import type { Spectrogram } from '../../../model/spectrum';
import type { Span } from '../../../model/time';
import { GUTTER_PX } from '../../plot/lanes/lanePlot';
import { type Palette, palette } from '../../widgets/palette';
import { sizedContext } from '../../widgets/sizedContext';
import { COLOUR_STOPS } from '../../../export/drawing/colours';
import { type FrequencyScale, type Levels, paintSpectrogram } from './image';

export const INSET_PX = { top: 2, bottom: 3 };
export const HEADER_PX = 19;
const LABEL_HALF_PX = 5;
const KEY_PX = { width: 80, height: 8 };

/** A spectrogram lane as it is seen. Its size is that below the header, in CSS pixels. */
export interface SpectrogramPicture {
  spectrogram: Spectrogram;
  window: Span;
  scale: FrequencyScale;
  levels: Levels | undefined;
  width: number;
  height: number;
}

export interface Captions {
  name: string;
  about: string;
  /** What stands before and after the colour scale. */
  key?: [string, string];
}

/** Draws the cells and the frequency axis, `top` CSS pixels down. */
export function drawCells(context: CanvasRenderingContext2D, picture: SpectrogramPicture, colours: Palette, top = 0) {
  const { spectrogram, scale } = picture;
  const pixels = context.getTransform().a;
  const width = picture.width - GUTTER_PX.left - GUTTER_PX.right;
  const height = picture.height - INSET_PX.top - INSET_PX.bottom;
  const [columns, rows] = [Math.round(width * pixels), Math.round(height * pixels)];
  if (columns < 1 || rows < 1) return;
  const image = new ImageData(paintSpectrogram(spectrogram, picture, columns, rows), columns, rows);
  context.putImageData(image, Math.round(GUTTER_PX.left * pixels), Math.round((top + INSET_PX.top) * pixels));

  context.font = `10.5px ${colours.font}`;
  context.textAlign = 'right';
  context.textBaseline = 'middle';
  context.fillStyle = colours.muted;
  for (const { value, label } of scale.ticks(height)) {
    const y = Math.min(height - 1, Math.round((1 - scale.share(value)) * height)) + INSET_PX.top;
    const length = label ? 4 : 2;
    context.fillRect(GUTTER_PX.left - length, top + y, length, 1);
    const inside = Math.max(LABEL_HALF_PX, Math.min(picture.height - LABEL_HALF_PX, y));
    if (label) context.fillText(label, GUTTER_PX.left - 6, top + inside + 0.5);
  }
}

function drawCaptions(
  context: CanvasRenderingContext2D,
  { name, about, key }: Captions,
  width: number,
  colours: Palette,
) {
  const y = HEADER_PX / 2 + 1;
  let right = width - GUTTER_PX.right;
  context.font = `11px ${colours.font}`;
  context.fillStyle = colours.text;
  context.textAlign = 'right';
  if (key) {
    context.fillText(key[1], right, y);
    const barLeft = right - context.measureText(key[1]).width - 4 - KEY_PX.width;
    context.fillText(key[0], barLeft - 4, y);
    right = barLeft - context.measureText(key[0]).width - 12;
    const gradient = context.createLinearGradient(barLeft, 0, barLeft + KEY_PX.width, 0);
    for (const [i, stop] of COLOUR_STOPS.entries()) gradient.addColorStop(i / (COLOUR_STOPS.length - 1), stop);
    context.fillStyle = gradient;
    context.fillRect(barLeft, y - KEY_PX.height / 2, KEY_PX.width, KEY_PX.height);
  }
  context.textAlign = 'left';
  context.font = `600 12px ${colours.font}`;
  context.fillStyle = colours.text;
  context.fillText(name, 8, y);
  const left = 15 + context.measureText(name).width;
  context.font = `11px ${colours.font}`;
  context.fillStyle = colours.muted;
  context.fillText(about, left, y, Math.max(1, right - left));
}

/** The whole lane for a picture, with its name and colour scale. */
export function drawLane(canvas: HTMLCanvasElement, scale: number, picture: SpectrogramPicture, captions: Captions) {
  const context = sizedContext(canvas, picture.width, HEADER_PX + picture.height, scale);
  drawCells(context, picture, palette(), HEADER_PX);
  drawCaptions(context, captions, picture.width, palette());
}
