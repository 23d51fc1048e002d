import { type Content, html, type Markup } from '../html';
import type { Palette } from './palette';
import {
  type Box,
  HALO_PX,
  type Lettering,
  type Line,
  type Path,
  type Pen,
  type Raster,
  type Size,
  TEXT_PX,
} from './pen';
import { pngAddress } from './png';
import { estimatedWidth } from './textWidth';

const ANCHORS = { left: 'start', center: 'middle', right: 'end' };
/** From the middle of a line to its base, in sizes. Some programs ignore `dominant-baseline`. */
const BASELINE_DROP = 0.32;
/** What XML cannot hold, not even escaped. */
const FORBIDDEN = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

const short = (value: number) => Math.round(value * 100) / 100;
const opacity = (alpha: number) => alpha < 1 && html` opacity="${alpha}"`;
const plainText = (text: string) => text.replace(FORBIDDEN, '\ufffd');

/** Like a canvas, it passes over points that are not finite. */
class SvgPath implements Path {
  data = '';

  constructor(readonly clip?: Box) {}

  moveTo(x: number, y: number): void {
    if (Number.isFinite(x + y)) this.data += `M${short(x)} ${short(y)}`;
  }

  lineTo(x: number, y: number): void {
    if (Number.isFinite(x + y)) this.data += `${this.data ? 'L' : 'M'}${short(x)} ${short(y)}`;
  }

  closePath(): void {
    if (this.data) this.data += 'z';
  }

  rect(left: number, top: number, width: number, height: number): void {
    if (!Number.isFinite(left + top + width + height)) return;
    // The PNG renderer fails on boxes that reach very far beyond the picture, as those of samples off the scale do.
    const { clip } = this;
    const inside = (y: number) => (clip ? Math.max(clip.top - 1, Math.min(y, clip.top + clip.height + 1)) : y);
    const [from, to] = [inside(top), inside(top + height)];
    this.data += `M${short(left)} ${short(from)}h${short(width)}v${short(to - from)}h${short(-width)}z`;
  }

  /** In two halves, since one arc cannot end where it starts. */
  arc(x: number, y: number, radius: number, from: number, to: number): void {
    if (!Number.isFinite(x + y + radius)) return;
    const at = (angle: number) => [short(x + radius * Math.cos(angle)), short(y + radius * Math.sin(angle))] as const;
    this.lineTo(...at(from));
    for (const angle of [(from + to) / 2, to])
      this.data += `A${short(radius)} ${short(radius)} 0 0 1 ${at(angle).join(' ')}`;
  }
}

/** Draws an SVG picture, in which text stays text. `scale` is the resolution of its envelopes and rasters. */
export class SvgPen implements Pen {
  #parts: Content[] = [];
  #clip: Box | undefined;
  readonly textWidth = estimatedWidth;

  constructor(
    readonly colours: Palette,
    readonly scale = 1,
  ) {}

  fill(colour: string, left: number, top: number, width: number, height: number, alpha = 1): void {
    this.fillBoxes(colour, [left, top, width, height], alpha);
  }

  fillBoxes(colour: string, boxes: ArrayLike<number>, alpha = 1): void {
    const path = this.path();
    for (let i = 0; i < boxes.length; i += 4) path.rect(boxes[i]!, boxes[i + 1]!, boxes[i + 2]!, boxes[i + 3]!);
    this.fillPath(colour, path, alpha);
  }

  path(): SvgPath {
    return new SvgPath(this.#clip);
  }

  strokePath(colour: string, { data }: SvgPath, { width = 1, dash = [], alpha = 1 }: Line = {}): void {
    const dashes = dash.length > 0 && html` stroke-dasharray="${dash.join(' ')}"`;
    if (data)
      this.#parts.push(
        html`<path d="${data}" fill="none" stroke="${colour}" stroke-width="${short(width)}"${dashes}${opacity(alpha)}/>\n`,
      );
  }

  fillPath(colour: string, { data }: SvgPath, alpha = 1): void {
    if (data) this.#parts.push(html`<path d="${data}" fill="${colour}"${opacity(alpha)}/>\n`);
  }

  write(text: string, x: number, y: number, lettering: Lettering = {}): void {
    const {
      size = TEXT_PX,
      bold,
      colour = this.colours.muted,
      align = 'left',
      room = Infinity,
      halo,
      turned,
    } = lettering;
    if (!text || !(room > 0) || !Number.isFinite(x + y)) return;
    const narrowing = Math.min(1, room / this.textWidth(text, lettering));
    const attributes = [
      html` transform="translate(${short(x)} ${short(y)})${turned && ' rotate(-90)'}${narrowing < 1 && ` scale(${narrowing.toFixed(3)} 1)`}"`,
      html` y="${short(BASELINE_DROP * size)}" font-size="${size}" fill="${colour}"`,
      bold && html` font-weight="600"`,
      align !== 'left' && html` text-anchor="${ANCHORS[align]}"`,
      halo && html` stroke="${this.colours.surface}" stroke-width="${HALO_PX}" paint-order="stroke"`,
    ];
    this.#parts.push(html`<text${attributes}>${plainText(text)}</text>\n`);
  }

  image(raster: Raster, box: Box): void {
    this.#parts.push(
      html`<image ${place(box)} preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" href="${pngAddress(raster)}"/>\n`,
    );
  }

  within(box: Box, draw: () => void): void {
    const [outer, outerClip] = [this.#parts, this.#clip];
    [this.#parts, this.#clip] = [[], box];
    draw();
    this.#clip = outerClip;
    // Named by its box, so that pictures in one page cannot take each other's.
    const id = `clip_${[box.left, box.top, box.width, box.height].map(short).join('_')}`;
    if (this.#parts.length > 0)
      outer.push(
        html`<clipPath id="${id}"><rect ${place(box)}/></clipPath><g clip-path="url(#${id})">\n${this.#parts}</g>\n`,
      );
    this.#parts = outer;
  }

  /** What was drawn, as an element for a page. Its `source` is an SVG file. */
  svg({ width, height }: Size, title: string): Markup {
    return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="${this.colours.font}" stroke-linejoin="round">
<title>${plainText(title)}</title>
${this.#parts}</svg>\n`;
  }
}

function place({ left, top, width, height }: Box): Markup {
  return html`x="${short(left)}" y="${short(top)}" width="${short(width)}" height="${short(height)}"`;
}
