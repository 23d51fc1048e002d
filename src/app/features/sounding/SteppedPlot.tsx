import { type KeyboardEvent, type MouseEvent, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { themeOf, useSettings } from '../../core/base/settings';
import { palette } from '../../widgets/palette';
import { sizedContext } from '../../widgets/sizedContext';
import { useSize } from '../../widgets/useSize';
import { Pen, type Size } from './pen';

interface Props {
  className: string;
  label: string;
  draw: (pen: Pen, size: Size) => void;
  /** Where the cursor can stand, from left to right. */
  stops: (width: number) => number[];
  readout: (stop: number) => ReactNode;
  onChoose?: (stop: number) => void;
}

/** A canvas with a cursor that the pointer or the arrows move from stop to stop, and a readout beside it. */
export function SteppedPlot({ className, label, draw, stops, readout, onChoose }: Props) {
  const [frame, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(frame);
  const theme = useSettings(themeOf);
  const [chosen, setChosen] = useState<number>();
  useLayoutEffect(() => {
    if (size.width > 0)
      draw(new Pen(sizedContext(canvas.current!, size.width, size.height, devicePixelRatio), palette()), size);
  }, [canvas, draw, size, theme]);

  const places = stops(size.width);
  const stop = chosen !== undefined && chosen < places.length ? chosen : undefined;
  const nearest = ({ clientX, currentTarget }: MouseEvent) => {
    const distances = places.map((x) => Math.abs(clientX - currentTarget.getBoundingClientRect().left - x));
    return places.length > 0 ? distances.indexOf(Math.min(...distances)) : undefined;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const last = places.length - 1;
    const next = { ArrowLeft: (stop ?? last + 1) - 1, ArrowRight: (stop ?? -1) + 1, Home: 0, End: last }[event.key];
    if (next !== undefined) setChosen(Math.max(0, Math.min(last, next)));
    else if (event.key === 'Escape' && stop !== undefined) setChosen(undefined);
    else if (event.key === 'Enter' && stop !== undefined) onChoose?.(stop);
    else return;
    event.preventDefault();
  };
  const x = stop === undefined ? undefined : Math.round(places[stop]!);
  return (
    <div
      ref={frame}
      className={`stepped-plot ${className}`}
      role="group"
      aria-label={label}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerMove={(event) => setChosen(nearest(event))}
      onPointerLeave={() => setChosen(undefined)}
      onBlur={() => setChosen(undefined)}
      onClick={(event) => places.length > 0 && onChoose?.(nearest(event)!)}
    >
      <canvas ref={canvas} />
      {x !== undefined && <div className="stepped-cursor" style={{ left: x }} />}
      <div
        className="stepped-readout"
        role="status"
        style={x === undefined ? undefined : x > size.width / 2 ? { right: size.width - x + 12 } : { left: x + 12 }}
      >
        {stop !== undefined && readout(stop)}
      </div>
    </div>
  );
}
