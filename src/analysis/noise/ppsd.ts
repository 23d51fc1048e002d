import { blocksIn } from '../../engine/read/blocks';
import type { ChannelSource } from '../../engine/read/channelSource';
import { mapBlocks } from '../../engine/read/mapBlocks';
import { entryOf } from '../../model/collections';
import type { Noise } from '../../model/noise';
import type { Response } from '../../model/response';
import { powerResponse } from '../../model/responseCurve';
import type { Span } from '../../model/time';
import { counted } from '../../model/wording';
import type { Watch } from '../analysis';
import { scalingOf } from '../spectra/calibrate';
import { centresOf, octaveDecibels } from './octaves';
import { MAX_COLUMNS, Tally } from './tally';
import { planWindows, type WindowPlan, windowsAt } from './windows';
import { windowTask } from './windowTask';

/** A sample has at least this many windows, however long they are. */
const MIN_SAMPLED_WINDOWS = 6;
/** Of a long record, windows from all over it come first, in rounds of these sizes. */
const SPREAD_ROUNDS = [32, MAX_COLUMNS];
/** Each round walks all of the channel's runs once, and holds a block for each of its windows. */
const MAX_ROUND_WINDOWS = 4096;

const LEFT_OUT = {
  constant: 'whose samples are all the same',
  spoilt: 'with missing values',
  uncovered: 'that no epoch of the response covers',
};
type LeftOut = keyof typeof LEFT_OUT;

export interface NoiseOptions {
  window: Span;
  calibrate: boolean;
  shorten: boolean;
  /** If the windows hold more than this together, only an even sample of them is read. */
  maxSamples?: number;
}

function spread(count: number, of: number): number[] {
  return Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * of) / count));
}

/** The numbers of `wanted` windows among `count`, each once, and rising within a round. */
function* roundsOf(wanted: number, count: number): Generator<number[], void, void> {
  if (wanted < count) return yield spread(wanted, count);
  const taken = new Set<number>();
  // Neighbours share half of their samples, so it pays to read most of them together.
  for (const size of SPREAD_ROUNDS.filter((one) => 4 * one <= count)) {
    const round = spread(size, count).filter((number) => !taken.has(number));
    for (const number of round) taken.add(number);
    yield round;
  }
  for (let from = 0; from < count; from += MAX_ROUND_WINDOWS) {
    const numbers = Array.from({ length: Math.min(MAX_ROUND_WINDOWS, count - from) }, (_, i) => from + i);
    yield numbers.filter((number) => !taken.has(number));
  }
}

/**
 * A mean of decibels turns the division by a response into a subtraction, so each epoch is evaluated only once.
 * `offsetsAt` gives what to add to a window's levels, or nothing where that would give another unit.
 */
function calibrationOf({ source, span, segment }: WindowPlan, calibrate: boolean) {
  const scalingAt = (during: Span) => scalingOf(source.channel, { units: 'stored', calibrate, during });
  const overall = scalingAt(span);
  const known = new Map<Response | undefined, Float64Array>();
  const offsetsAt = (window: Span) => {
    const { unit, factor, response } = overall.response ? scalingAt(window) : overall;
    if (unit !== overall.unit) return undefined;
    return entryOf(known, response, () => {
      const hz = new Float64Array(segment / 2 + 1).map((_, k) => (k * source.rate) / segment);
      const power = response ? powerResponse(response, hz).power : hz.fill(1);
      return octaveDecibels(power).map((level) => 20 * Math.log10(Math.abs(factor)) - level);
    });
  };
  const responses = () => [...new Set([...known.keys()].flatMap((response) => response?.of ?? []))];
  return { unit: overall.unit, offsetsAt, responses };
}

/** The PPSD of McNamara and Buland (2004). */
export async function ppsd(of: ChannelSource, options: NoiseOptions, watch: Watch<Noise>): Promise<Noise> {
  const { signal, onPartial } = watch;
  const plan = await planWindows(of, options, signal);
  const { source, axis, span, length, segment, count } = plan;
  const affordable = Math.floor(((options.maxSamples ?? Infinity) * source.period) / length);
  const wanted = Math.min(count, Math.max(MIN_SAMPLED_WINDOWS, affordable));
  const { unit, offsetsAt, responses } = calibrationOf(plan, options.calibrate);
  const periods = centresOf(segment).map((samples) => samples / source.rate);
  const tally = new Tally(periods.length, span);
  const leftOut = new Map<LeftOut, number>();
  let done = 0;

  const leftOutTexts = () => Array.from(leftOut, ([why, windows]) => `${counted(windows, 'window')} ${LEFT_OUT[why]}`);
  const result = (sampled: boolean): Noise => ({
    unit,
    responses: responses(),
    axis,
    span,
    windowLength: length,
    periods,
    windows: tally.windows,
    sampledFrom: plan.expected ?? (sampled ? count : undefined),
    ...tally.percentiles(),
    histogram: tally.histogram(),
    columns: tally.columns(),
    notes: [...plan.notes, ...leftOutTexts().map((text) => `Left out: ${text}.`)],
  });

  for (const round of roundsOf(wanted, count)) {
    const windows = [...windowsAt(plan, round)];
    const whole = (await blocksIn([source], windows, signal)).filter((block) => block.whole);
    const blocks = new Map(whole.map((block) => [block.asked, block])).values();
    for await (const [{ asked }, levels] of mapBlocks(source.executor, windowTask, blocks, { segment }, signal)) {
      const start = windows[asked]!.start + source.period / 4;
      const window = { start, end: start + length };
      const offsets = offsetsAt(window);
      const curve =
        typeof levels === 'string' ? levels : offsets ? levels.map((db, i) => db + offsets[i]!) : 'uncovered';
      if (typeof curve === 'string') leftOut.set(curve, (leftOut.get(curve) ?? 0) + 1);
      else tally.add(window, curve);
      onPartial?.(++done / wanted, () => (tally.windows > 0 ? result(true) : undefined));
    }
  }

  const { id } = source.channel;
  if (tally.windows === 0 && leftOut.size === 1 && leftOut.has('constant'))
    throw new Error(`${id} is constant${wanted < count ? ' wherever it was read' : ''}, so it has no noise to show.`);
  if (tally.windows === 0)
    throw new Error(`${id} has no noise density: it has only ${leftOutTexts().join(', and ') || 'broken windows'}.`);
  const noise = result(wanted < count);
  if (!noise.p50.some(Number.isFinite)) throw new Error(`The response of ${id} is not known at any of its periods.`);
  return noise;
}
