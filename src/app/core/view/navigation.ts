import { correct, uncorrect } from '../../../model/correction';
import { axisOn } from '../../../model/recording';
import type { Axis, Clock, Span } from '../../../model/time';
import { currentFrame } from './frame';
import { useCursor, useView, type ViewWindow, WHOLE } from './store';

const SHORTEST: Record<Axis, number> = { time: 10, frames: 1e-4 };
const MAX_HISTORY = 200;
/** Steps of one wheel turn, pinch or held key come closer together than this, and are one step of the history. */
const GESTURE_MS = 500;

let lastGesture = { name: '', at: -Infinity };

export function setWindow(window: ViewWindow, gesture?: string): void {
  const view = useView.getState();
  if (JSON.stringify(window) === JSON.stringify(view.window)) return;
  const now = performance.now();
  const continues = gesture === lastGesture.name && now - lastGesture.at < GESTURE_MS;
  lastGesture = { name: gesture ?? '', at: now };
  useView.setState({
    window,
    past: continues ? view.past : [...view.past, view.window].slice(-MAX_HISTORY),
    future: [],
  });
}

/** Shows a span, kept long enough to draw and near enough to the data to find the way back. */
export function showSpan({ start, end }: Span, gesture?: string): void {
  const { axis, extent } = currentFrame();
  if (!extent || !Number.isFinite(start + end)) return;
  const length = Math.max(end - start, SHORTEST[axis]);
  if (start <= extent.start && end >= extent.end) return setWindow(WHOLE, gesture);
  const middle = Math.max(extent.start - length / 4, Math.min(extent.end + length / 4, (start + end) / 2));
  const moved = middle !== (start + end) / 2 || length !== end - start;
  setWindow(
    { kind: 'fixed', axis, ...(moved ? { start: middle - length / 2, end: middle + length / 2 } : { start, end }) },
    gesture,
  );
}

/** A factor below 1 zooms in. The time at `share` of the window's width stays in place. */
export function zoomBy(factor: number, share = cursorShare() ?? 0.5, gesture?: string): void {
  const { window, extent, axis } = currentFrame();
  if (!window || !extent) return;
  const before = window.end - window.start;
  const length = Math.max(before * factor, SHORTEST[axis]);
  if (factor > 1 && length >= extent.end - extent.start) return setWindow(WHOLE, gesture);
  const start = window.start + share * (before - length);
  showSpan({ start, end: start + length }, gesture);
}

function cursorShare(): number | undefined {
  const { window } = currentFrame();
  const { time } = useCursor.getState();
  return window && time !== undefined && time >= window.start && time <= window.end
    ? (time - window.start) / (window.end - window.start)
    : undefined;
}

/** Moves by a share of the window's width. */
export function panBy(share: number, gesture?: string): void {
  const { window } = currentFrame();
  if (!window) return;
  const by = share * (window.end - window.start);
  showSpan({ start: window.start + by, end: window.end + by }, gesture);
}

/** Shows a span or a moment with room around it, and marks it. */
export function reveal(span: Span): void {
  const { window, extent } = currentFrame();
  if (!window || !extent) return;
  const whole = extent.end - extent.start;
  const room = span.end > span.start ? span.end - span.start : Math.min(window.end - window.start, whole / 20) / 2;
  showSpan({ start: span.start - room, end: span.end + room });
  useView.setState({ highlight: span });
}

export function stepHistory(direction: 'back' | 'forward'): void {
  const { window, past, future } = useView.getState();
  lastGesture = { name: '', at: -Infinity };
  if (direction === 'back' && past.length > 0)
    useView.setState({ window: past.at(-1), past: past.slice(0, -1), future: [...future, window] });
  if (direction === 'forward' && future.length > 0)
    useView.setState({ window: future.at(-1), past: [...past, window], future: future.slice(0, -1) });
}

/** Changes the clock, and the window with it, so that the same samples stay in view. */
export function setClock(clock: Clock): void {
  const view = useView.getState();
  const [lead] = currentFrame().recordings;
  if (clock === view.clock) return;
  if (!lead) return useView.setState({ clock });
  const axis = axisOn(lead, clock);
  const convert = (time: number) => (clock === 'utc' ? correct : uncorrect)(lead.correction, time);
  const end = lead.extent[view.clock]?.end ?? 0;
  const converted = (window: ViewWindow): ViewWindow => {
    if (window.kind === 'whole') return window;
    if (window.kind === 'tail')
      return axis === window.axis
        ? window
        : { kind: 'tail', axis, length: convert(end) - convert(end - window.length) };
    const start = convert(window.start);
    return { kind: 'fixed', axis, start, end: Math.max(convert(window.end), start + SHORTEST[axis]) };
  };
  const { window, past, future, cursors } = view;
  const moved = (time: number | undefined) =>
    time === undefined ? undefined : axis === 'time' ? Math.round(convert(time)) : convert(time);
  useView.setState({
    clock,
    window: converted(window),
    past: past.map(converted),
    future: future.map(converted),
    highlight: undefined,
    cursors: cursors && { axis, a: moved(cursors.a), b: moved(cursors.b) },
  });
  useCursor.setState({ time: undefined });
}
