import type { KeyboardEvent } from 'react';
import { showChannel } from '../../core/routing/panel';
import { laneIndex, moveLane, overlayLane, removeLane, resizeLane, splitLane } from '../../core/view/lanes';
import { type Lane, pointAt, useView } from '../../core/view/store';

/** A lane may have to be scrolled to and mounted first. */
export function focusLane(key: number | undefined): void {
  if (key === undefined) return;
  pointAt({ lane: key });
  document.querySelector(`[data-lane-slot="${key}"]`)?.scrollIntoView({ block: 'nearest' });
  requestAnimationFrame(() => document.querySelector<HTMLElement>(`[data-lane-slot="${key}"]`)?.focus());
}

/** The keys that act on the lane that has the focus. */
export function handleLaneKey(event: KeyboardEvent<HTMLElement>, { key, height, channels }: Lane): void {
  if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey) return;
  const { lanes } = useView.getState();
  const index = laneIndex(key);
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  let focus: number | undefined = key;
  if (step && event.altKey) moveLane(key, index + step);
  else if (step && event.shiftKey) resizeLane(key, height * 1.25 ** step);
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
