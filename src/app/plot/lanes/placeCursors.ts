import type { Span } from '../../../model/time';
import { usePanel } from '../../core/routing/panel';
import { laneFeeds } from './feeds';
import { currentFrame } from '../../core/view/frame';
import { type Cursors, useCursor, useView } from '../../core/view/store';

export const CURSOR_NAMES = ['a', 'b'] as const;
export type CursorName = (typeof CURSOR_NAMES)[number];

/** A sample this near, as a share of the window, draws a cursor to itself. */
const SNAP_SHARE = 0.1;

function currentCursors(): Cursors {
  const { axis } = currentFrame();
  const { cursors } = useView.getState();
  return cursors?.axis === axis ? cursors : { axis };
}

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

export function setCursor(name: CursorName, time: number | undefined): void {
  const cursors = currentCursors();
  const whole = cursors.axis === 'time' && time !== undefined ? Math.round(time) : time;
  useView.setState({ cursors: { ...cursors, [name]: whole } });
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

/** The pointer's or the keyboard's time, or else the middle of the window. */
export function pointedTime(): number | undefined {
  const { window } = currentFrame();
  return window && (useCursor.getState().time ?? (window.start + window.end) / 2);
}

export function placeAtPointer(name: CursorName): void {
  const time = pointedTime();
  if (time === undefined) return;
  placeCursor(name, time);
  usePanel.setState({ tab: 'measure' });
}

export function measureSpan({ start, end }: Span): void {
  placeCursor('a', start);
  placeCursor('b', end);
  usePanel.setState({ tab: 'measure' });
}

export function clearCursors(): void {
  useView.setState({ cursors: undefined });
}

/** Sets both cursors around the middle third of the window, or takes them away. */
export function toggleMeasuring(): void {
  const { window } = currentFrame();
  if (useView.getState().cursors) {
    clearCursors();
    usePanel.setState(({ tab }) => ({ tab: tab === 'measure' ? 'summary' : tab }));
  } else if (window) {
    const third = (window.end - window.start) / 3;
    measureSpan({ start: window.start + third, end: window.end - third });
  }
}
