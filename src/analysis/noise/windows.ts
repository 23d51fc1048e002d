import { evenSpans } from '../../engine/read/blocks';
import type { ChannelSource } from '../../engine/read/channelSource';
import { sumOf } from '../../model/collections';
import { axisOn } from '../../model/recording';
import { type Axis, common, lengthOf, plainLength, rateUnit, type Span } from '../../model/time';
import { listed, plainRate } from '../../model/wording';

/** In seconds, or in frames where nothing tells the time. */
const USUAL_LENGTH = 3600;
/** A worker holds a window as doubles. Fewer than `MIN_SAMPLES` would give a segment of under 16. */
const MAX_SAMPLES = 2 ** 22;
const MIN_SAMPLES = 64;
/** Windows of the usual length must reach this share of the samples, or they would speak for too few. */
const MIN_COVERED_SHARE = 0.25;
/** Shortened windows are made so short that there are this many, for percentiles that mean something. */
const ENOUGH_WINDOWS = 10;
/** Fewer make no picture. */
const FEW_WINDOWS = 5;
/** About as many hours as one read ahead of the scan may take. */
const WINDOWS_AHEAD_OF_SCAN = 8;

/** Windows that follow each other at half their length. */
interface Series {
  start: number;
  count: number;
}

/** The windows of a channel that hold no gap, numbered in order. */
export interface WindowPlan {
  /** The channel at the rate that it has for most of the time. */
  source: ChannelSource;
  axis: Axis;
  /** From the first sample to the last. */
  span: Span;
  length: number;
  segment: number;
  count: number;
  /** Set while the scan goes on: about how many there will be. */
  expected?: number;
  series: Series[];
  notes: string[];
}

function countOf(series: readonly Series[]): number {
  return sumOf(series, ({ count }) => count);
}

/** The gapless parts of some spans. */
function partsOf(source: ChannelSource, spans: readonly Span[]): Span[] {
  return Array.from(source.stretches(spans, 0))
    .filter(({ dated }) => dated)
    .flatMap((stretch) => spans.map((span) => common(span, stretch.span)))
    .filter((part) => lengthOf(part) > 0)
    .sort((a, b) => a.start - b.start);
}

/** Windows lie on one grid from `origin`. Without one, each part starts its own. A time that comes twice counts once. */
function seriesIn(parts: readonly Span[], length: number, period: number, origin?: number): Series[] {
  const hop = length / 2;
  let next = -Infinity;
  return parts.flatMap((part) => {
    const [from, zero] = [Math.max(next, part.start), origin ?? part.start];
    const start = zero + hop * Math.ceil((from - zero - period / 2) / hop);
    const count = Math.floor((part.end + period / 2 - start - length) / hop) + 1;
    if (count <= 0) return [];
    next = start + count * hop;
    return { start, count };
  });
}

/** The usual length, unless the rate asks for another. */
function lengthAtRate(period: number, axis: Axis): number {
  let length = USUAL_LENGTH * rateUnit(axis);
  while (length / period > MAX_SAMPLES) length /= 2;
  while (length / period < MIN_SAMPLES) length *= 2;
  return length;
}

/** The longest windows that these parts have room for. */
function fitWindows(parts: readonly Span[], longest: number, period: number, fewest: number, origin?: number) {
  const covers = (series: Series[], length: number) =>
    sumOf(series, ({ count }) => ((count + 1) * length) / 2) >= MIN_COVERED_SHARE * sumOf(parts, lengthOf);
  let fitted = { length: longest, series: seriesIn(parts, longest, period, origin) };
  if (covers(fitted.series, longest) && countOf(fitted.series) >= fewest) return fitted;
  for (let length = longest / 2; length / period >= MIN_SAMPLES; length /= 2) {
    const series = seriesIn(parts, length, period);
    if (series.length > 0) fitted = { length, series };
    if (covers(series, length) && countOf(series) >= ENOUGH_WINDOWS) break;
  }
  return fitted;
}

/** `window` must be finite if the scan is not over. Then only a few windows are planned, and read ahead of it. */
export async function planWindows(
  of: ChannelSource,
  { window, shorten }: { window: Span; shorten: boolean },
  signal?: AbortSignal,
): Promise<WindowPlan> {
  const { channel, base, whole } = of;
  if (!(of.rate > 0)) throw new Error(`${channel.id} is not evenly sampled, so it has no noise density.`);
  const axis = axisOn(base, base.clock);
  // With room for a sample at each end, since a part is cut to the span that was asked for.
  const asked = lengthAtRate(of.period, axis) + 2 * of.period;
  const spans = whole ? [window] : evenSpans(window, WINDOWS_AHEAD_OF_SCAN, asked);
  const [most, ...others] = (await of.scanAhead(spans, signal))
    .atEachRate(window)
    .map((source) => ({ source, parts: partsOf(source, spans) }))
    .filter(({ parts }) => parts.length > 0)
    .sort((a, b) => sumOf(b.parts, lengthOf) - sumOf(a.parts, lengthOf));
  if (!most) throw new Error(`${channel.id} has no samples in this time${whole ? '' : ' that have been read yet'}.`);

  const { source, parts } = most;
  const { period } = source;
  const end = parts.reduce((latest, part) => Math.max(latest, part.end), -Infinity);
  const span = whole ? { start: parts[0]!.start, end } : window;
  const longest = lengthAtRate(period, axis);
  const { length, series } = whole
    ? fitWindows(parts, longest, period, shorten ? FEW_WINDOWS : 1, span.start)
    : fitWindows(parts, longest, period, 1);
  if (series.length === 0) throw new Error(`${channel.id} has too few samples without a gap for a noise density.`);

  const usual = USUAL_LENGTH * rateUnit(axis);
  const cause =
    length === longest
      ? `the rate is so ${length < usual ? 'high' : 'low'}`
      : lengthOf(span) < ((FEW_WINDOWS + 1) * longest) / 2
        ? 'the record is so short'
        : 'the samples come in shorter stretches';
  const rates = listed(others.map((other) => plainRate(other.source.rate)));
  const notes: string[] = [];
  if (length !== usual)
    notes.push(`Windows are ${plainLength(length, axis)} long, not ${plainLength(usual, axis)}, since ${cause}.`);
  if (rates) notes.push(`Only the samples at ${plainRate(source.rate)} are used, and not those at ${rates}.`);
  const count = countOf(series);
  const expected = whole ? undefined : Math.max(count, Math.floor((2 * lengthOf(span)) / length) - 1);
  const segment = 2 ** Math.floor(Math.log2(Math.round(length / period) / 4));
  return { source, axis, span, length, segment, count, expected, series, notes };
}

/** The windows with these rising numbers. Each starts a little early, so that rounding never costs it its first sample. */
export function* windowsAt({ series, length, source }: WindowPlan, numbers: Iterable<number>): Generator<Span> {
  let [at, first] = [0, 0];
  for (const number of numbers) {
    while (number >= first + series[at]!.count) first += series[at++]!.count;
    const start = series[at]!.start + ((number - first) * length) / 2 - source.period / 4;
    yield { start, end: start + length };
  }
}
