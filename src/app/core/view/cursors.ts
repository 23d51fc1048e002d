import { useMemo } from 'react';
import type { Axis, Span } from '../../../model/time';
import { currentFrame, useFrame } from './frame';
import { type Cursors, useCursor, useView } from './store';

export const CURSOR_NAMES = ['a', 'b'] as const;
export type CursorName = (typeof CURSOR_NAMES)[number];

function spanOf(cursors: Cursors | undefined, axis: Axis): Span | undefined {
  const { a, b } = cursors?.axis === axis ? cursors : {};
  return a === undefined || b === undefined ? undefined : { start: Math.min(a, b), end: Math.max(a, b) };
}

/** From the earlier cursor to the later, on the clock that is shown, while both are set. Both ends belong to it. */
export function useCursorSpan(): Span | undefined {
  const cursors = useView((view) => view.cursors);
  const { axis } = useFrame();
  return useMemo(() => spanOf(cursors, axis), [cursors, axis]);
}

export function cursorSpan(): Span | undefined {
  return spanOf(useView.getState().cursors, currentFrame().axis);
}

export function currentCursors(): Cursors {
  const { axis } = currentFrame();
  const { cursors } = useView.getState();
  return cursors?.axis === axis ? cursors : { axis };
}

export function setCursor(name: CursorName, time: number | undefined): void {
  const cursors = currentCursors();
  const whole = cursors.axis === 'time' && time !== undefined ? Math.round(time) : time;
  useView.setState({ cursors: { ...cursors, [name]: whole } });
}

export function setCursors(cursors: Cursors | undefined): void {
  useView.setState({ cursors });
}

export function clearCursors(): void {
  setCursors(undefined);
}

/** The pointer's or the keyboard's time, or else the middle of the window. */
export function pointedTime(): number | undefined {
  const { window } = currentFrame();
  return window && (useCursor.getState().time ?? (window.start + window.end) / 2);
}
