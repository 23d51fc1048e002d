import { type Channel, type ChannelStats, scaleOf } from '../model/channel';
import { BETWEEN, BLANK, HEIGHTS, PARTS, type Sparkline } from '../model/reportSnapshot';
import { type Profile, slotSpan } from '../model/profile';
import { lengthOf, type Span } from '../model/time';
import type { Reason } from '../model/verdict';
import { plainNumber } from '../model/wording';
import { physical } from './subject';

/** Faults nearer to each other than this many parts are shaded as one, which bounds their number. */
const FAULT_REACH = 8;

function limitsOf(channel: Channel, stats = channel.stats): [low: number, high: number] {
  const limits = [stats.min, stats.max].map((stored) => physical(channel, stored ?? NaN));
  return [Math.min(...limits), Math.max(...limits)];
}

/** With enough digits to tell it from the other limit. */
function limitText(limit: number, range: number): string {
  const digits = range > 0 ? Math.ceil(Math.log10(Math.abs(limit) / range)) + 2 : 0;
  return Number.isNaN(limit) ? '' : plainNumber(limit, Math.max(4, Math.min(9, digits)));
}

export function rangeText(channel: Channel): string {
  const [low, high] = limitsOf(channel);
  const { unit } = scaleOf(channel, 'physical');
  if (Number.isNaN(low)) return `${channel.label}: no value`;
  if (low < high) return `${channel.label}: ${limitText(low, high - low)} to ${limitText(high, high - low)} ${unit}`;
  return `${channel.label}: always ${channel.states?.find(({ value }) => value === low)?.label ?? `${plainNumber(low)} ${unit}`}`;
}

function shareOf(whole: Span, time: number): number {
  return Math.max(0, Math.min(1, (time - whole.start) / lengthOf(whole) || 0));
}

/** A span as positions along a sparkline. */
export function partsOf(whole: Span, { start, end }: Span): Span {
  return { start: Math.round(shareOf(whole, start) * PARTS), end: Math.round(shareOf(whole, end) * PARTS) };
}

function offScaleOf(channel: Channel, profile: Profile, whole: Span, [low, high]: [number, number]) {
  const { min, max } = profile.slots;
  const where = (side: 'above' | 'below', isOff: (value: number) => boolean) => {
    const slots = [...min.keys()].filter((slot) =>
      [min[slot]!, max[slot]!].some((one) => isOff(physical(channel, one))),
    );
    const spans = slots.map((slot) => partsOf(whole, slotSpan(profile, slot)));
    return joinWithin(spans, FAULT_REACH).map((span) => ({ side, ...span }));
  };
  return [...where('above', (value) => value > high), ...where('below', (value) => value < low)];
}

function faultsOf(channel: Channel, whole: Span, reasons: readonly Reason[]): Sparkline['faults'] {
  return (['check', 'bad'] as const).flatMap((level) => {
    const spans = reasons
      .filter((reason) => reason.level === level && reason.channels.includes(channel.id))
      .flatMap(({ places }) => places.flatMap(({ span }) => span ?? []))
      .map((span) => partsOf(whole, span));
    return joinWithin(spans, FAULT_REACH).map((span) => ({ level, ...span }));
  });
}

/** In order, with those joined that are no further apart than `reach`. */
export function joinWithin(spans: readonly Span[], reach: number): Span[] {
  const joined: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && span.start - last.end <= reach) last.end = Math.max(last.end, span.end);
    else joined.push({ ...span });
  }
  return joined;
}

export interface SparklineFrame {
  whole: Span;
  /** No more than a profile has slots. */
  columns: number;
  reasons: readonly Reason[];
  /** What sets the scale, if not all of the channel. */
  scaledBy?: ChannelStats;
}

export function sparklineOf(channel: Channel, name: string, profile: Profile, frame: SparklineFrame): Sparkline {
  const { whole, columns, reasons, scaledBy } = frame;
  const [low, high] = limitsOf(channel, scaledBy?.min === undefined ? channel.stats : scaledBy);
  const offScale = scaledBy ? offScaleOf(channel, profile, whole, [low, high]) : [];
  const heightOf = (stored: number) => {
    const share = (physical(channel, stored) - low) / (high - low);
    return Math.round((HEIGHTS.length - 1) * (Number.isFinite(share) ? Math.max(0, Math.min(1, share)) : 0.5));
  };
  const top = new Float64Array(columns).fill(-Infinity);
  const bottom = new Float64Array(columns).fill(Infinity);
  const broken = new Set<number>();
  const between = new Set<number>();
  // An empty slot amid frequent samples holds NaNs, over which no line may lead.
  const sparse = channel.sampling === 'irregular' || channel.stats.samples < 2 * profile.slots.min.length;
  for (const [slot, min] of profile.slots.min.entries()) {
    const { start, end } = slotSpan(profile, slot);
    const column = Math.min(columns - 1, Math.floor(shareOf(whole, (start + end) / 2) * columns));
    if (Number.isNaN(min)) {
      const covered = sparse && profile.covered.some((span) => span.start <= start && end <= span.end);
      (covered ? between : broken).add(column);
      continue;
    }
    const heights = [heightOf(min), heightOf(profile.slots.max[slot]!)];
    top[column] = Math.max(top[column]!, ...heights);
    bottom[column] = Math.min(bottom[column]!, ...heights);
  }
  const textOf = (edge: Float64Array) =>
    Array.from(edge, (height, i) => HEIGHTS[height] ?? (between.has(i) && !broken.has(i) ? BETWEEN : BLANK)).join('');
  return {
    name,
    unit: scaleOf(channel, 'physical').unit,
    high: limitText(high, high - low),
    low: limitText(low, high - low),
    top: textOf(top),
    bottom: textOf(bottom),
    faults: faultsOf(channel, whole, reasons),
    ...(offScale.length > 0 && { offScale }),
  };
}
