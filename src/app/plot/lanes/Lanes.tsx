import { type RefObject, useEffect, useMemo, useRef, useState } from 'react';
import type { Span } from '../../../model/time';
import { useDeployments } from '../../core/campaign/deployed';
import { useLibrary } from '../../core/library/store';
import { AnyLaneView } from './AnyLaneView';
import type { Frame } from '../../core/view/frame';
import { type Lane, pointAt, useCursor, useView } from '../../core/view/store';
import { useSize } from '../../widgets/useSize';
import { laneFeeds, useFeeds } from './feeds';
import { listenToGestures } from './gestures';
import { laneHeights } from './laneHeights';
import { handleLaneKey } from './laneKeys';
import { laneModel, laneRanges } from './laneModel';
import { GUTTER_PX } from '../../../export/plots/plot';
import { laneName } from './LaneView';
import { markDrawn } from './marks';
import { useLaneSlots } from './slots';
import { placementIn, positionIn, TimeAxis } from './TimeAxis';
import { timeTicks } from '../../../export/drawing/timeTicks';

const AXIS_PX = 38;
/** Lanes this far outside the scrolled view are drawn too. */
const OVERSCAN_PX = 250;

/** The lanes and their time axis. Only those on screen are fed and drawn. */
export function Lanes({ frame, window }: { frame: Frame; window: Span }) {
  const [area, band] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const { width, height } = useSize(area);
  const { Overlays } = useLaneSlots();
  const [scrollTop, setScrollTop] = useState(0);
  const lanes = useView((view) => view.lanes);
  const units = useView((view) => view.units);
  const scaling = useView((view) => view.scaling);
  const filter = useView((view) => view.filter);
  const highlight = useView((view) => view.highlight);
  const recordings = useLibrary((library) => library.recordings);
  const deployments = useDeployments(({ byId }) => byId);
  const settled = useLibrary(({ status, opening }) => status.settled && !opening);

  const models = useMemo(
    () => lanes.map((lane) => laneModel(lane, frame, units, recordings, filter, deployments)),
    [lanes, frame, units, recordings, filter, deployments],
  );
  const boxes = useMemo(() => laneHeights(models, height - AXIS_PX), [models, height]);
  const shown = useMemo(
    () =>
      models.filter(
        (_, i) =>
          boxes[i]!.top < scrollTop + height + OVERSCAN_PX &&
          boxes[i]!.top + boxes[i]!.height > scrollTop - OVERSCAN_PX,
      ),
    [models, boxes, scrollTop, height],
  );
  const refs = useMemo(() => shown.flatMap(({ plotted }) => plotted.map(({ ref }) => ref)), [shown]);
  const plotWidth = Math.max(0, width - GUTTER_PX.left - GUTTER_PX.right);
  const version = useFeeds(laneFeeds, refs, frame, window, plotWidth);
  const ranges = laneRanges(
    shown.filter(({ lane }) => !lane.spectrogram),
    (ref) => laneFeeds.traceOf(ref),
    { window, scaling, units },
  );
  const ticks = useMemo(() => timeTicks(window, plotWidth, frame.axis), [window, plotWidth, frame.axis]);
  const tickTimes = useMemo(() => ticks.map(({ time }) => time), [ticks]);

  useScrollToNewLane(area, lanes);
  useEffect(() => listenToGestures(area.current!, band.current!), [area, band]);
  // No pointer leaves lanes that a key has taken away.
  useEffect(() => () => pointAt({ time: undefined }), []);
  useEffect(() => markDrawn(plotWidth > 0), [version, settled, plotWidth]);

  return (
    <div
      ref={area}
      className="lanes"
      aria-busy={laneFeeds.all.some(({ isFinal }) => !isFinal)}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <div className="lane-stack">
        {models.map((model, i) => (
          <section
            key={model.lane.key}
            className="lane"
            role="group"
            aria-label={`Lane ${laneName(model)}`}
            aria-description={model.station}
            data-lane-slot={model.lane.key}
            tabIndex={i === 0 ? 0 : -1}
            style={{ height: boxes[i]!.height }}
            onKeyDown={(event) => handleLaneKey(event, model.lane)}
          >
            {plotWidth > 0 && shown.includes(model) && (
              <AnyLaneView
                {...boxes[i]!}
                model={model}
                traces={model.plotted.map(({ ref }) => laneFeeds.traceOf(ref))}
                frame={frame}
                window={window}
                range={ranges.get(model.lane.key)}
                timeTicks={tickTimes}
                index={i}
                count={models.length}
                width={width}
              />
            )}
          </section>
        ))}
        <div className="plot-span lane-overlay">
          {highlight && <Highlight span={highlight} window={window} />}
          <div ref={band} className="zoom-band" hidden />
          <CursorLine window={window} />
          <Overlays frame={frame} window={window} widthPx={plotWidth} />
        </div>
      </div>
      <TimeAxis frame={frame} window={window} ticks={ticks} widthPx={plotWidth} />
    </div>
  );
}

/** A lane that is added below the others may be out of sight. */
function useScrollToNewLane(area: RefObject<HTMLElement | null>, lanes: readonly Lane[]): void {
  const before = useRef(lanes);
  useEffect(() => {
    const known = new Set(before.current.map(({ key }) => key));
    before.current = lanes;
    const added = lanes.find(({ key }) => !known.has(key));
    if (added) area.current?.querySelector(`[data-lane-slot="${added.key}"]`)?.scrollIntoView({ block: 'nearest' });
  }, [area, lanes]);
}

function Highlight({ span, window }: { span: Span; window: Span }) {
  const placement = placementIn(window, span);
  return placement && <div className="highlight" style={placement} />;
}

function CursorLine({ window }: { window: Span }) {
  const time = useCursor((cursor) => cursor.time);
  return time === undefined || time < window.start || time > window.end ? null : (
    <div className="cursor-line" style={{ left: positionIn(window, time) }} />
  );
}
