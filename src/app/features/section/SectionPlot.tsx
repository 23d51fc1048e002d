import { type MouseEvent, type PointerEvent, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Box, Size } from '../../../export/drawing/pen';
import { drawSection } from '../../../export/section/draw';
import { layOutSection, LEADER_PX, type SectionFigure } from '../../../export/section/figure';
import { lengthOf } from '../../../model/time';
import { themeOf, useSettings } from '../../core/base/settings';
import { chooseStation, useChosenStation } from '../../core/events/shown';
import { textWidth } from '../../plot/pictures/sheet';
import { drag } from '../../widgets/drag';
import { sizedPen } from '../../widgets/sizedPen';
import { isOnPick, pickAt, rowAt } from './picking';
import { moved, panTime, screen, showAll, showPart, shownPart, zoomed, zoomTime } from './screen';

const ZOOM_PER_WHEEL_PX = 0.0025;
const LINE_PX = 16;
/** A shorter drag is a click. */
const MIN_DRAG_PX = 4;
/** A drag that is less high than this zooms only in time. */
const MIN_BOX_PX = 40;

function pointIn(element: Element, { clientX, clientY }: { clientX: number; clientY: number }) {
  const { left, top } = element.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/** Over the plot the wheel zooms in time, and beside it in distance. With Shift it pans. */
function onWheel(event: WheelEvent): void {
  if (!screen.plot) return;
  event.preventDefault();
  const { left, top, width, height } = screen.plot.layout.plot;
  const { x, y } = pointIn(event.currentTarget as Element, event);
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PX;
  const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
  const [pans, factor] = [event.shiftKey || Math.abs(dx) > Math.abs(dy), Math.exp(dy * ZOOM_PER_WHEEL_PX)];
  const { part } = shownPart();
  if (x < left || x > left + width)
    showPart({ part: pans ? moved(part, (dx || dy) / height) : zoomed(part, factor, (y - top) / height) });
  else if (pans) panTime((dx || dy) / width);
  else zoomTime(factor, (x - left) / width);
}

/** The canvas, and the gestures on it. */
export function SectionPlot({ figure, size, isStale }: { figure: SectionFigure; size: Size; isStale: boolean }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useSettings(themeOf);
  const chosenId = useChosenStation(({ id }) => id);
  const [selection, setSelection] = useState<Box>();
  const [draggedX, setDraggedX] = useState<number>();
  const layout = useMemo(() => layOutSection({ textWidth }, figure, size), [figure, size]);
  const { plot, rows, reachPx, secondsAt } = layout;
  useLayoutEffect(() => {
    screen.plot = { section: figure.section, layout };
    drawSection(sizedPen(canvas.current!, size), figure.section, layout);
    return () => void (screen.plot = undefined);
  }, [figure, layout, size, theme]);
  // React listens passively, and could not keep a pinch from zooming the page.
  useEffect(() => {
    const target = canvas.current!;
    target.addEventListener('wheel', onWheel, { passive: false });
    return () => {
      target.removeEventListener('wheel', onWheel);
      screen.pointer = undefined;
    };
  }, []);

  const inX = (x: number) => Math.max(plot.left, Math.min(plot.left + plot.width, x));
  const inY = (y: number) => Math.max(plot.top, Math.min(plot.top + plot.height, y));
  const onPointerDown = (press: PointerEvent) => {
    const from = pointIn(press.currentTarget, press);
    const [row, { part }] = [rowAt(from), shownPart()];
    const pans = press.shiftKey || press.pointerType === 'touch' || from.x < plot.left || from.y !== inY(from.y);
    const picks = row && (press.altKey || isOnPick(row, from));
    let to: typeof from | undefined;
    let box: Box | undefined;
    const onMove = ({ dx, dy }: { dx: number; dy: number }) => {
      if (!to && Math.hypot(dx, dy) < (picks ? 2 : MIN_DRAG_PX)) return;
      to = { x: inX(from.x + dx), y: inY(from.y + dy) };
      if (picks) return setDraggedX(to.x);
      if (pans)
        return showPart({ window: moved(layout.window, -dx / plot.width), part: moved(part, -dy / plot.height) });
      const [top, bottom] = Math.abs(dy) < MIN_BOX_PX ? [plot.top, plot.top + plot.height] : [from.y, to.y];
      const [width, height] = [Math.abs(to.x - inX(from.x)), Math.abs(bottom - top)];
      box = { left: Math.min(inX(from.x), to.x), top: Math.min(top, bottom), width, height };
      setSelection(box);
    };
    const onEnd = (finished: boolean) => {
      setSelection(undefined);
      setDraggedX(undefined);
      if (!finished) return;
      const placeAt = (y: number) => part.start + ((y - plot.top) / plot.height) * lengthOf(part);
      if (picks && (to || press.altKey)) pickAt(row, (to ?? from).x);
      else if (!to) chooseStation(row?.trace.recording);
      else if (box)
        showPart({
          ...(box.width >= MIN_DRAG_PX && {
            window: { start: secondsAt(box.left), end: secondsAt(box.left + box.width) },
          }),
          part: { start: placeAt(box.top), end: placeAt(box.top + box.height) },
        });
    };
    if (picks) chooseStation(row.trace.recording);
    drag(press, onMove, onEnd);
  };
  const onPointerMove = (event: MouseEvent<HTMLElement>) => {
    const at = (screen.pointer = pointIn(event.currentTarget, event));
    const isOnLabels = at.x > plot.left + plot.width;
    event.currentTarget.style.cursor = isOnPick(rowAt(at), at) ? 'ew-resize' : isOnLabels ? 'pointer' : '';
  };

  const chosen = rows.find(({ trace, y }) => trace.recording === chosenId && y === inY(y));
  const half = Math.max(6, 0.6 * reachPx);
  const band = chosen && { top: inY(chosen.y - half), height: inY(chosen.y + half) - inY(chosen.y - half) };
  return (
    <>
      {band && <div className="section-chosen" style={{ ...band, left: plot.left, width: plot.width }} />}
      {chosen?.labelY !== undefined && (
        <div
          className="section-chosen"
          style={{ top: chosen.labelY - 7, height: 14, left: plot.left + plot.width + LEADER_PX - 3, right: 4 }}
        />
      )}
      <canvas
        ref={canvas}
        data-stale={isStale || undefined}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
        onPointerLeave={() => void (screen.pointer = undefined)}
        onDoubleClick={showAll}
      />
      {selection && <div className="section-selection" style={selection} />}
      {band && draggedX !== undefined && <div className="section-dragged" style={{ ...band, left: draggedX - 1 }} />}
    </>
  );
}
