import type { PointerEvent } from 'react';
import { laneIndex, moveLane, overlayLane } from '../../core/view/lanes';
import { drag } from '../../widgets/drag';

/** Dropping this near a lane's top or bottom moves the dragged lane there; further in, it overlays. */
const EDGE_SHARE = 0.3;

/** Drags a lane by its header. */
export function dragLane(event: PointerEvent, key: number): void {
  if ((event.target as Element).closest('button, [popover]')) return;
  // The lanes take any other drag as a zoom.
  event.stopPropagation();
  let target: HTMLElement | null | undefined;
  const hover = ({ x, y }: { x: number; y: number }) => {
    target?.removeAttribute('data-drop');
    target = document.elementFromPoint(x, y)?.closest<HTMLElement>(`[data-lane-slot]:not([data-lane-slot="${key}"])`);
    if (!target) return;
    const { top, height } = target.getBoundingClientRect();
    const share = (y - top) / height;
    target.dataset.drop = share < EDGE_SHARE ? 'above' : share > 1 - EDGE_SHARE ? 'below' : 'overlay';
  };
  drag(event, hover, (finished) => {
    const { drop, laneSlot } = target?.dataset ?? {};
    target?.removeAttribute('data-drop');
    if (!finished || !drop) return;
    const onto = laneIndex(Number(laneSlot));
    if (drop === 'overlay') overlayLane(key, onto);
    else moveLane(key, onto + Number(drop === 'below') - Number(laneIndex(key) < onto));
  });
}
