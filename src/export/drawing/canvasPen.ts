import type { Palette } from './palette';
import { type Box, HALO_PX, type Lettering, type Line, type Pen, type Raster, TEXT_PX } from './pen';

/** Draws on a canvas, at the resolution of the context's transform. */
export class CanvasPen implements Pen {
  readonly scale: number;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly colours: Palette,
  ) {
    this.scale = context.getTransform().a;
  }

  fill(colour: string, left: number, top: number, width: number, height: number, alpha = 1): void {
    this.fillBoxes(colour, [left, top, width, height], alpha);
  }

  /** One by one, which without a graphics card is ten times faster than as one path. */
  fillBoxes(colour: string, boxes: ArrayLike<number>, alpha = 1): void {
    const { context } = this;
    context.fillStyle = colour;
    context.globalAlpha = alpha;
    for (let i = 0; i < boxes.length; i += 4) context.fillRect(boxes[i]!, boxes[i + 1]!, boxes[i + 2]!, boxes[i + 3]!);
    context.globalAlpha = 1;
  }

  path(): Path2D {
    return new Path2D();
  }

  strokePath(colour: string, path: Path2D, { width = 1, dash = [], alpha = 1 }: Line = {}): void {
    const { context } = this;
    context.save();
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: 'round', globalAlpha: alpha });
    context.setLineDash([...dash]);
    context.stroke(path);
    context.restore();
  }

  fillPath(colour: string, path: Path2D, alpha = 1): void {
    const { context } = this;
    context.fillStyle = colour;
    context.globalAlpha = alpha;
    context.fill(path);
    context.globalAlpha = 1;
  }

  write(text: string, x: number, y: number, lettering: Lettering = {}): void {
    const { colour, align = 'left', room, halo, turned } = lettering;
    const { context, colours } = this;
    if (turned) {
      context.save();
      context.transform(0, -1, 1, 0, x - y, x + y);
    }
    context.font = this.#font(lettering);
    context.fillStyle = colour ?? colours.muted;
    context.textAlign = align;
    context.textBaseline = 'middle';
    if (halo) {
      Object.assign(context, { strokeStyle: colours.surface, lineWidth: HALO_PX, lineJoin: 'round' });
      context.strokeText(text, x, y, room);
    }
    context.fillText(text, x, y, room);
    if (turned) context.restore();
  }

  textWidth(text: string, lettering: Lettering = {}): number {
    this.context.font = this.#font(lettering);
    return this.context.measureText(text).width;
  }

  image({ data, width, height }: Raster, box: Box): void {
    const source = Object.assign(document.createElement('canvas'), { width, height });
    source.getContext('2d')!.putImageData(new ImageData(data, width, height), 0, 0);
    this.context.imageSmoothingEnabled = false;
    this.context.drawImage(source, box.left, box.top, box.width, box.height);
    this.context.imageSmoothingEnabled = true;
  }

  within(box: Box, draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(box.left, box.top, box.width, box.height);
    context.clip();
    draw();
    context.restore();
  }

  #font({ size = TEXT_PX, bold }: Lettering): string {
    return `${bold ? 600 : 400} ${size}px ${this.colours.font}`;
  }
}
