import { type RefObject, useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { timeTicks } from '../../../export/drawing/timeTicks';
import { type ChannelRef, refKey } from '../../../model/channel';
import { isGrid, isOnTimeAxis, showsTraces } from '../../../model/lane';
import type { Span } from '../../../model/time';
import { useDeployments } from '../../core/campaign/deployed';
import { useLibrary } from '../../core/library/store';
import type { Frame } from '../../core/view/frame';
import { useWanted } from '../../core/view/lanes';
import { type Lane, pointAt, useView } from '../../core/view/store';
import { useSize } from '../../widgets/useSize';
import { laneFeeds, useFeeds } from './feeds';
import { gridBoxes, stackedBoxes } from './laneBoxes';
import { LaneCell, plotWidthOf } from './LaneCell';
import { laneModel, laneRanges } from './laneModel';
import { markDrawn } from './marks';
import { AxisName, TimeAxis } from './TimeAxis';
import { TimeOverlay } from './TimeOverlay';

/** Below the lanes: the time axis, or in a grid only its name. */
const FOOT_PX = { stacked: 38, grid: 18 };
/** Lanes this far outside the scrolled view are drawn too. */
const OVERSCAN_PX = 250;

/** The lanes of the page that shows. Only those on screen are fed and drawn. */
export function Lanes({ frame, window }: { frame: Frame; window: Span }) {
  const area = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(area);
  const [scrollTop, setScrollTop] = useState(0);
  const lanes = useView((view) => view.lanes);
  const columns = useView((view) => view.page.columns);
  const units = useView((view) => view.units);
  const scaling = useView((view) => view.scaling);
  const filter = useView((view) => view.filter);
  const recordings = useLibrary((library) => library.recordings);
  const deployments = useDeployments(({ byId }) => byId);
  const board = useView((view) => view.board);
  const settled = useLibrary(({ status, opening }) => status.settled && !opening);

  const models = useMemo(
    () => lanes.map((lane) => laneModel(lane, frame, units, recordings, filter, deployments, board)),
    [lanes, frame, units, recordings, filter, deployments, board],
  );
  const inGrid = isGrid(lanes, columns);
  const cells = useMemo(() => {
    const room = { width, height: height - FOOT_PX[inGrid ? 'grid' : 'stacked'] };
    const boxes = inGrid ? gridBoxes(models, columns, room) : stackedBoxes(models, room);
    return boxes.map((box, i) => {
      const isNear = box.top < scrollTop + height + OVERSCAN_PX && box.top + box.height > scrollTop - OVERSCAN_PX;
      return { model: models[i]!, box, isDrawn: isNear && plotWidthOf(box.width) > 0 };
    });
  }, [models, inGrid, columns, width, height, scrollTop]);
  const fed = useMemo(() => cells.filter(({ model, isDrawn }) => isDrawn && !model.lane.tile), [cells]);
  const refs = useMemo(() => fed.flatMap(({ model }) => model.plotted.map(({ ref }) => ref)), [fed]);
  const columnsOf = useCallback(
    (ref: ChannelRef) => {
      const own = fed.filter(({ model }) => model.plotted.some((one) => refKey(one.ref) === refKey(ref)));
      return Math.max(...own.map(({ box }) => plotWidthOf(box.width)));
    },
    [fed],
  );
  const version = useFeeds(laneFeeds, refs, frame, window, columnsOf);
  const ranges = laneRanges(
    fed.map(({ model }) => model).filter(({ lane }) => showsTraces(lane)),
    (ref) => laneFeeds.traceOf(ref),
    { window, scaling, units },
  );
  const widthPx = plotWidthOf(width);
  const ticks = useMemo(() => timeTicks(window, widthPx, frame.axis), [window, widthPx, frame.axis]);
  const firstOverTime = lanes.find(isOnTimeAxis);

  useScrollToWantedLane(area, lanes);
  // No pointer leaves lanes that a key has taken away.
  useEffect(() => () => pointAt({ time: undefined }), []);
  useEffect(() => markDrawn(widthPx > 0), [version, settled, widthPx]);

  return (
    <div
      ref={area}
      className={inGrid ? 'lanes grid' : 'lanes'}
      aria-busy={laneFeeds.all.some(({ isFinal }) => !isFinal)}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <div
        className="lane-stack"
        data-page
        style={{ minHeight: Math.max(...cells.map(({ box }) => box.top + box.height)) }}
      >
        {cells.map((cell, i) => {
          const { lane, plotted } = cell.model;
          return (
            <LaneCell
              key={lane.key}
              {...cell}
              traces={lane.tile ? [] : plotted.map(({ ref }) => laneFeeds.traceOf(ref))}
              frame={frame}
              window={window}
              range={ranges.get(lane.key)}
              isFirst={i === 0}
              grid={inGrid ? { columns, hasEvents: lane === firstOverTime } : undefined}
            />
          );
        })}
        {!inGrid && <TimeOverlay area={area} frame={frame} window={window} widthPx={widthPx} />}
      </div>
      {inGrid ? (
        <AxisName frame={frame} window={window} />
      ) : (
        <TimeAxis frame={frame} window={window} ticks={ticks} widthPx={widthPx} />
      )}
    </div>
  );
}

/** A lane that is added below the others may be out of sight, as may one that is asked for again. */
function useScrollToWantedLane(area: RefObject<HTMLElement | null>, lanes: readonly Lane[]): void {
  const before = useRef(lanes);
  const reveal = useCallback(
    (key?: number) => {
      area.current?.querySelector(`[data-lane-slot="${key}"]`)?.scrollIntoView({ block: 'nearest' });
    },
    [area],
  );
  useEffect(() => {
    const known = new Set(before.current.map(({ key }) => key));
    before.current = lanes;
    const added = lanes.filter(({ key }) => !known.has(key));
    // As many as fit, from the first on.
    if (added.length > 1) reveal(added.at(-1)!.key);
    if (added.length > 0) reveal(added[0]!.key);
  }, [reveal, lanes]);
  useEffect(() => useWanted.subscribe(({ key }) => reveal(key)), [reveal]);
}
