import type { PointerEvent } from 'react';
import type { ChannelRef } from '../../../model/channel';
import { showsTraces } from '../../../model/lane';
import { addLanes, addToLane, laneIndex, moveLane, moveLaneToPage, overlayLane } from '../../core/view/lanes';
import { showPage } from '../../core/view/pages';
import { type Lane, useView } from '../../core/view/store';
import { drag } from '../../widgets/drag';

/** Dropping this near a lane's edge puts what is dragged there; further in, it joins the lane. */
const EDGE_SHARE = 0.3;
/** A shorter drag is a click. */
const MIN_DRAG_PX = 5;

type Place =
  | { page: number }
  /** Without a lane, after the last. */
  | { page?: undefined; lane?: Lane; drop: 'above' | 'below' | 'before' | 'after' | 'overlay' };

function placeIn(element: HTMLElement, { x, y }: { x: number; y: number }, canJoin: boolean): Place {
  const { pageSlot, laneSlot } = element.dataset;
  if (pageSlot) return { page: Number(pageSlot) };
  const { lanes, page } = useView.getState();
  const lane = lanes[laneIndex(Number(laneSlot))];
  if (!lane) return { drop: 'overlay' };
  const { left, top, width, height } = element.getBoundingClientRect();
  const [across, down] = [(x - left) / width, (y - top) / height];
  const isInner = (share: number) => share >= EDGE_SHARE && share <= 1 - EDGE_SHARE;
  const inRows = page.columns > 1;
  const isNear = inRows ? !isInner(0.25 + across / 2) || y - top < 20 : !isInner(down);
  if (canJoin && !lane.spectrogram && !isNear) return { lane, drop: 'overlay' };
  return { lane, drop: inRows ? (across < 0.5 ? 'before' : 'after') : down < 0.5 ? 'above' : 'below' };
}

/** Follows a drag over the page's plots and tabs, and marks where it would land. */
function dragOverPage(event: PointerEvent, label: string, own: Lane | undefined, onDrop: (place: Place) => void): void {
  let marked: HTMLElement | null | undefined;
  let place: Place | undefined;
  const tag = Object.assign(document.createElement('div'), { className: 'drag-tag', textContent: label });
  const hover = ({ x, y, dx, dy }: { x: number; y: number; dx: number; dy: number }) => {
    if (!tag.isConnected && Math.hypot(dx, dy) < MIN_DRAG_PX) return;
    document.body.append(tag);
    tag.style.translate = `${x}px ${y}px`;
    marked?.removeAttribute('data-drop');
    marked = document.elementFromPoint(x, y)?.closest<HTMLElement>('[data-lane-slot], [data-page-slot], [data-page]');
    if (own && marked?.dataset.laneSlot === String(own.key)) marked = undefined;
    place = marked ? placeIn(marked, { x, y }, !own || showsTraces(own)) : undefined;
    if (marked && place) marked.dataset.drop = place.page === undefined ? place.drop : 'overlay';
  };
  drag(event, hover, (finished) => {
    tag.remove();
    marked?.removeAttribute('data-drop');
    if (finished && place) onDrop(place);
  });
}

/** The index that a lane would get there, were it new. */
function indexAt({ lane, drop }: Exclude<Place, { page: number }>): number {
  return lane ? laneIndex(lane.key) + Number(drop === 'below' || drop === 'after') : useView.getState().lanes.length;
}

/** Drags a lane by its header. */
export function dragLane(event: PointerEvent, key: number): void {
  if ((event.target as Element).closest('button, [popover]')) return;
  // The lanes take any other drag as a zoom.
  event.stopPropagation();
  const own = useView.getState().lanes[laneIndex(key)]!;
  dragOverPage(event, event.currentTarget.querySelector('strong')?.textContent ?? '', own, (place) => {
    if (place.page !== undefined) moveLaneToPage(key, place.page);
    else if (place.lane && place.drop === 'overlay') overlayLane(key, laneIndex(place.lane.key));
    else moveLane(key, indexAt(place) - Number(laneIndex(key) < indexAt(place)));
  });
}

/** Drags channels from the list into a plot, between two, or onto a page's tab. */
export function dragChannels(event: PointerEvent, label: string, refs: readonly ChannelRef[]): void {
  // A finger scrolls the list.
  if (event.pointerType === 'touch') return;
  dragOverPage(event, label, undefined, (place) => {
    if (place.page !== undefined) {
      showPage(place.page);
      addLanes(refs);
    } else if (place.lane && place.drop === 'overlay') addToLane(place.lane.key, refs);
    else addLanes(refs, indexAt(place));
  });
}
