import type { Units } from '../../model/channel';
import type { Axis, Clock, Span } from '../../model/time';
import type { Box, Pen } from '../drawing/pen';

/** The room left of the plots, for the labels of their values, and right of them. */
export const GUTTER_PX = { left: 58, right: 10 };
/** Above and below a trace. */
export const PADDING_PX = { top: 5, bottom: 6 };
export const HEADER_PX = 19;
/** Canvases misdraw coordinates far outside them, as typed limits can give. */
export const FARTHEST_PX = 1e5;

/** What the plots of a page share. */
export interface Scene {
  window: Span;
  axis: Axis;
  clock: Clock;
  units: Units;
}

/** A bar of colours, with what stands before and after it. */
export interface ColourKey {
  low: string;
  high: string;
  stops: readonly string[];
}

/** What one lane shows, ready to be drawn on the screen, in a picture or by the command line. */
export interface Plot {
  /** In place of the names of its channels. */
  title?: string;
  /** What its header says after the names. */
  about: readonly (string | false | undefined)[];
  key?: ColourKey;
  /** The box is the lane below its header, gutters included. */
  draw(pen: Pen, box: Box): void;
}

/** The part of a lane that lies over the time axis. */
export function betweenGutters({ left, top, width, height }: Box, inset = { top: 0, bottom: 0 }): Box {
  return {
    left: left + GUTTER_PX.left,
    top: top + inset.top,
    width: width - GUTTER_PX.left - GUTTER_PX.right,
    height: height - inset.top - inset.bottom,
  };
}

export function timeToX({ start, end }: Span, { left, width }: Box): (time: number) => number {
  return (time) => left + ((time - start) / (end - start)) * width;
}

/** In the middle of the box, on as many lines as it needs. */
export function drawMessage(pen: Pen, box: Box, text: string): void {
  const room = box.width - 2 * GUTTER_PX.right;
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && pen.textWidth(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  const y = (line: number) => box.top + box.height / 2 + (line - (lines.length - 1) / 2) * 14;
  for (const [i, line] of lines.entries()) pen.write(line, box.left + box.width / 2, y(i), { align: 'center', room });
}

/** For a lane that has nothing to draw, and says why. */
export function messagePlot(text: string): Plot {
  return { about: [], draw: (pen, box) => drawMessage(pen, box, text) };
}
