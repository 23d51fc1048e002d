import type { Recordings } from '../../analysis/analysis';
import { runAnalysis } from '../../analysis/run';
import type { ChannelRef } from '../../model/channel';
import { mapConcurrently } from '../../model/collections';
import { TILE_SPECTRUM_SAMPLES, type TileKind } from '../../model/lane';
import type { Layout } from '../../model/layout';
import type { Limits } from '../../model/limits';
import type { SpectrogramSettings } from '../../model/spectrum';
import type { Trace } from '../../model/trace';
import { causeOf } from '../../model/wording';
import type { Size } from '../drawing/pen';
import { cloudPlot } from './cloud';
import { histogramPlot } from './histogram';
import { imagePlot, imageRows, imageSettings } from './image/plot';
import type { LaneModel, Plotted } from './lanes/laneModel';
import { laneRanges } from './lanes/laneRanges';
import { tracesPlot } from './lanes/plot';
import { GUTTER_PX, messagePlot, type Plot, type Scene } from './plot';
import { spectrumPlot } from './spectra/plot';
import { frequencyScale } from './spectrogram/image';
import { colouredSpan, levelsWithin, SPECTROGRAM_COLUMNS, spectrogramPlot } from './spectrogram/plot';
import { inUnits } from './spectrogram/units';
import { type LastSample, latestSample, valuesPlot } from './values';

const AT_ONCE = 4;

/** What a page's plots are made from, where there is no screen that has them already. */
export interface PlotSource {
  recordings: Recordings;
  scene: Scene;
  scaling: Layout['scaling'];
  /** Of the picture's pixels to one of the page. */
  scale: number;
  limitsOf: (ref: ChannelRef) => Limits | undefined;
}

export interface SizedLane extends Size {
  model: LaneModel;
}

type Maker = (lane: SizedLane, source: PlotSource) => Promise<Plot>;

const TILE_MAKERS: Record<TileKind, Maker> = {
  async spectrum({ model }, { recordings, scene }) {
    const { window, clock } = scene;
    const estimate = ({ ref }: Plotted) => {
      const settings = {
        channel: ref,
        clock,
        window,
        segment: model.lane.tile?.segment,
        shorten: true,
        mostSamples: TILE_SPECTRUM_SAMPLES,
      };
      return runAnalysis(recordings, 'power', settings).then(
        (result) => ({ settings, result }),
        (error: unknown) => ({ settings, problem: causeOf(error) }),
      );
    };
    return spectrumPlot(model, await mapConcurrently(model.plotted, estimate, AT_ONCE), scene);
  },

  async xy({ model }, { recordings, scene: { window, clock } }) {
    const [x, y] = model.plotted;
    if (!x || !y) throw new Error('An X-Y plot needs two channels.');
    return cloudPlot(model, await runAnalysis(recordings, 'pairs', { x: x.ref, y: y.ref, window, clock }));
  },

  async histogram({ model }, { recordings, scene: { window, clock, units } }) {
    const settings = {
      channels: model.plotted.map(({ ref }) => ref),
      window,
      clock,
      units,
      bins: model.lane.tile?.bins,
    };
    return histogramPlot(model, await runAnalysis(recordings, 'histogram', settings));
  },

  async values({ model }, source) {
    const lasts = await mapConcurrently(model.plotted, (curve) => lastInWindow(curve, source), AT_ONCE);
    return valuesPlot(model, lasts, source.limitsOf, source.scene);
  },

  async image({ model, width }, { recordings, scene }) {
    const [rows, mode] = [imageRows(model), model.lane.tile?.shows ?? 'activity'];
    const image = await runAnalysis(recordings, 'channelImage', imageSettings(rows, mode, scene, width));
    return imagePlot(rows, image, mode, scene.window);
  },
};

async function lastInWindow(curve: Plotted, { recordings, scene }: PlotSource): Promise<LastSample | undefined> {
  const { window, clock } = scene;
  const source = recordings.source(curve.ref, clock);
  const latest = latestSample(curve, scene);
  if (!latest || latest.end <= window.end) return latest;
  let last: LastSample | undefined;
  for (const start of [Math.max(window.start, window.end - 2 * source.period), window.start]) {
    for await (const { times, values } of source.rows({ start, end: window.end }))
      if (times.length > 0) last = { stored: values[times.length - 1]!, end: times.at(-1)! };
    if (last) break;
  }
  return last;
}

async function spectrogramOf(
  curve: Plotted,
  { segment, taper, frequency }: SpectrogramSettings,
  { recordings, scene }: PlotSource,
) {
  const { window, clock, units } = scene;
  const settings = { channel: curve.ref, clock, window, segment, taper, shorten: true, columns: SPECTROGRAM_COLUMNS };
  const shown = inUnits(await runAnalysis(recordings, 'spectrogram', settings), curve.channel, units);
  const [spectrogram, levels] = [shown.spectrogram!, levelsWithin(shown, ...colouredSpan(curve, window))];
  return spectrogramPlot(
    { spectrogram, unit: shown.unit, scale: frequencyScale(spectrogram, frequency), levels },
    scene,
  );
}

async function traceOf(
  { ref, filter }: Plotted,
  width: number,
  { recordings, scene, scale }: PlotSource,
): Promise<Trace> {
  const { window, clock } = scene;
  const columns = Math.max(1, Math.round((width - GUTTER_PX.left - GUTTER_PX.right) * scale));
  if (filter) return runAnalysis(recordings, 'filteredTrace', { channel: ref, clock, window, columns, filter });
  const trace = await recordings.source(ref, clock).trace({ window, columns, refine: true });
  if (trace.problem) throw new Error(trace.problem);
  return trace;
}

/** A plot for each lane. One that cannot be made says why in its place, and gives that as its `problem`. */
export async function computePlots(
  lanes: readonly SizedLane[],
  source: PlotSource,
): Promise<(Plot & { problem?: string })[]> {
  const { scene, scaling } = source;
  const traces = new Map<LaneModel, Trace[]>();
  const compute = async (sized: SizedLane): Promise<Plot | undefined> => {
    const { lane, plotted, absent } = sized.model;
    if (plotted.length === 0) throw new Error(`${absent[0]!.ref.channel}: ${absent[0]!.why}.`);
    if (lane.spectrogram) return spectrogramOf(plotted[0]!, lane.spectrogram, source);
    if (lane.tile) return TILE_MAKERS[lane.tile.kind](sized, source);
    traces.set(sized.model, await mapConcurrently(plotted, (curve) => traceOf(curve, sized.width, source), AT_ONCE));
    return undefined;
  };
  const failed = (error: unknown) => ({ ...messagePlot(causeOf(error)), problem: causeOf(error) });
  const plots = await mapConcurrently(lanes, (lane) => compute(lane).catch(failed), AT_ONCE);

  // Lanes may share a scale, so they are finished when all traces are there.
  const ranges = laneRanges(
    [...traces.keys()],
    (ref, model) => traces.get(model)![model.plotted.findIndex((one) => one.ref === ref)],
    { ...scene, scaling },
  );
  return lanes.map(
    ({ model, height }, i) =>
      plots[i] ?? tracesPlot(model, traces.get(model)!, ranges.get(model.lane.key), scene, height),
  );
}
