import { type KeyboardEvent, type MouseEvent, useLayoutEffect, useRef } from 'react';
import { themeOf, useSettings } from '../../core/base/settings';
import { palette } from '../../widgets/palette';
import { sizedContext } from '../../widgets/sizedContext';
import { useSize } from '../../widgets/useSize';
import { type Panel, type Plot, type Spot, spotBeside, spotNear } from './plot';

/** A pointer further than this from every curve points at none. */
const REACH_PX = 24;
const ARROWS: Record<string, [across: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const LINES_WITH_SHIFT = 8;

interface Pointing {
  spot: Spot | undefined;
  onSpot: (spot: Spot | undefined) => void;
}

export function NoisePanel({ panel, ...pointing }: { panel: Panel } & Pointing) {
  const { title, about, marked, plot, problem } = panel;
  return (
    <figure className="noise-panel" data-marked={marked}>
      <figcaption>
        <strong>{title}</strong> <span className="muted">{about}</span>
      </figcaption>
      {plot ? (
        <PlotArea title={title} plot={plot} {...pointing} />
      ) : (
        <div className="placeholder">{problem ? <p>{problem}</p> : <p className="late">Reading…</p>}</div>
      )}
    </figure>
  );
}

function PlotArea({ title, plot, spot, onSpot }: { title: string; plot: Plot } & Pointing) {
  const [area, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(area);
  const theme = useSettings(themeOf);
  useLayoutEffect(() => {
    plot.draw(sizedContext(canvas.current!, size.width, size.height, devicePixelRatio), size, palette(), spot);
  }, [canvas, plot, size, spot, theme]);

  const spotUnder = ({ clientX, clientY }: MouseEvent) => {
    const { left, top } = area.current!.getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    const near = spotNear(plot, size, x, y);
    const point = near && plot.pointOf(near, size);
    // The columns of a short recording are wide.
    const reach = Math.max(REACH_PX, size.width / plot.lines);
    return point && Math.abs(point.x - x) <= reach && Math.abs(point.y - y) <= REACH_PX ? near : undefined;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const [across = 0, up] = ARROWS[event.key] ?? [];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (up !== undefined && !spot) onSpot(spotNear(plot, size, size.width / 2, size.height / 2));
    else if (up !== undefined)
      onSpot(spotBeside(plot, size, spot!, across * (event.shiftKey ? LINES_WITH_SHIFT : 1), up));
    else if (event.key === 'Enter' && spot) plot.open(spot);
    else if (event.key === 'Escape' && spot) onSpot(undefined);
    else return;
    event.preventDefault();
  };

  return (
    <div
      ref={area}
      className="noise-plot"
      role="group"
      aria-label={`Noise of ${title}. Arrows move the cursor, and Enter shows its traces.`}
      tabIndex={0}
      data-pointing={spot !== undefined}
      onPointerMove={(event) => onSpot(spotUnder(event))}
      onPointerLeave={() => onSpot(undefined)}
      onBlur={() => onSpot(undefined)}
      onClick={(event) => {
        const under = spotUnder(event);
        if (under) plot.open(under);
      }}
      onKeyDown={onKeyDown}
    >
      <canvas ref={canvas} />
    </div>
  );
}
