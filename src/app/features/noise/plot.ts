import type { Palette } from '../../widgets/palette';

export type Context = CanvasRenderingContext2D;

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  left: number;
  top: number;
}

/** Something on a plot that can be pointed at: an upright line of it, by its number, and an item on that line. */
export interface Spot {
  line: number;
  item: number;
}

/** One picture of the view. It is drawn alike on the screen and in a PNG. */
export interface Plot {
  /** How many upright lines it has. */
  lines: number;
  /** Where a line's items can be pointed at. */
  itemsOn(line: number): number[];
  pointOf(spot: Spot, size: Size): { x: number; y: number };
  draw(context: Context, size: Size, colours: Palette, spot?: Spot): void;
  /** What is there, in words. */
  read(spot: Spot): string;
  /** Goes to its traces. */
  open(spot: Spot): void;
}

/** A plot with the words around it, or in its place why there is none. */
export interface Panel {
  key: string;
  title: string;
  about: string;
  marked?: boolean;
  plot?: Plot;
  problem?: string;
}

function nearest<Item>(items: readonly Item[], distanceOf: (item: Item) => number): Item | undefined {
  let [best, least] = [undefined as Item | undefined, Infinity];
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < least) [best, least] = [item, distance];
  }
  return best;
}

function spotsOn(plot: Plot, line: number): Spot[] {
  return line >= 0 && line < plot.lines ? plot.itemsOn(line).map((item) => ({ line, item })) : [];
}

function firstOfEachLine(plot: Plot): Spot[] {
  return Array.from({ length: plot.lines }, (_, line) => spotsOn(plot, line)[0] ?? []).flat();
}

/** A plot that is still being computed gains and loses items. */
export function isOn(plot: Plot, spot: Spot): boolean {
  return spotsOn(plot, spot.line).some(({ item }) => item === spot.item);
}

export function spotNear(plot: Plot, size: Size, x: number, y: number): Spot | undefined {
  const line = nearest(firstOfEachLine(plot), (spot) => Math.abs(plot.pointOf(spot, size).x - x))?.line;
  return nearest(spotsOn(plot, line ?? -1), (spot) => Math.abs(plot.pointOf(spot, size).y - y));
}

/** Where an arrow key leads: some lines `across`, or to the next item `up` or down. */
export function spotBeside(plot: Plot, size: Size, from: Spot, across: number, up: number): Spot {
  const height = (spot: Spot) => plot.pointOf(from, size).y - plot.pointOf(spot, size).y;
  if (up !== 0) {
    const sorted = spotsOn(plot, from.line).sort((a, b) => height(a) - height(b));
    return sorted[sorted.findIndex(({ item }) => item === from.item) + up] ?? from;
  }
  const ahead = firstOfEachLine(plot).filter(({ line }) => (line - from.line) * across > 0);
  const line = nearest(ahead, (spot) => Math.abs(spot.line - from.line - across))?.line ?? from.line;
  return nearest(spotsOn(plot, line), (spot) => (spot.item === from.item ? -1 : Math.abs(height(spot)))) ?? from;
}
