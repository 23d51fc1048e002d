import type { Palette } from '../../widgets/palette';

export interface Size {
  width: number;
  height: number;
}

/** Beside the panels and the strip. */
export const SIDES_PX = { left: 52, right: 14 };

interface Lettering {
  align?: CanvasTextAlign;
  colour?: string;
  bold?: boolean;
  /** Clears what lies around the letters. */
  halo?: boolean;
}

/** Lines and words on a canvas, in the page's pixels. */
export class Pen {
  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly colours: Palette,
  ) {}

  /** `y` is the middle of the line. Gives the text's width. */
  write(text: string, x: number, y: number, { align = 'left', colour, bold, halo }: Lettering = {}): number {
    const { context, colours } = this;
    context.font = `${bold ? 600 : 400} 11px ${colours.font}`;
    Object.assign(context, { fillStyle: colour ?? colours.muted, textAlign: align, textBaseline: 'middle' });
    if (halo) {
      Object.assign(context, { strokeStyle: colours.surface, lineWidth: 3, lineJoin: 'round' });
      context.strokeText(text, x, y);
    }
    context.fillText(text, x, y);
    return context.measureText(text).width;
  }

  /** On whole pixels, so that a thin one is sharp. */
  fill(colour: string, left: number, top: number, width: number, height: number, alpha = 1): void {
    const { context } = this;
    const [x, y] = [Math.round(left), Math.round(top)];
    Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
    context.fillRect(x, y, Math.round(left + width) - x, Math.round(top + height) - y);
    context.globalAlpha = 1;
  }

  frame(left: number, top: number, width: number, height: number): void {
    const { context } = this;
    Object.assign(context, { strokeStyle: this.colours.muted, lineWidth: 1, globalAlpha: 0.5 });
    context.strokeRect(Math.round(left) + 0.5, Math.round(top) + 0.5, Math.round(width), Math.round(height));
    context.globalAlpha = 1;
  }
}
