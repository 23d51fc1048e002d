import { drawPage, FOOT_PX, pageHeight, pageTitle, windowText, withRoomForHeaders } from '../../../export/plots/page';
import { tracesPlot } from '../../../export/plots/lanes/plot';
import { GUTTER_PX, HEADER_PX, messagePlot } from '../../../export/plots/plot';
import { latestSample, valuesPlot } from '../../../export/plots/values';
import { type ChannelRef, refKey, sameRef } from '../../../model/channel';
import { mapConcurrently } from '../../../model/collections';
import { showsTraces } from '../../../model/lane';
import type { Span } from '../../../model/time';
import { ask } from '../../core/engine/client';
import { useLibrary } from '../../core/library/store';
import type { Drawing } from '../../core/routing/views';
import { filterInForce } from '../../core/view/filterInForce';
import { currentFrame, type Frame } from '../../core/view/frame';
import { stationName } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { laneFeeds } from '../../plot/lanes/feeds';
import { laneModel, laneRanges } from '../../plot/lanes/laneModel';
import { offeredPlot } from '../../plot/pictures/offeredPlots';
import { printScale, Sheet, textWidth } from '../../plot/pictures/sheet';

/** The lanes that are in view, with their heights. */
function seenLanes(area: Element, frame: Frame) {
  const { lanes, units } = useView.getState();
  const room = area.getBoundingClientRect();
  return lanes.flatMap((lane) => {
    const seen = area.querySelector(`[data-lane-slot="${lane.key}"]`)?.getBoundingClientRect();
    const model = laneModel(lane, frame, units, useLibrary.getState().recordings);
    const inView = seen && seen.bottom > room.top + HEADER_PX && seen.top < room.bottom - FOOT_PX - HEADER_PX;
    return inView && model.plotted.length > 0 ? { model, height: seen.height } : [];
  });
}

/** Asks for columns as fine as the picture's. A filtered trace is taken as it is drawn, since filtering takes long. */
async function fineTraces(refs: readonly ChannelRef[], { clock }: Frame, window: Span, columns: number) {
  const traces = await mapConcurrently(refs, async (ref) => {
    const request = { ...ref, window, columns, clock, refine: true };
    const fine = filterInForce(ref)
      ? undefined
      : ask((coordinator) => coordinator.trace(request, `picture ${refKey(ref)}`));
    return [refKey(ref), (await fine?.catch(() => undefined)) ?? laneFeeds.traceOf(ref)] as const;
  });
  const byKey = new Map(traces);
  return (ref: ChannelRef) => byKey.get(refKey(ref));
}

function limitsOf(ref: ChannelRef) {
  return useView.getState().board.find((entry) => sameRef(entry, ref))?.limits;
}

export async function tracesPicture(): Promise<Drawing> {
  const frame = currentFrame();
  const { window, axis, clock, recordings, extent = window } = frame;
  const {
    units,
    scaling,
    page: { columns },
  } = useView.getState();
  const area = document.querySelector('.lanes');
  const seen = area ? seenLanes(area, frame) : [];
  if (!area || !window || !extent || seen.length === 0) return () => false;
  const width = area.clientWidth;
  const traced = seen.map(({ model }) => model).filter(({ lane }) => showsTraces(lane));
  const refs = traced.flatMap(({ plotted }) => plotted.map(({ ref }) => ref));
  const widest = (width / columns) * Math.min(columns, Math.max(1, ...traced.map(({ lane }) => lane.width ?? 1)));
  const traceOf = await fineTraces(
    refs,
    frame,
    window,
    Math.round((widest - GUTTER_PX.left - GUTTER_PX.right) * printScale(width)),
  );
  const ranges = laneRanges(traced, traceOf, { window, units, scaling });
  const scene = { window, axis, clock, units };
  const lanes = seen.map(({ model, height }) => {
    const { lane, plotted } = model;
    const plot = showsTraces(lane)
      ? tracesPlot(
          model,
          plotted.map(({ ref }) => traceOf(ref)),
          ranges.get(lane.key),
          scene,
          height,
        )
      : lane.tile?.kind === 'values'
        ? valuesPlot(
            model,
            plotted.map((curve) => latestSample(curve, scene)),
            limitsOf,
            { ...scene, window: extent },
          )
        : (offeredPlot(lane.key) ?? messagePlot('Nothing to show'));
    return { model, plot, height };
  });
  const page = withRoomForHeaders({ textWidth }, { scene, columns, width, lanes });
  return (canvas) => {
    drawPage(new Sheet(canvas, width, pageHeight(page), pageTitle(recordings, stationName), windowText(scene)), page);
    return true;
  };
}
