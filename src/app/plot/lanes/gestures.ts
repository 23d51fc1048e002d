import { setCursors } from '../../core/view/cursors';
import { measureSpan, placeNextCursor } from './placeCursors';
import { usePanel } from '../../core/routing/panel';
import { currentFrame } from '../../core/view/frame';
import { panBy, setWindow, showSpan, zoomBy } from '../../core/view/navigation';
import { type Cursors, pointAt, setHighlight, useCursor, useView, WHOLE } from '../../core/view/store';
import { GUTTER_PX } from '../../../export/plots/plot';

const ZOOM_PER_WHEEL_PX = 0.0025;
/** A trackpad's pinch arrives as a wheel with Ctrl, in far smaller steps. */
const ZOOM_PER_PINCH_PX = 0.012;
const LINE_PX = 16;
/** A shorter drag is a click. */
const MIN_DRAG_PX = 4;

/** Wheel, drag and pinch over the lanes. `band` is the element that shows what a drag will zoom to. */
export function listenToGestures(area: HTMLElement, band: HTMLElement): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  const plotWidth = () => area.clientWidth - GUTTER_PX.left - GUTTER_PX.right;
  const shareOf = (clientX: number) => (clientX - area.getBoundingClientRect().left - GUTTER_PX.left) / plotWidth();
  const timeAt = (share: number) => {
    const { window } = currentFrame();
    return window && window.start + share * (window.end - window.start);
  };
  const isOnControl = ({ target }: Event) =>
    (target as Element).closest('button, [popover], .lane-header, .lane-resizer, .measure-cursor, .deployed-grip') !==
    null;
  const pointers = new Map<number, number>();
  let selection: { from: number; to: number; measures: boolean } | undefined;
  /** The measuring cursors as they were before the last click, in case that was the first of a double click. */
  let beforeClick: { cursors?: Cursors } | undefined;

  const moveCursor = ({ clientX, target }: MouseEvent) => {
    const share = shareOf(clientX);
    const slot = (target as Element).closest<HTMLElement>('[data-lane-slot]')?.dataset.laneSlot;
    pointAt({
      time: share >= 0 && share <= 1 ? timeAt(share) : undefined,
      lane: slot ? Number(slot) : useCursor.getState().lane,
    });
  };
  const showBand = () => {
    band.hidden = !selection;
    if (!selection) return;
    band.style.left = `${100 * Math.min(selection.from, selection.to)}%`;
    band.style.width = `${100 * Math.abs(selection.to - selection.from)}%`;
  };

  const onWheel = (event: WheelEvent) => {
    const share = shareOf(event.clientX);
    // Over the amplitude labels and the scroll bar, the wheel scrolls through the lanes.
    if (share < 0 || share > 1 || (event.target as Element).closest('[popover]')) return;
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PX;
    const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
    if (event.altKey) area.closest('.lanes')!.scrollTop += dy;
    else if (event.shiftKey || Math.abs(dx) > Math.abs(dy)) panBy((dx || dy) / plotWidth(), 'wheel');
    else
      zoomBy(
        Math.exp(dy * (event.ctrlKey && Math.abs(dy) < 50 ? ZOOM_PER_PINCH_PX : ZOOM_PER_WHEEL_PX)),
        share,
        'wheel',
      );
    moveCursor(event);
  };

  const onDown = (event: PointerEvent) => {
    const share = shareOf(event.clientX);
    if (isOnControl(event) || event.button > 1 || share < 0 || share > 1) return;
    pointers.set(event.pointerId, share);
    const pans =
      event.pointerType === 'touch' ||
      event.shiftKey ||
      event.button === 1 ||
      (event.target as Element).closest('.time-axis');
    selection = pans ? undefined : { from: share, to: share, measures: event.altKey };
    moveCursor(event);
    (event.target as Element).setPointerCapture(event.pointerId);
  };

  const onMove = (event: PointerEvent) => {
    const [before, now] = [pointers.get(event.pointerId), shareOf(event.clientX)];
    if (before !== undefined) {
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      pointers.set(event.pointerId, now);
      if (selection) selection.to = Math.max(0, Math.min(1, now));
      else if (other === undefined) panBy(before - now, 'drag');
      else if ((before - other) / (now - other) > 0) zoomBy((before - other) / (now - other), other, 'drag');
      showBand();
    }
    moveCursor(event);
  };

  const onUp = (event: PointerEvent) => {
    if (!pointers.delete(event.pointerId) || !selection) return;
    const [from, to] = [Math.min(selection.from, selection.to), Math.max(selection.from, selection.to)];
    const take = selection.measures ? measureSpan : showSpan;
    selection = undefined;
    beforeClick = undefined;
    showBand();
    if (event.type === 'pointerup' && (to - from) * plotWidth() >= MIN_DRAG_PX)
      take({ start: timeAt(from)!, end: timeAt(to)! });
    else {
      setHighlight(undefined);
      if (event.type === 'pointerup' && usePanel.getState().tab === 'measure') {
        beforeClick = { cursors: useView.getState().cursors };
        placeNextCursor(timeAt(from)!);
      }
    }
    moveCursor(event);
  };

  const onDoubleClick = (event: MouseEvent) => {
    // The first click has put a cursor under the second.
    const onCursor = (event.target as Element).closest('.measure-cursor') !== null;
    if (onCursor && beforeClick) setCursors(beforeClick.cursors);
    beforeClick = undefined;
    if (onCursor || !isOnControl(event)) setWindow(WHOLE);
  };

  area.addEventListener('wheel', onWheel, { signal, passive: false });
  area.addEventListener('pointerdown', onDown, { signal });
  area.addEventListener('pointermove', onMove, { signal });
  area.addEventListener('pointerup', onUp, { signal });
  area.addEventListener('pointercancel', onUp, { signal });
  area.addEventListener('pointerleave', (event) => event.pointerType === 'mouse' && pointAt({ time: undefined }), {
    signal,
  });
  area.addEventListener('dblclick', onDoubleClick, { signal });
  return () => listening.abort();
}
