import {
  type ChannelRef,
  applyScale,
  type Channel,
  type Scale,
  scaleOf,
  type Units,
  unitText,
} from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import { axisOn, type Recording } from '../../../model/recording';
import type { Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { Extremes } from '../../../signal/extremes';
import { type Deployments, deployedSpan } from '../../core/campaign/deployed';
import { type Filtering, filteringOf } from '../../core/view/filterInForce';
import { findChannel, findRecording } from '../../core/library/store';
import type { Frame } from '../../core/view/frame';
import { stationLabel } from '../../core/view/Station';
import { awaitedStation, hasNamesake } from '../../core/view/stationNames';
import { type Lane, type Scaling, useView } from '../../core/view/store';
import { type CurveName, curveNames, NO_UNIT } from './curveNames';
import { scalesByDeployed } from './outside';

const MARGIN_SHARE = 0.06;

/** A channel of a lane, with what is needed to draw it. */
export interface Plotted extends Filtering {
  ref: ChannelRef;
  recording: Recording;
  channel: Channel;
  scale: Scale;
  /** Its recording's deployed window on the clock that is shown, where that is not all of it. */
  deployed?: Span;
  extent?: Span;
}

export interface LaneModel {
  lane: Lane;
  plotted: Plotted[];
  /** Channels that cannot be drawn, and why. */
  absent: { ref: ChannelRef; why: string }[];
  /** Drawn as a band of labelled states. */
  states: boolean;
  /** All of them, where its channels differ. */
  unit: string;
  hasMixedUnits: boolean;
  /** Set where several recordings are open, and all that is plotted here is of one. */
  station?: string;
  /** One for each plotted channel. */
  names: CurveName[];
}

export interface Range {
  min: number;
  max: number;
}

export function laneModel(
  lane: Lane,
  frame: Frame,
  units: Units,
  recordings: Recording[],
  all = useView.getState().filter,
  deployments?: Deployments,
): LaneModel {
  const plotted: Plotted[] = [];
  const absent: LaneModel['absent'] = [];
  for (const ref of lane.channels) {
    const recording = findRecording(ref.recording, recordings);
    const channel = findChannel(recording, ref.channel);
    if (!recording) absent.push({ ref, why: whyNotOpen(ref.recording, recordings) });
    else if (!channel) absent.push({ ref, why: 'not in this recording' });
    else if (axisOn(recording, frame.clock) !== frame.axis)
      absent.push({
        ref,
        why: frame.axis === 'time' ? 'counts frames, while the axis is time' : 'counts time, while the axis is frames',
      });
    else {
      const filtering = filteringOf(recording, channel, frame.clock, { own: lane.spectrogram ? {} : lane.filter, all });
      const [deployed, extent] = [deployedSpan(recording, frame.clock, deployments), recording.extent[frame.clock]];
      plotted.push({ ref, recording, channel, scale: scaleOf(channel, units), deployed, extent, ...filtering });
    }
  }
  const curves = plotted.map(({ ref, channel, scale }) => ({
    station: stationLabel(ref.recording),
    // Rates of one sensor share a label.
    label: plotted.some((other) => other.channel.label === channel.label && other.channel.id !== channel.id)
      ? channel.id
      : channel.label,
    unit: unitText(scale),
  }));
  const names = curveNames(curves);
  const allUnits = [...new Set(curves.map(({ unit }) => unit))];
  const hasMixedUnits = allUnits.length > 1;
  return {
    lane,
    plotted,
    absent,
    states: plotted.length === 1 && plotted[0]!.channel.states !== undefined,
    unit: allUnits.map((unit) => (hasMixedUnits && !unit ? NO_UNIT : unit)).join(', '),
    hasMixedUnits,
    station: names[0]?.station ? undefined : curves[0]?.station,
    names,
  };
}

function extremesInView(
  { plotted }: LaneModel,
  traceOf: (ref: ChannelRef) => Trace | undefined,
  window: Span,
): Extremes {
  const extremes = new Extremes();
  for (const { ref, scale, channel, deployed, extent } of plotted) {
    const trace = traceOf(ref);
    if (!trace) continue;
    const [all, inside] = [new Extremes(), new Extremes()];
    // Housekeeping keeps its whole scale, since the steps at descent and ascent are what it is looked at for.
    const by = channel.role === 'signal' && scalesByDeployed(deployed, window, extent) ? deployed : undefined;
    for (let i = 0; i < trace.min.length; i++) {
      // The line to a sample just outside the window crosses it.
      const joinsView = trace.detail === 'samples' && trace.min.length < 8;
      if (!joinsView && (trace.last[i]! < window.start || trace.first[i]! > window.end)) continue;
      all.include(trace.min[i]!, trace.max[i]!);
      if (by && trace.first[i]! >= by.start && trace.last[i]! <= by.end) inside.include(trace.min[i]!, trace.max[i]!);
    }
    const stored = inside.min <= inside.max ? inside : all;
    if (stored.min > stored.max) continue;
    const [a, b] = [applyScale(scale, stored.min), applyScale(scale, stored.max)];
    extremes.include(Math.min(a, b), Math.max(a, b));
  }
  return extremes;
}

function withMargin({ min, max }: Range): Range {
  const margin = max > min ? (max / 2 - min / 2) * 2 * MARGIN_SHARE : Math.abs(min) * 0.01 || 1;
  // A range of a few steps of a double cannot be drawn.
  const least = Math.abs(max) * 1e-14;
  return {
    min: Math.max(-Number.MAX_VALUE / 2, min - Math.max(margin, least)),
    max: Math.min(Number.MAX_VALUE / 2, max + Math.max(margin, least)),
  };
}

/** Each lane's amplitude range, by key; none where there is nothing to draw. */
export function laneRanges(
  models: readonly LaneModel[],
  traceOf: (ref: ChannelRef) => Trace | undefined,
  { window, scaling, units }: { window: Span; scaling: Scaling; units: Units },
): Map<number, Range> {
  const ranges = new Map<number, Range>();
  const measured = models
    .map((model) => ({ model, ...rangeOf(extremesInView(model, traceOf, window)) }))
    .filter(({ min, max }) => min <= max);
  const isSignal = ({ plotted, states }: LaneModel) =>
    !states && plotted.every(({ channel }) => channel.role === 'signal');
  for (const alike of groupBy(measured, ({ model }) =>
    scaling !== 'own' && isSignal(model) ? model.unit : model,
  ).values()) {
    const all = { min: Math.min(...alike.map(({ min }) => min)), max: Math.max(...alike.map(({ max }) => max)) };
    const half = Math.max(...alike.map(({ min, max }) => max / 2 - min / 2));
    for (const { model, min, max } of alike) {
      const middle = min / 2 + max / 2;
      ranges.set(model.lane.key, withMargin(scaling === 'gain' ? { min: middle - half, max: middle + half } : all));
    }
  }
  for (const { lane } of models) {
    if (lane.limits?.units !== units) continue;
    const own = ranges.get(lane.key);
    const { min = own?.min, max = own?.max } = lane.limits;
    if (min !== undefined && max !== undefined && min < max) ranges.set(lane.key, { min, max });
  }
  return ranges;
}

function rangeOf({ min, max }: Extremes): Range {
  return { min, max };
}

function whyNotOpen(id: string, recordings: readonly Recording[]): string {
  const station = awaitedStation(id);
  if (station === undefined) return 'its recording is gone';
  return hasNamesake(station, recordings) ? 'its other visit is not open' : 'this station is not open';
}
