import { useMemo } from 'react';
import type { Axis, Span } from '../../../model/time';
import { currentFrame, useFrame } from './frame';
import { type Cursors, useView } from './store';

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
