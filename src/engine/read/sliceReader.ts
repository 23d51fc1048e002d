import type { Samples } from '../../model/samples';
import type { PointWriter, Sink, TrackWriter } from '../../parsers/sink';
import { measured } from '../../signal/withoutFill';
import type { Failure } from '../pool/jobs';
import type { LongSlice } from './longSlices';
import { unreadable } from './sampleStore';
import { copyAsDoubles } from './selection';
import { sameChunk } from './stretches';
import type { TaskTools } from '../pool/task';

/** A block can begin in the chunk before the one in use, and the next is being fetched. */
const KEPT_CHUNKS = 3;

const IGNORED: TrackWriter & PointWriter = { record() {}, write() {}, point() {} };

/** Keeps one track's samples as doubles, in a buffer that serves again. Collecting every track would cost more than filtering. */
class DoublesSink implements Sink, TrackWriter, PointWriter {
  count = 0;
  integers = true;
  failure: Failure | undefined;

  constructor(
    readonly key: string,
    readonly origin: bigint | undefined,
    public values = new Float64Array(0),
  ) {}

  track(key: string): TrackWriter & PointWriter {
    return key === this.key ? this : IGNORED;
  }

  points(key: string): PointWriter {
    return this.track(key);
  }

  mark(): void {}

  record(): void {}

  write(values: Samples, from: number, to: number): void {
    if (to <= from) return;
    const needed = this.count + to - from;
    if (needed > this.values.length) {
      const grown = new Float64Array(2 * needed);
      grown.set(this.values.subarray(0, this.count));
      this.values = grown;
    }
    this.integers = copyAsDoubles(values.subarray(from, to), this.values, this.count, this.origin) && this.integers;
    this.count = needed;
  }

  point(_: number, value: number): void {
    this.write(Float64Array.of(value), 0, 1);
  }
}

/** Decodes the slices of one track within a task, each chunk once while it is in use. */
export class SliceReader {
  /** Least recently used first. */
  readonly #chunks: { slice: LongSlice; sink: Promise<DoublesSink> }[] = [];
  readonly #tools: TaskTools;
  readonly #origin: bigint | undefined;

  /** `origin` is taken from 64-bit integers before they become doubles. */
  constructor(tools: TaskTools, origin?: bigint) {
    this.#tools = tools;
    this.#origin = origin;
  }

  /** The values hold until the next call. `next` is fetched meanwhile. */
  async read(slice: LongSlice, next?: LongSlice): Promise<{ values: Float64Array; integers: boolean }> {
    this.#tools.signal?.throwIfAborted();
    const sink = this.#load(slice);
    // Its failure is met when its turn comes.
    if (next) this.#load(next).catch(() => undefined);
    const { values, count, integers, failure } = await sink;
    if (count < slice.skip + slice.count) throw unreadable(slice.job.range, failure);
    const stored = values.subarray(slice.skip, slice.skip + slice.count);
    return measured({ values: stored, integers: integers && slice.fill === undefined }, slice.fill);
  }

  #load(slice: LongSlice): Promise<DoublesSink> {
    const chunks = this.#chunks;
    const at = chunks.findIndex(
      ({ slice: other }) => other === slice || (!other.joined && sameChunk(other.job, slice.job)),
    );
    const [known] = at < 0 ? [] : chunks.splice(at, 1);
    const oldest = chunks.length === KEPT_CHUNKS ? chunks.shift() : undefined;
    chunks.push(known ?? { slice, sink: this.#decode(slice, oldest?.sink) });
    return chunks.at(-1)!.sink;
  }

  async #decode({ job, track, skip, count, joined }: LongSlice, spent?: Promise<DoublesSink>): Promise<DoublesSink> {
    const sink = new DoublesSink(track, this.#origin, (await spent)?.values);
    sink.failure = (await this.#tools.decode(job, sink)).failure;
    if (!joined || sink.count <= skip + count) return sink;
    // The guess was wrong, as where records are out of order.
    sink.count = skip;
    for (const slice of joined) {
      const part = await this.#decode(slice);
      sink.failure ??= part.failure;
      sink.write(part.values, slice.skip, Math.min(part.count, slice.skip + slice.count));
    }
    return sink;
  }
}
