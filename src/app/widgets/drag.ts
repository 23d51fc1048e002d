import type { PointerEvent as ReactPointerEvent } from 'react';

/** Follows a pointer from a press until it is lifted (`finished`) or cancelled. */
export function drag(
  press: ReactPointerEvent,
  onMove: (at: { x: number; y: number; dx: number; dy: number }) => void,
  onEnd?: (finished: boolean) => void,
): void {
  if (press.button !== 0) return;
  const { clientX, clientY, pointerId } = press;
  const listening = new AbortController();
  const listen = (type: 'pointermove' | 'pointerup' | 'pointercancel', handle: (event: PointerEvent) => void) =>
    addEventListener(type, (event) => event.pointerId === pointerId && handle(event), listening);
  const end = ({ type }: PointerEvent) => {
    listening.abort();
    onEnd?.(type === 'pointerup');
  };
  listen('pointermove', ({ clientX: x, clientY: y }) => onMove({ x, y, dx: x - clientX, dy: y - clientY }));
  listen('pointerup', end);
  listen('pointercancel', end);
}
