import type { Span } from '../../../model/time';
import { showTab } from '../../core/routing/panel';
import { laneFeeds } from './feeds';
import { currentFrame } from '../../core/view/frame';
import { currentCursors, type CursorName, setCursor } from '../../core/view/cursors';
import { useCursor, useView } from '../../core/view/store';

/** A sample this near, as a share of the window, draws a cursor to itself. */
const SNAP_SHARE = 0.1;

/** Where the lane under the pointer shows single samples, the time of the nearest that is in view. */
function snapped(time: number): number {
  const { window } = currentFrame();
  const { lanes } = useView.getState();
  const lane = lanes.find(({ key }) => key === useCursor.getState().lane) ?? lanes[0];
  const trace = lane && laneFeeds.traceOf(lane.channels[0]!);
  if (!window || trace?.detail !== 'samples') return time;
  const seen = trace.first.filter((at) => at >= window.start && at <= window.end);
  const nearest = seen.reduce((best, at) => (Math.abs(at - time) < Math.abs(best - time) ? at : best), Infinity);
  return Math.abs(nearest - time) <= SNAP_SHARE * (window.end - window.start) ? nearest : time;
}

export function placeCursor(name: CursorName, time: number): void {
  setCursor(name, snapped(time));
}

/** Places the cursor that is missing, or else moves the nearer one. */
export function placeNextCursor(time: number): void {
  const { a, b } = currentCursors();
  const movesA = a === undefined || (b !== undefined && Math.abs(a - time) <= Math.abs(b - time));
  placeCursor(movesA ? 'a' : 'b', time);
}

export function measureSpan({ start, end }: Span): void {
  placeCursor('a', start);
  placeCursor('b', end);
  showTab('measure');
}
