import type { KeyboardEvent } from 'react';
import { type Cell, placeLanes } from '../../../model/lane';
import { showChannel } from '../../core/routing/panel';
import {
  laneIndex,
  overlayLane,
  removeLane,
  setLaneWidth,
  splitLane,
  stepLaneHeight,
  swapLanes,
} from '../../core/view/lanes';
import { type Lane, pointAt, useView } from '../../core/view/store';

/** A lane may have to be scrolled to and mounted first. */
export function focusLane(key: number | undefined): void {
  if (key === undefined) return;
  pointAt({ lane: key });
  document.querySelector(`[data-lane-slot="${key}"]`)?.scrollIntoView({ block: 'nearest' });
  requestAnimationFrame(() => document.querySelector<HTMLElement>(`[data-lane-slot="${key}"]`)?.focus());
}

/** The index of the lane that lies above or below one. */
function neighbour(index: number, step: number): number {
  const { lanes, page } = useView.getState();
  const cells = placeLanes(lanes, page.columns);
  const own = cells[index]!;
  const isThere = ({ left, width }: Cell, i: number) =>
    Math.sign(i - index) === step && left <= own.left && own.left < left + width;
  return step > 0 ? cells.findIndex(isThere) : cells.findLastIndex(isThere);
}

/** The keys that act on the lane that has the focus. Plain ← and → always pan, so ↑ and ↓ go through a grid row by row. */
export function handleLaneKey(event: KeyboardEvent<HTMLElement>, lane: Lane): void {
  if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey) return;
  const { key, channels, width = 1 } = lane;
  const { lanes, page } = useView.getState();
  const index = laneIndex(key);
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const sideways = page.columns > 1 && { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  let focus: number | undefined = key;
  if (step && event.altKey) swapLanes(key, neighbour(index, step));
  else if (sideways && event.altKey) swapLanes(key, index + sideways);
  else if (step && event.shiftKey) stepLaneHeight(lane, 1.25 ** step);
  else if (sideways && event.shiftKey) setLaneWidth(key, Math.min(width, page.columns) + sideways);
  else if (step) focus = lanes[index + step]?.key;
  else if (event.key === 'm') {
    overlayLane(key, index - 1);
    focus = lanes[index - 1]?.key;
  } else if (event.key === 'M') splitLane(key);
  else if (event.key === 'i') showChannel(channels[0]!);
  else if (event.key === 'Delete' || event.key === 'Backspace') {
    removeLane(key);
    focus = (lanes[index + 1] ?? lanes[index - 1])?.key;
  } else if (event.key === 'Enter') {
    event.currentTarget.querySelector<HTMLElement>('.lane-menu')?.click();
    focus = undefined;
  } else return;
  event.preventDefault();
  focusLane(focus);
}
