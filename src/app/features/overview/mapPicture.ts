import { counted } from '../../../model/wording';
import type { Drawing } from '../../core/routing/views';
import { MARGIN_PX, Sheet, TITLE_PX } from '../../plot/pictures/sheet';

function outlineOf(shape: Element): Path2D {
  const outline = new Path2D(shape.getAttribute('d') ?? undefined);
  if (!(shape instanceof SVGGeometryElement) || shape instanceof SVGPathElement) return outline;
  const { x, y, width, height } = shape.getBBox();
  if (shape instanceof SVGCircleElement) outline.arc(x + width / 2, y + height / 2, width / 2, 0, 2 * Math.PI);
  else outline.rect(x, y, width, height);
  return outline;
}

/** From a shape's units to the page's. `getScreenCTM` is wrong inside the `foreignObject` that holds the marks. */
function placementOf(shape: SVGGraphicsElement): DOMMatrix {
  if (!shape.closest('foreignObject')) return shape.getScreenCTM()!;
  const { left, top, width } = shape.ownerSVGElement!.getBoundingClientRect();
  const scale = width / shape.ownerSVGElement!.viewBox.baseVal.width;
  return new DOMMatrix([scale, 0, 0, scale, left, top]);
}

/** Draws one element as the page does. As an image of its own, the SVG would lose the style sheet and the typeface. */
function paint(context: CanvasRenderingContext2D, shape: SVGGraphicsElement): void {
  const style = getComputedStyle(shape);
  context.fillStyle = style.fill === 'none' ? 'transparent' : style.fill;
  context.strokeStyle = style.stroke === 'none' ? 'transparent' : style.stroke;
  context.lineWidth = Number.parseFloat(style.strokeWidth);
  context.lineJoin = 'round';
  if (shape instanceof SVGTextElement) {
    const place = [shape.textContent, Number(shape.getAttribute('x')), Number(shape.getAttribute('y'))] as const;
    context.font = `${style.fontSize} ${style.fontFamily}`;
    context.textAlign = style.textAnchor === 'end' ? 'right' : 'left';
    context.textBaseline = 'alphabetic';
    context.strokeText(...place);
    context.fillText(...place);
    return;
  }
  const outline = outlineOf(shape);
  context.fill(outline, style.fillRule === 'evenodd' ? 'evenodd' : 'nonzero');
  context.stroke(outline);
}

export const mapPicture: Drawing = (canvas) => {
  const map = document.querySelector('.map-frame > svg');
  if (!map) return false;
  const seen = map.getBoundingClientRect();
  const box = { left: MARGIN_PX, top: TITLE_PX, width: seen.width, height: seen.height };
  const sheet = new Sheet(
    canvas,
    seen.width + 2 * MARGIN_PX,
    seen.height + TITLE_PX + MARGIN_PX,
    `Map of ${counted(map.querySelectorAll('.station').length, 'station')}`,
    `Grid in degrees. Dot: Good. Triangle: Check. Cross: Bad. Ring: not yet known.${map.querySelector('.epicentre') ? ' Star or arrow: event.' : ''}`,
  );
  const { context } = sheet;
  // The ring around the chosen station is no part of the map.
  for (const shape of map.querySelectorAll<SVGGraphicsElement>('path, text, rect, circle:not(.chosen)'))
    sheet.within(box, () => {
      const { a, b, c, d, e, f } = placementOf(shape);
      context.transform(a, b, c, d, e - seen.left + box.left, f - seen.top + box.top);
      paint(context, shape);
    });
  context.strokeStyle = sheet.colours.muted;
  context.strokeRect(box.left, box.top, box.width, box.height);
  return true;
};
