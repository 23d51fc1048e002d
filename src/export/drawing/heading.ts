import type { Pen, Size } from './pen';

export const TITLE_PX = 48;
export const MARGIN_PX = 10;

/** The ground of a picture, and the two lines at its top. */
export function drawHeading(pen: Pen, { width, height }: Size, title: string, subtitle: string): void {
  const room = width - 2 * MARGIN_PX;
  pen.fill(pen.colours.surface, 0, 0, width, height);
  pen.write(title, MARGIN_PX, 17, { size: 14, bold: true, colour: pen.colours.text, room });
  pen.write(subtitle, MARGIN_PX, 35, { room });
}
