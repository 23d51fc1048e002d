import type { ChannelStats } from '../../model/channel';
import { type Ceiling, median, MOMENT_US, type Profile } from '../../model/profile';
import type { Rails } from '../../model/samples';
import { SECOND_US, type Span } from '../../model/time';
import { extend } from '../runs/spans';
import { loadRun, Run } from '../runs/runTable';
import type { Timeline } from '../runs/timeline';

/**
 * Clipping that never gives the exact limit of a word. A digitiser's filter rounds the flat tops off, and a sensor or an
 * amplifier may give out before the digitiser does. What remains is that the extremes pile up at one level, where in a
 * free signal the greatest are the rarest.
 */

const WORD_BITS = [12, 16, 24, 26, 32];
/** A converter's modulator gives out a little below its word's limit, and its filter overshoots that level. */
const NEAR_FULL_SCALE = { from: 0.94, to: 1.12 };
/** Shares of the way from the signal's middle to its peak. */
const BANDS = { top: 0.97, below: 0.88 };
const MIN_BINS_AT_TOP = 4;
/** An event stands out of the noise before it by at least this factor. */
const EVENT_FACTOR = 20;
/** Shots repeat at one strength, but with pauses between them, which only bins shorter than this can show. */
const MAX_EVENT_BIN_US = 5 * SECOND_US;
const MIN_BINS_IN_A_ROW = 3;
/** How often an event's swing turns between rising and falling, below its peak. */
const MIN_TURNS = 4;

/** The bins that come near one of a signal's two extremes. */
class Side {
  top = 0;
  below = 0;
  readonly #reach: number;

  constructor(
    readonly peak: number,
    readonly middle: number,
    range: number,
  ) {
    // A signal that only ever leaves its rest in one direction has no peak in the other.
    this.#reach = Math.abs(peak - middle) >= range / 4 ? peak - middle : NaN;
  }

  /** Gives whether the value is at the top. */
  add(value: number): boolean {
    const height = (value - this.middle) / this.#reach;
    if (height >= BANDS.top) this.top += 1;
    else if (height >= BANDS.below) this.below += 1;
    return height >= BANDS.top;
  }

  get pilesUp(): boolean {
    return this.top >= MIN_BINS_AT_TOP && this.top >= 2 * this.below;
  }
}

function wordNear(peak: number): number | undefined {
  return WORD_BITS.find((bits) => isNear(Math.abs(peak), 2 ** (bits - 1)));
}

function isNear(peak: number, limit: number): boolean {
  return peak / limit >= NEAR_FULL_SCALE.from && peak / limit <= NEAR_FULL_SCALE.to;
}

export function ceilingOf(timeline: Timeline, profile: Profile, rails: Rails | undefined): Ceiling | undefined {
  const { min, max } = extremesOf(timeline.stats);
  const range = max - min;
  const { slots } = profile;
  const swings = slots.swing.filter(Number.isFinite).sort();
  const quiet = swings[Math.floor(swings.length / 10)] ?? NaN;
  const peak = max > -min ? max : min;
  const bits = Number.isInteger(peak) && !rails ? wordNear(peak) : undefined;
  const isNearLimit = range >= Math.abs(peak) / 2 && (rails ? isNear(peak, peak > 0 ? rails.high : rails.low) : !!bits);
  const hasEvent = range >= EVENT_FACTOR * quiet;
  if (!isNearLimit && !hasEvent) return undefined;

  // Against a converter's limit, a signal may lie on one side for most of its time.
  const middle = isNearLimit ? 0 : median(slots.min.map((low, slot) => (low + slots.max[slot]!) / 2));
  const [low, high] = [new Side(min, middle, range), new Side(max, middle, range)];
  const [spans, moments]: [Span[], Span[]] = [[], []];
  const seen = { time: 0, inARow: 0, mostInARow: 0, turns: 0, rests: 0, lastSwing: 0, lastChange: 0 };
  const slotUs = (profile.span.end - profile.span.start) / slots.min.length;
  forEachBin(timeline, middle, range / 10, (start, end, least, greatest) => {
    const swing = greatest - least;
    const [isLow, isHigh] = [low.add(least), high.add(greatest)];
    const isAtTop = isLow || isHigh;
    seen.inARow = isAtTop && swing >= range / 4 && end - start <= MAX_EVENT_BIN_US ? seen.inARow + 1 : 0;
    seen.mostInARow = Math.max(seen.mostInARow, seen.inARow);
    if (isAtTop) {
      seen.time += end - start;
      // Driven there at once, and then stiller than the ground ever is.
      if (swing < quiet / 2 && seen.lastSwing >= range / 10) seen.rests += 1;
      extend(spans, start, end, slotUs);
      extend(moments, start, end, MOMENT_US);
    } else if (swing >= range / 10 && Math.abs(swing - seen.lastSwing) >= swing / 20) {
      if ((swing - seen.lastSwing) * seen.lastChange < 0) seen.turns += 1;
      seen.lastChange = swing - seen.lastSwing;
    }
    seen.lastSwing = swing;
  });

  const pilesUp = low.pilesUp || high.pilesUp;
  const isEven = Math.abs(max + min) <= (1 - BANDS.top) * Math.abs(peak);
  // Short words are passed by chance, so reaching one proves nothing.
  const isWide = (bits ?? Infinity) >= 24;
  const atLimit = isNearLimit && ((pilesUp && (isWide || hasEvent || isEven)) || (isWide && isEven));
  // A tone piles up too, but comes and goes evenly, where an event's strength wavers.
  const inEvent =
    hasEvent && seen.turns >= MIN_TURNS && (seen.rests > 0 || (pilesUp && seen.mostInARow >= MIN_BINS_IN_A_ROW));
  if (!atLimit && !inEvent) return undefined;
  const level = high.top >= low.top ? max : min;
  return { level, bits: atLimit ? bits : undefined, shareOfTime: seen.time / profile.filled, spans, moments };
}

function extremesOf({ min = NaN, max = NaN }: ChannelStats) {
  return { min: Number(min), max: Number(max) };
}

/** Visits the bins of the runs that stray from `middle` by `distance` or more. */
function forEachBin(
  timeline: Timeline,
  middle: number,
  distance: number,
  visit: (start: number, end: number, min: number, max: number) => void,
): void {
  const run = new Run();
  for (const { part, index } of timeline.runs()) {
    const { irregular, binSamples, bins } = part.table;
    loadRun(part.table, index, run);
    const [start, end] = [run.start + run.repair, run.end + run.repair];
    if (irregular || run.count <= binSamples || Math.max(run.max - middle, middle - run.min) < distance) {
      visit(start, end, run.min, run.max);
      continue;
    }
    const step = (end - start) / run.count;
    for (let from = 0, bin = run.firstBin * 2; from < run.count; from += binSamples, bin += 2)
      visit(start + from * step, start + Math.min(run.count, from + binSamples) * step, bins[bin]!, bins[bin + 1]!);
  }
}
