import { sumOf } from '../../model/collections';
import { correct } from '../../model/correction';
import { isBig, type Samples } from '../../model/samples';
import type { SampleRange, Series } from '../../signal/filterSeries';
import { measured } from '../../signal/withoutFill';
import { type ChunkTrack, giveBack, recordsOf } from '../pool/collector';
import type { ChunkSamples } from '../pool/jobs';
import type { TaskTools } from '../pool/task';
import { recordTimes, ownTime, type TimeBase } from '../runs/sampleRecord';
import { indexAt } from '../runs/search';
import type { Chunk } from '../runs/summariser';
import { type Cut, trackIn } from './sampleStore';

/** This many chunks are asked for at once, while as many are in use. A browser reads megabytes best in one go. */
const CHUNKS_AHEAD = 6;

/** Where a slice's samples lie and how they are timed, as plain data. */
export interface SlicePlan extends SampleRange {
  /** `first` counts in the stretch. */
  cuts: (Cut & { first: number })[];
  base: TimeBase;
  rate: number;
  period: number;
  /** The value that marks missing data. It is read as NaN. */
  fill?: number;
}

/** A slice as it is read. Its samples are numbered from 0. */
export class Signal {
  readonly count: number;
  readonly #parts: { decoded: ChunkTrack; first: number; skip: number; count: number }[];

  constructor(
    readonly plan: SlicePlan,
    parts: { decoded: ChunkTrack; first: number; skip: number; count: number }[],
  ) {
    this.#parts = parts;
    this.count = sumOf(parts, ({ count }) => count);
  }

  /** In their stored type, in parts. */
  stored(): Samples[] {
    return this.#parts.map(({ decoded, skip, count }) => decoded.values.subarray(skip, skip + count));
  }

  /** `origin` is taken from 64-bit integers before they become doubles. Gives true if all are sure to be finite. */
  copyTo(into: Float64Array, origin = 0n): boolean {
    let finite = true;
    for (const [part, stored] of this.stored().entries()) {
      const { values } = measured({ values: stored }, this.plan.fill);
      const { first } = this.#parts[part]!;
      if (isBig(values)) for (let i = 0; i < values.length; i++) into[first + i] = Number(values[i]! - origin);
      else into.set(values, first);
      finite &&= values instanceof Int32Array || isBig(values);
    }
    return finite;
  }

  /** As rows have them: to the microsecond. */
  times(): Float64Array {
    const times = new Float64Array(this.count);
    let at = 0;
    for (const { decoded, skip, count } of this.#parts)
      for (const record of recordsOf(decoded, skip, count)) {
        recordTimes(record, this.plan.base, times.subarray(at));
        at += record.values.length;
      }
    return times;
  }

  /** Unrounded. Beyond either end, the clock runs on. */
  timeAt(sample: number): number {
    const { decoded, first, skip, count } = this.#parts[indexAt(this.#parts, sample)]!;
    const inside = Math.max(0, Math.min(count - 1, sample - first));
    const record = recordsOf(decoded, skip + inside, 1)[0]!;
    const { axis, clock, correction } = this.plan.base;
    const own = ownTime(record, sample - first - inside, axis);
    return clock === 'utc' ? correct(correction, own) : own - record.repair;
  }
}

/** Starts decoding the chunks of some cuts, and gives each cut's. */
type Load = (cuts: readonly Cut[]) => Promise<ChunkSamples>[];

/** Reads planned slices, best in their order. It holds the chunks in use and a few ahead, however long the slices are. */
export class SliceReader {
  readonly #cuts: Cut[] = [];
  readonly #firstCuts = new Map<SlicePlan, number>();
  readonly #load: Load;
  readonly #signal: AbortSignal | undefined;
  /** The chunks of the cuts from `from` on. Using those from `to` on is the time to ask for more. */
  #held = { from: 0, to: 0, chunks: [] as Promise<ChunkSamples>[] };

  constructor(plans: readonly SlicePlan[], load: Load, signal?: AbortSignal) {
    this.#signal = signal;
    this.#load = load;
    for (const plan of plans) {
      this.#firstCuts.set(plan, this.#cuts.length);
      for (const cut of plan.cuts) this.#cuts.push(cut);
    }
  }

  /** All of one of its plans, or some samples of it, numbered as in the stretch. */
  async read(plan: SlicePlan, { from, to }: SampleRange = plan): Promise<Signal> {
    this.#signal?.throwIfAborted();
    const [low, high] = [indexAt(plan.cuts, from), indexAt(plan.cuts, to - 1) + 1];
    const offset = this.#firstCuts.get(plan)!;
    const chunks = await Promise.all(this.#chunksOf(offset + low, offset + high));
    const parts = plan.cuts.slice(low, high).map((cut, i) => {
      const [start, end] = [Math.max(from, cut.first), Math.min(to, cut.first + cut.count)];
      const decoded = trackIn(chunks[i]!, cut);
      return { decoded, first: start - from, skip: cut.skip + start - cut.first, count: end - start };
    });
    return new Signal(plan, parts);
  }

  /** A plan as a filter reads it, within a stretch of `count` samples. */
  series(plan: SlicePlan, count: number, origin?: bigint): Series {
    return {
      count,
      read: async (from, into) => (await this.read(plan, { from, to: from + into.length })).copyTo(into, origin),
    };
  }

  #chunksOf(from: number, to: number): Promise<ChunkSamples>[] {
    if (from < this.#held.from || to > this.#held.to) {
      const met = new Set(this.#cuts.slice(from, to).map(({ chunk }) => chunk));
      const extend = (end: number) => {
        for (const most = met.size + CHUNKS_AHEAD; end < this.#cuts.length; end++) {
          if (met.size === most && !met.has(this.#cuts[end]!.chunk)) break;
          met.add(this.#cuts[end]!.chunk);
        }
        return end;
      };
      const soon = extend(to);
      this.#held = { from, to: soon, chunks: this.#load(this.#cuts.slice(from, extend(soon))) };
      // A failure is met when its turn comes.
      for (const chunk of this.#held.chunks) chunk.catch(() => undefined);
    }
    return this.#held.chunks.slice(from - this.#held.from, to - this.#held.from);
  }
}

function recycle({ tracks }: ChunkSamples): void {
  for (const { values } of tracks.values()) giveBack(values);
}

/**
 * The reader within a pool task. Channels that share a file share its decoding, and other tracks are not kept. Its
 * buffers serve again, so take a signal's samples before the next read.
 */
export function readerIn(tools: TaskTools, plans: readonly SlicePlan[]): SliceReader {
  const tracks = new Set(plans.map(({ cuts }) => cuts[0]!.track));
  let kept = new Map<Chunk, Promise<ChunkSamples>>();
  const load: Load = (cuts) => {
    const wanted = Array.from(new Map(cuts.map(({ chunk, job }) => [chunk, job])));
    const missing = wanted.filter(([chunk]) => !kept.has(chunk)).map(([, job]) => job);
    const decoding = tools.collectEach(missing, tracks);
    const next = async () => (await decoding.next()).value as ChunkSamples;
    const before = kept;
    kept = new Map(wanted.map(([chunk]) => [chunk, before.get(chunk) ?? next()]));
    for (const [chunk, samples] of before) if (!kept.has(chunk)) samples.then(recycle, () => undefined);
    return cuts.map(({ chunk }) => kept.get(chunk)!);
  };
  return new SliceReader(plans, load, tools.signal);
}
