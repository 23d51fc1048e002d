import type { Palette } from './palette';

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  left: number;
  top: number;
}

/** Lines and shapes, to be stroked or filled by the pen that made the path. A `Path2D` is one. */
export interface Path {
  moveTo(x: number, y: number): void;
  /** On an empty path it only moves. */
  lineTo(x: number, y: number): void;
  closePath(): void;
  rect(left: number, top: number, width: number, height: number): void;
  /** Clockwise, in radians from the right. Move to its start first. */
  arc(x: number, y: number, radius: number, from: number, to: number): void;
}

export interface Line {
  width?: number;
  dash?: readonly number[];
  alpha?: number;
}

export interface Lettering {
  /** Default 11. */
  size?: number;
  bold?: boolean;
  /** Default: the muted one. */
  colour?: string;
  align?: 'left' | 'center' | 'right';
  /** Longer text is narrowed to this. */
  room?: number;
  /** Clears what lies around the letters. */
  halo?: boolean;
  /** Reads from the bottom up, as beside an axis. */
  turned?: boolean;
}

/** Rows from the top, with red, green, blue and alpha for each pixel. */
export interface Raster extends Size {
  data: Uint8ClampedArray<ArrayBuffer>;
}

export const TEXT_PX = 11;
export const HALO_PX = 4;

/** What plots are drawn with, on a canvas or as SVG. It counts in the page's pixels, and keeps nothing between calls. */
export interface Pen {
  readonly colours: Palette;
  /** How many of the picture's own pixels go to one of the page. */
  readonly scale: number;
  fill(colour: string, left: number, top: number, width: number, height: number, alpha?: number): void;
  /** Many rectangles: left, top, width and height of each. */
  fillBoxes(colour: string, boxes: ArrayLike<number>, alpha?: number): void;
  path(): Path;
  strokePath(colour: string, path: Path, line?: Line): void;
  fillPath(colour: string, path: Path, alpha?: number): void;
  /** `y` is the middle of the line. */
  write(text: string, x: number, y: number, lettering?: Lettering): void;
  textWidth(text: string, lettering?: Lettering): number;
  /** Stretched over the box without smoothing. */
  image(raster: Raster, box: Box): void;
  /** Runs `draw` with all outside the box protected. */
  within(box: Box, draw: () => void): void;
}

/** What laying text out needs, before a picture has its size. */
export type Ruler = Pick<Pen, 'textWidth'>;

export function pathThrough(pen: Pen, points: Iterable<readonly [x: number, y: number]>): Path {
  const path = pen.path();
  for (const [x, y] of points) path.lineTo(x, y);
  return path;
}
