import { applyScale, type ChannelRef, type Units } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import type { Layout } from '../../../model/layout';
import type { Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { Extremes } from '../../../signal/extremes';
import type { LaneModel } from './laneModel';
import { scalesByDeployed } from './outside';

const MARGIN_SHARE = 0.06;

type TraceOf = (ref: ChannelRef, model: LaneModel) => Trace | undefined;

export interface Range {
  min: number;
  max: number;
}

function extremesInView(model: LaneModel, traceOf: TraceOf, window: Span): Extremes {
  const extremes = new Extremes();
  for (const { ref, scale, channel, deployed, extent } of model.plotted) {
    const trace = traceOf(ref, model);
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

export function withMargin({ min, max }: Range): Range {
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
  traceOf: TraceOf,
  { window, scaling, units }: { window: Span; scaling: Layout['scaling']; units: Units },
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
