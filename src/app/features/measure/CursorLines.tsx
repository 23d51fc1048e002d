import type { PointerEvent } from 'react';
import type { Axis, Span } from '../../../model/time';
import { placementIn, positionIn } from '../../plot/lanes/TimeAxis';
import { useView } from '../../core/view/store';
import { drag } from '../../widgets/drag';
import { placeCursor } from '../../plot/lanes/placeCursors';
import { CURSOR_NAMES, type CursorName, useCursorSpan } from '../../core/view/cursors';
import './measure.css';

/** The measuring cursors over the lanes. Each can be dragged along its whole length. */
export function CursorLines({ window, axis }: { window: Span; axis: Axis }) {
  const cursors = useView((view) => view.cursors);
  const span = useCursorSpan();
  if (cursors?.axis !== axis) return null;
  const between = span && placementIn(window, span);
  const press = (name: CursorName, event: PointerEvent) => {
    const { left, width } = event.currentTarget.parentElement!.getBoundingClientRect();
    drag(event, ({ x }) =>
      placeCursor(name, window.start + Math.max(0, Math.min(1, (x - left) / width)) * (window.end - window.start)),
    );
  };
  return (
    <>
      {between && <div className="measured-span" style={between} />}
      {CURSOR_NAMES.map((name) => {
        const time = cursors[name] ?? NaN;
        return (
          time >= window.start &&
          time <= window.end && (
            <div
              key={name}
              className="measure-cursor"
              data-cursor={name}
              style={{ left: positionIn(window, time) }}
              onPointerDown={(event) => press(name, event)}
            >
              <span>{name.toUpperCase()}</span>
            </div>
          )
        );
      })}
    </>
  );
}
