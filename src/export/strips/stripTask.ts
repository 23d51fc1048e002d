import { RECORD_SIZE, UNWANTED } from '../../engine/pool/collector';
import type { Failure, SamplesJob } from '../../engine/pool/jobs';
import type { TimeBase } from '../../engine/runs/sampleRecord';
import type { Task } from '../../engine/pool/task';
import { type Cut, unreadable } from '../../engine/read/sampleStore';
import { sumOf } from '../../model/collections';
import { isBig, type NumberSamples, type Samples } from '../../model/samples';
import type { TrackWriter } from '../../parsers/sink';
import { HEADROOM_SAMPLES, samplesLike, type Strip } from './strip';
import { stripClock } from './stripClock';

/** A cut of one of an order's chunks, which count from its first. */
export type JobCut = Pick<Cut, 'skip' | 'count'> & { chunk: number };

export interface StripsOrder {
  /** Chunks that follow each other in a piece. */
  jobs: SamplesJob[];
  base: TimeBase;
  /** Each track's cuts rise. */
  tracks: { track: string; rateHz: number; cuts: JobCut[] }[];
}

/** Keeps the cuts of one track, in an array of just their size. */
class Cutter implements TrackWriter {
  values: NumberSamples | undefined;
  readonly records: number[] = [];
  readonly count: number;
  filled = 0;
  readonly #cuts: readonly JobCut[];
  #cut = 0;
  #chunk = 0;
  /** Samples met in this chunk. */
  #seen = 0;
  /** The record that is being written. */
  readonly #record = new Float64Array(RECORD_SIZE - 1);
  /** Whether the sample that was met last was kept, and is of this record. */
  #joined = false;
  #source: Samples | undefined;
  #from = 0;
  #view: Samples = new Int32Array(0);

  constructor(cuts: readonly JobCut[]) {
    this.#cuts = cuts;
    this.count = sumOf(cuts, ({ count }) => count);
  }

  nextChunk(): void {
    this.#chunk += 1;
    this.#seen = 0;
  }

  record(origin: number, rate: number, index = 0, repair = 0): void {
    const record = this.#record;
    record[0] = origin;
    record[1] = rate;
    record[2] = index;
    record[3] = repair;
    this.#joined = false;
  }

  write(values: Samples, from: number, to: number): void {
    const record = this.#record;
    const seen = this.#seen;
    const end = seen + to - from;
    let passed = seen;
    for (; this.#cut < this.#cuts.length; this.#cut++) {
      const { chunk, skip, count } = this.#cuts[this.#cut]!;
      const start = Math.max(seen, skip);
      const stop = Math.min(end, skip + count);
      if (chunk !== this.#chunk || stop <= start) break;
      if (!this.#joined || start > passed)
        this.records.push(this.filled, record[0]!, record[1]!, record[2]! + start - seen, record[3]!);
      this.#keep(values, from + start - seen, from + stop - seen);
      this.#joined = true;
      passed = stop;
      if (stop < skip + count) break;
    }
    if (passed < end) this.#joined = false;
    this.#seen = end;
    record[2]! += to - from;
  }

  #keep(source: Samples, from: number, to: number): void {
    // Decoders hand over the same part of the same array again and again, and a view costs more than the copy.
    if (source !== this.#source || from !== this.#from || to - from !== this.#view.length) {
      [this.#source, this.#from, this.#view] = [source, from, source.subarray(from, to)];
      const model = isBig(source) ? new Float64Array(0) : source;
      const room = this.count > 8 * HEADROOM_SAMPLES ? HEADROOM_SAMPLES : 0;
      this.values ??= samplesLike(model, room + this.count).subarray(room);
      if (this.values.constructor !== model.constructor && !(this.values instanceof Float64Array))
        this.values = new Float64Array(this.values);
    }
    const view = this.#view;
    this.values!.set(isBig(view) ? Float64Array.from(view, Number) : view, this.filled);
    this.filled += to - from;
  }
}

function sinkFor({ tracks }: StripsOrder) {
  const cutters = new Map(tracks.map(({ track, cuts }) => [track, new Cutter(cuts)]));
  const failures: Failure[] = [];
  return {
    cutters,
    failures,
    track: (key: string) => cutters.get(key) ?? UNWANTED,
    points: () => UNWANTED,
    endChunk(failure?: Failure) {
      if (failure) failures.push(failure);
      for (const cutter of cutters.values()) cutter.nextChunk();
    },
  };
}

/** Decodes each order's chunks once, and gives a strip of each of its tracks. */
export const READ_STRIPS: Task<StripsOrder[], Strip[]> = {
  name: 'read strips',

  async run(orders, tools) {
    const groups = orders.map(({ jobs }) => jobs);
    const sinks = await tools.decodeChunks(groups, (group) => sinkFor(orders[group]!));
    tools.signal?.throwIfAborted();
    return orders.flatMap(({ jobs, base, tracks }, i) =>
      tracks.map(({ track, rateHz }) => {
        const { values, records, filled, count } = sinks[i]!.cutters.get(track)!;
        if (values && filled === count) return { values, clock: stripClock(records, count, base, rateHz) };
        throw unreadable(jobs[0]!.range, sinks[i]!.failures[0]);
      }),
    );
  },

  buffersOf: (strips) => strips.flatMap(({ values, clock }) => [values.buffer, clock.buffer] as ArrayBuffer[]),
};
