import { CanvasPen } from '../../../export/drawing/canvasPen';
import { drawHeading } from '../../../export/drawing/heading';
import type { Lettering } from '../../../export/drawing/pen';
import { palette } from '../../widgets/palette';
import { sizedContext } from '../../widgets/sizedContext';

export { MARGIN_PX, TITLE_PX } from '../../../export/drawing/heading';

export const MIN_SCALE = 3;
/** 15 cm at 300 dpi. */
const MIN_PRINT_PIXELS = 1800;

/** How many of the picture's pixels go to one of the page. */
export function printScale(widthPx: number): number {
  return Math.max(MIN_SCALE, Math.ceil(MIN_PRINT_PIXELS / widthPx));
}

let ruler: CanvasPen | undefined;

/** For laying text out before the sheet has its size. */
export function textWidth(text: string, lettering?: Lettering): number {
  ruler ??= new CanvasPen(document.createElement('canvas').getContext('2d')!, palette());
  return ruler.textWidth(text, lettering);
}

/** A canvas with a title, at the resolution of print. */
export class Sheet extends CanvasPen {
  constructor(canvas: HTMLCanvasElement, width: number, height: number, title: string, subtitle: string) {
    super(sizedContext(canvas, width, height, printScale(width)), palette());
    drawHeading(this, { width, height }, title, subtitle);
  }
}
