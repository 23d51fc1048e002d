import { palette } from '../../widgets/palette';
import { sizedContext } from '../../widgets/sizedContext';

export const MIN_SCALE = 3;
/** 15 cm at 300 dpi. */
const MIN_PRINT_PIXELS = 1800;
export const TITLE_PX = 48;
export const MARGIN_PX = 10;

/** How many of the picture's pixels go to one of the page. */
export function printScale(widthPx: number): number {
  return Math.max(MIN_SCALE, Math.ceil(MIN_PRINT_PIXELS / widthPx));
}

export interface Lettering {
  size?: number;
  bold?: boolean;
  colour?: string;
  align?: CanvasTextAlign;
  /** Longer text is narrowed to this. */
  room?: number;
  /** Clears what lies around the letters. */
  halo?: boolean;
}

function fontOf({ size = 11, bold }: Lettering, family: string): string {
  return `${bold ? 600 : 400} ${size}px ${family}`;
}

let ruler: CanvasRenderingContext2D | undefined;

/** For laying text out before the sheet has its size. */
export function textWidth(text: string, lettering: Lettering): number {
  ruler ??= document.createElement('canvas').getContext('2d')!;
  ruler.font = fontOf(lettering, palette().font);
  return ruler.measureText(text).width;
}

/** A canvas with a title, that counts in the page's pixels. */
export class Sheet {
  readonly context: CanvasRenderingContext2D;
  readonly colours = palette();
  readonly scale: number;

  constructor(canvas: HTMLCanvasElement, width: number, height: number, title: string, subtitle: string) {
    this.scale = printScale(width);
    this.context = sizedContext(canvas, width, height, this.scale);
    this.fill(this.colours.surface, 0, 0, width, height);
    const room = width - 2 * MARGIN_PX;
    this.write(title, MARGIN_PX, 17, { size: 14, bold: true, colour: this.colours.text, room });
    this.write(subtitle, MARGIN_PX, 35, { room });
  }

  fill(colour: string, ...box: [left: number, top: number, width: number, height: number]): void {
    this.context.fillStyle = colour;
    this.context.fillRect(...box);
  }

  /** `y` is the middle of the line. */
  write(text: string, x: number, y: number, lettering: Lettering = {}): void {
    const { colour, align = 'left', room, halo } = lettering;
    const { context, colours } = this;
    context.font = fontOf(lettering, colours.font);
    context.fillStyle = colour ?? colours.muted;
    context.textAlign = align;
    context.textBaseline = 'middle';
    if (halo) {
      Object.assign(context, { strokeStyle: colours.surface, lineWidth: 4, lineJoin: 'round' });
      context.strokeText(text, x, y, room);
    }
    context.fillText(text, x, y, room);
  }

  /** Runs `draw` with all outside the box protected, and undoes what it sets. */
  within(box: { left: number; top: number; width: number; height: number }, draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(box.left, box.top, box.width, box.height);
    context.clip();
    draw();
    context.restore();
  }
}
