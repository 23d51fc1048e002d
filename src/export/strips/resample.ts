import { mapInOrder } from '../../engine/pool/inOrder';
import type { Executor } from '../../engine/pool/jobs';
import type { Task } from '../../engine/pool/task';
import { entryOf } from '../../model/collections';
import { follows } from '../../model/rate';
import type { NumberSamples } from '../../model/samples';
import { DAY_US, SECOND_US } from '../../model/time';
import { SINC_REACH, sincAt } from '../../signal/sinc';
import { Backlog } from './backlog';
import { type ChannelStrip, pieceEnd, Row, ROW_SIZE, shiftAt, type Strip, timeAt, timeSince } from './strip';

/** How far from a piece its new samples can draw on old ones. */
export const MARGIN_SAMPLES = SINC_REACH + 2;
/** A sample this near to a point of the grid, in periods, is on it. */
const ON_GRID = 1e-6;

/** Points `from` up to `to` of the grid. Point `k` lies at sample `(lead + k × gridStep) / step + shift`. */
interface GridRange {
  from: number;
  to: number;
  lead: number;
  step: number;
  shift: number;
  /** The gapless samples around it. */
  low: number;
  high: number;
}

interface ResampleOrder {
  values: NumberSamples;
  gridStep: number;
  ranges: GridRange[];
  count: number;
  /** Whether the values are counts, and so stay whole. */
  whole: boolean;
}

export const RESAMPLE: Task<ResampleOrder, NumberSamples> = {
  name: 'resample',
  run({ values, gridStep, ranges, count, whole }) {
    const old = new Float64Array(values);
    const fresh = new Float64Array(count);
    let i = 0;
    for (const { from, to, lead, step, shift, low, high } of ranges)
      for (let k = from; k < to; k++) {
        const place = (lead + k * gridStep) / step;
        const at = Math.floor(place + ON_GRID);
        const value = sincAt(old, low, high, at + shift, place - at < ON_GRID ? 0 : place - at);
        fresh[i++] = whole ? Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, Math.round(value))) : value;
      }
    return Promise.resolve(whole ? new Int32Array(fresh) : fresh);
  },
  buffersOf: (values) => [values.buffer as ArrayBuffer],
};

/** Lays a grid of the nominal rate, counted from midnight, over each gapless stretch of one channel. */
class Grid {
  readonly #backlog = new Backlog();
  readonly #rateHz: number;
  readonly #step: number;
  /** The next piece to lay it over, and the stretch that this belongs to. */
  #piece = 0;
  #low = 0;
  #midnight = NaN;
  /** The next point to lay, within a stretch. */
  #point = 0;

  constructor(rateHz: number) {
    this.#rateHz = rateHz;
    this.#step = SECOND_US / rateHz;
  }

  /** Gives the work that this strip makes possible, and the clock of its result. */
  advance(strip: Strip, last: boolean): Omit<ResampleOrder, 'whole'> & { clock: Float64Array } {
    const backlog = this.#backlog;
    backlog.append(strip, (backlog.clock[this.#piece + Row.first] ?? 0) - MARGIN_SAMPLES, this.#piece);
    const { clock, base, end } = backlog;
    const [ranges, rows]: [GridRange[], number[]] = [[], []];
    let [count, high] = [0, 0];
    for (this.#piece = 0; this.#piece < clock.length; this.#piece += ROW_SIZE) {
      const piece = this.#piece;
      const [first, stop] = [clock[piece + Row.first]!, pieceEnd(clock, piece, end)];
      if (high <= first) high = this.#stretchEnd(piece);
      if (!last && high === end && stop + MARGIN_SAMPLES > end) break;
      if (first === this.#low) {
        this.#midnight = Math.floor(timeAt(clock, piece, first) / DAY_US) * DAY_US;
        this.#point = Math.ceil(this.#pointAt(piece, first) - ON_GRID);
      }

      const from = this.#point;
      let to = Math.floor(this.#pointAt(piece, stop - 1) + ON_GRID) + 1;
      if (stop < high) {
        const turn = this.#leapTurn(piece);
        const next = this.#pointAt(piece + ROW_SIZE, stop);
        // A leap second's points are those of its whole second, wherever its samples lie.
        this.#point = turn ? Math.floor(next / this.#rateHz + ON_GRID) * this.#rateHz : Math.ceil(next - ON_GRID);
        to = this.#point + (turn > 0 ? this.#rateHz : 0);
      }
      if (to > from) {
        const lead = this.#midnight - clock[piece + Row.date]! - clock[piece + Row.offset]!;
        const shift = first - clock[piece + Row.index]! - base;
        const step = clock[piece + Row.step]!;
        ranges.push({ from, to, lead, step, shift, low: Math.max(0, this.#low - base), high: high - base });
        const shiftStep = clock[piece + Row.shiftStep]!;
        const gridShift = shiftAt(clock, piece, first) - from * shiftStep;
        rows.push(
          count,
          from,
          this.#midnight,
          0,
          this.#step,
          this.#rateHz,
          gridShift,
          shiftStep,
          clock[piece + Row.leap]!,
        );
        count += to - from;
      }
      if (stop === high) this.#low = high;
    }
    const values = backlog.values.slice(0, end - base);
    return { values, gridStep: this.#step, ranges, count, clock: Float64Array.from(rows) };
  }

  #pointAt(piece: number, sample: number): number {
    return timeSince(this.#backlog.clock, piece, sample, this.#midnight) / this.#step;
  }

  /** 1 if a leap second begins behind a piece, and −1 if one ends. Only a grid of whole hertz runs on through it. */
  #leapTurn(piece: number): number {
    const { clock } = this.#backlog;
    return Number.isInteger(this.#rateHz) ? clock[piece + ROW_SIZE + Row.leap]! - clock[piece + Row.leap]! : 0;
  }

  /** The sample at which time next jumps, or the end of what is known. */
  #stretchEnd(from: number): number {
    const { clock, end } = this.#backlog;
    for (let piece = from; piece + ROW_SIZE < clock.length; piece += ROW_SIZE) {
      const [stop, date] = [pieceEnd(clock, piece, end), clock[piece + Row.date]!];
      const jump = timeSince(clock, piece + ROW_SIZE, stop, date) - timeSince(clock, piece, stop, date);
      const repeated = this.#leapTurn(piece) > 0 ? SECOND_US : 0;
      if (!follows(jump, -repeated, clock[piece + Row.step]!)) return stop;
    }
    return end;
  }
}

/** Interpolates channels onto whole multiples of their periods, on the pool. Gaps stay gaps. */
export async function* resampleStrips(
  strips: AsyncIterable<ChannelStrip>,
  channels: readonly { rateHz: number; whole: boolean }[],
  executor: Executor,
  signal?: AbortSignal,
): AsyncGenerator<ChannelStrip> {
  const grids = new Map<number, Grid>();
  const resample = async ({ channel, strip, last }: ChannelStrip): Promise<ChannelStrip> => {
    const { rateHz, whole } = channels[channel]!;
    const { clock, ...order } = entryOf(grids, channel, () => new Grid(rateHz)).advance(strip, last);
    if (last) grids.delete(channel);
    return { channel, last, strip: { values: await executor.perform(RESAMPLE, { ...order, whole }, signal), clock } };
  };
  for await (const [, resampled] of mapInOrder(strips, resample, 2 * executor.size + 1)) yield resampled;
}
