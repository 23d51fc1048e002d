import { CanvasPen } from '../../export/drawing/canvasPen';
import type { Size } from '../../export/drawing/pen';
import { palette } from './palette';
import { sizedContext } from './sizedContext';

/** Gives a canvas this size in CSS pixels, which clears it, and a pen in the theme's colours. */
export function sizedPen(canvas: HTMLCanvasElement, { width, height }: Size, scale = devicePixelRatio): CanvasPen {
  return new CanvasPen(sizedContext(canvas, width, height, scale), palette());
}
