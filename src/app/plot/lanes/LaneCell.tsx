import { type PointerEvent, useMemo, useRef } from 'react';
import { timeTicks } from '../../../export/drawing/timeTicks';
import { GUTTER_PX, HEADER_PX } from '../../../export/plots/plot';
import { isOnTimeAxis } from '../../../model/lane';
import { resizeLane, setLaneWidth } from '../../core/view/lanes';
import { drag } from '../../widgets/drag';
import { AnyLaneView } from './AnyLaneView';
import type { LaneBox } from './laneBoxes';
import { handleLaneKey } from './laneKeys';
import { laneName } from './laneName';
import type { LaneProps } from './LaneView';
import { useLaneSlots } from './slots';
import { TileHeader } from './TilePlot';
import { TimeLabels } from './TimeAxis';
import { TimeOverlay } from './TimeOverlay';

const TIME_LABELS_PX = 17;
/** A grid's labels are smaller, and may stand closer. */
const GRID_TICK_DENSITY = 1.3;

export const plotWidthOf = (width: number): number => Math.max(0, width - GUTTER_PX.left - GUTTER_PX.right);

interface Props extends Pick<LaneProps, 'model' | 'traces' | 'frame' | 'window' | 'range'> {
  box: LaneBox;
  isFirst: boolean;
  /** Out of sight, it is an empty box. */
  isDrawn: boolean;
  /** Set in a grid, where each plot has its own axis. `hasEvents` is for the one that marks events on it. */
  grid?: { columns: number; hasEvents: boolean };
}

/** A lane or tile at its place on the page, with the edges by which it is resized. */
export function LaneCell({ box, isFirst, isDrawn, grid, ...lane }: Props) {
  const { model, frame, window } = lane;
  const { key, tile } = model.lane;
  const { left, top, width, height } = box;
  const element = useRef<HTMLElement>(null);
  const { tiles } = useLaneSlots();
  const widthPx = plotWidthOf(width);
  const tickRoom = grid ? GRID_TICK_DENSITY * widthPx : widthPx;
  const ticks = useMemo(() => timeTicks(window, tickRoom, frame.axis), [window, tickRoom, frame.axis]);
  const tickTimes = useMemo(() => ticks.map(({ time }) => time), [ticks]);
  const hasOwnAxis = grid && isOnTimeAxis(model.lane) && model.plotted.length > 0;
  const room = { width, height: height - (hasOwnAxis ? TIME_LABELS_PX : 0) };
  const Body = tile && (tiles[tile.kind]?.Body ?? TileHeader);

  return (
    <section
      ref={element}
      className="lane"
      role="group"
      aria-label={tile ? laneName(model) : `Lane ${laneName(model)}`}
      aria-description={model.station}
      data-lane-slot={key}
      tabIndex={isFirst ? 0 : -1}
      style={{ left, top, width, height }}
      onKeyDown={(event) => handleLaneKey(event, model.lane)}
    >
      {isDrawn && (
        <>
          {Body ? (
            <Body model={model} frame={frame} window={window} width={width} height={room.height - HEADER_PX - 1} />
          ) : (
            <AnyLaneView {...lane} {...room} timeTicks={tickTimes} />
          )}
          {hasOwnAxis && (
            <>
              <TimeLabels frame={frame} window={window} ticks={ticks} widthPx={widthPx} hasEvents={grid.hasEvents} />
              <TimeOverlay area={element} frame={frame} window={window} widthPx={widthPx} />
            </>
          )}
          {(grid ?? !model.states) && <Edges {...{ model, box }} columns={grid?.columns ?? 1} />}
        </>
      )}
    </section>
  );
}

function Edges({ model: { lane }, box, columns }: Pick<Props, 'model' | 'box'> & { columns: number }) {
  const resize = (edge: string) => (event: PointerEvent) =>
    drag(event, ({ dx, dy }) => {
      if (edge !== 'right') resizeLane(lane.key, box.weightFor(box.height + dy));
      if (edge !== 'bottom') setLaneWidth(lane.key, Math.min(columns, lane.width ?? 1) * (1 + dx / box.width));
    });
  return (columns > 1 ? ['bottom', 'right', 'corner'] : ['bottom']).map((edge) => (
    <div key={edge} className="lane-resizer" data-edge={edge} onPointerDown={resize(edge)} />
  ));
}
