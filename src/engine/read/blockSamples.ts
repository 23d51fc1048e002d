import { release } from '../../io/release';
import { isOneRate } from '../../model/rate';
import { axisOn } from '../../model/recording';
import type { Span } from '../../model/time';
import type { TaskTools } from '../pool/task';
import { firstWhere } from '../runs/search';
import { readerIn, type Signal, type SlicePlan } from './sliceReader';

/**
 * A sample pairs with another channel's sample from `1 − PAIRING_REACH` periods after it to that reach before it. It is
 * not quite a half, so that rounding never decides between clocks that are exactly half a sample apart.
 */
export const PAIRING_REACH = 0.52;
const MAX_PAIRING_TRIES = 8;
const RELEASED_ABOVE_SAMPLES = 32_768;
/** A double holds a date to a quarter of a microsecond, so smaller differences between clocks are rounding. */
const DATE_ROUNDING = 2 ** -51;

/** A block as plain data. The slices of the other channels reach beyond the first's. */
export interface BlockPlan {
  slices: SlicePlan[];
  span?: Span;
}

/** The samples of several channels at one time, with an entry for each channel. */
export interface Aligned {
  values: Float64Array[];
  /** By how many of its periods a channel was sampled later than the first: at most about a half. */
  late: number[];
}

/** A block as it is read. Sample numbers are those of the first channel, from 0. */
export class BlockSamples {
  readonly count: number;
  readonly rates: number[];
  readonly #signals: Signal[];
  readonly #values: Float64Array[];
  readonly #first: number;
  /** How far each channel's numbers were from the first's at the last pairing. Clocks drift slowly. */
  readonly #offsets: number[];

  constructor(signals: Signal[], values: Float64Array[], span: Span | undefined) {
    const lead = signals[0]!;
    const { base } = lead.plan;
    const rounded = axisOn(base, base.clock) === 'time' ? Math.round : Number;
    const firstFrom = (time: number) => firstWhere(0, lead.count, (at) => rounded(lead.timeAt(at)) >= time);
    this.#signals = signals;
    this.#values = values;
    this.#first = span ? firstFrom(span.start) : 0;
    this.#offsets = signals.map(() => 0);
    this.count = (span ? firstFrom(span.end) : lead.count) - this.#first;
    this.rates = signals.map(({ plan }) => plan.rate);
  }

  timeAt(sample: number): number {
    return this.#signals[0]!.timeAt(this.#first + sample);
  }

  /**
   * Some samples of the first channel, and those of the others at that time. Channels of its rate give as many, paired
   * at the middle; others give what they have from its first time on. The arrays are views, and must not be changed.
   * It is undefined where drift pushes a channel over the end of its stretch.
   */
  take(from = 0, to = this.count): Aligned | undefined {
    const aligned: Aligned = { values: [], late: [] };
    for (const [channel, values] of this.#values.entries()) {
      const ratio = this.rates[channel]! / this.rates[0]!;
      const before = isOneRate(ratio, 1) ? (to - from) >> 1 : 0;
      const { sample, late } = this.#pair(channel, from + before);
      const start = sample - before;
      const end = isOneRate(ratio, 1) ? start + to - from : Math.min(values.length, this.#pair(channel, to).sample);
      if (start < 0 || end > values.length) return undefined;
      aligned.values.push(values.subarray(start, end));
      aligned.late.push(late);
    }
    return aligned;
  }

  /** All samples of the first channel. */
  get lead(): Float64Array {
    return this.#values[0]!.subarray(this.#first, this.#first + this.count);
  }

  /** A channel's sample at the time of one of the first's. */
  #pair(channel: number, at: number): { sample: number; late: number } {
    if (channel === 0) return { sample: this.#first + at, late: 0 };
    const [signal, time] = [this.#signals[channel]!, this.timeAt(at)];
    let [sample, late] = [at + this.#offsets[channel]!, 0];
    for (let tries = 1; ; tries++) {
      const apart = signal.timeAt(sample) - time;
      late = Math.abs(apart) <= Math.abs(time) * DATE_ROUNDING ? 0 : apart / signal.plan.period;
      const excess = Math.floor(late + PAIRING_REACH);
      // On a slow clock, both neighbours can lie just out of reach.
      if (excess === 0 || tries === MAX_PAIRING_TRIES) break;
      sample -= excess;
    }
    this.#offsets[channel] = sample - at;
    return { sample, late };
  }
}

/** Within a pool task. A block's arrays last until the next is asked for. */
export async function* readBlocks(plans: readonly BlockPlan[], tools: TaskTools): AsyncGenerator<BlockSamples> {
  const reader = readerIn(
    tools,
    plans.flatMap(({ slices }) => slices),
  );
  for (const { slices, span } of plans) {
    const signals: Signal[] = [];
    const values = slices.map(({ from, to }) => new Float64Array(to - from));
    for (const [channel, slice] of slices.entries()) {
      signals.push(await reader.read(slice));
      signals[channel]!.copyTo(values[channel]!);
    }
    yield new BlockSamples(signals, values, span);
    if (values[0]!.length > RELEASED_ABOVE_SAMPLES) release(...values);
  }
}
