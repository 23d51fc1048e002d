import { drawHeading, MARGIN_PX, TITLE_PX } from '../drawing/heading';
import type { Pen, Ruler, Size } from '../drawing/pen';
import { wrapped } from '../drawing/wrapped';
import { drawSection } from './draw';
import { layOutSection, type SectionFigure } from './figure';
import { captionOf, eventName, originText } from './wording';

const NOTE_PX = 15;
const ROW_PX = 16;
const HEIGHT_PX = { min: 540, max: 1600 };

/** Of the plot with its axes: high enough for each station's label. */
export function sectionHeight({ section }: SectionFigure): number {
  return Math.max(HEIGHT_PX.min, Math.min(HEIGHT_PX.max, 60 + ROW_PX * section.traces.length));
}

/** A section with its event above it and its caption below. The width is fixed, so that a cruise's pictures match. */
export function sectionPicture(ruler: Ruler, figure: SectionFigure, width = 900) {
  const { section, findings = [] } = figure;
  const lines = [captionOf(figure).join(' '), ...findings.map(({ text }) => text)].flatMap((text) =>
    wrapped(ruler, text, width - 2 * MARGIN_PX),
  );
  const height = sectionHeight(figure);
  const size: Size = { width, height: TITLE_PX + height + lines.length * NOTE_PX + MARGIN_PX };
  const title = eventName(section.event);
  const draw = (pen: Pen) => {
    drawHeading(pen, size, title, originText(section.event));
    drawSection(pen, section, layOutSection(pen, figure, { width, height }, TITLE_PX));
    for (const [i, line] of lines.entries()) pen.write(line, MARGIN_PX, TITLE_PX + height + (i + 0.7) * NOTE_PX);
  };
  return { size, title, draw };
}
