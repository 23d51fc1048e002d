import { type RefObject, useEffect, useRef } from 'react';
import type { Span } from '../../../model/time';
import { useCursor, useView } from '../../core/view/store';
import { listenToGestures } from './gestures';
import { type OverlayProps, useLaneSlots } from './slots';
import { placementIn, positionIn } from './TimeAxis';

/** Cursors, markers and gestures over an `area` that has one time axis: all lanes, or one plot of a grid. */
export function TimeOverlay({ area, ...props }: OverlayProps & { area: RefObject<HTMLElement | null> }) {
  const band = useRef<HTMLDivElement>(null);
  const { Overlays } = useLaneSlots();
  const highlight = useView((view) => view.highlight);
  useEffect(() => listenToGestures(area.current!, band.current!), [area]);
  const placement = highlight && placementIn(props.window, highlight);
  return (
    <div className="plot-span lane-overlay">
      {placement && <div className="highlight" style={placement} />}
      <div ref={band} className="zoom-band" hidden />
      <CursorLine window={props.window} />
      <Overlays {...props} />
    </div>
  );
}

function CursorLine({ window }: { window: Span }) {
  const time = useCursor((cursor) => cursor.time);
  return time === undefined || time < window.start || time > window.end ? null : (
    <div className="cursor-line" style={{ left: positionIn(window, time) }} />
  );
}
