import { TransformStream } from 'node:stream/web';
import { type ChunkTrack, Collector } from '../../engine/pool/collector';
import { Engine } from '../../engine/engine';
import { InlineExecutor } from '../../engine/pool/jobs';
import type { Listing } from '../../io/inputFile';
import { type PipeSource, UNKNOWN_SIZE } from '../../io/pipeSource';
import type { Format } from '../../parsers/format';
import type { Sink } from '../../parsers/sink';

/** One piece. Nothing is drawn or read again, so coarse bins and no seek points keep the scan's memory small. */
const TUNING = { partBytes: () => UNKNOWN_SIZE, binSamples: () => 2 ** 20, chunkBytes: UNKNOWN_SIZE };

/** The next samples of each track that has any. */
export type Batch = ReadonlyMap<string, ChunkTrack>;

/** Scans a pipe as one piece, and hands on its samples as they go by. */
export class SinglePass {
  /** It holds the recording once `samples` has ended, but cannot read its samples again. */
  readonly engine: Engine;
  readonly #listing: Listing;
  readonly #collector = new Collector();
  readonly #batches = new TransformStream<Batch, Batch>();
  readonly #writer = this.#batches.writable.getWriter();

  constructor(format: Format, source: PipeSource, listing: Listing) {
    const decode: Format['decode'] = (range, disk, sink) =>
      source.pass(
        () => this.#handOn(),
        () => format.decode(range, disk, both(sink, this.#collector)),
      );
    const formats = [{ ...format, decode }];
    const openSource = () => Promise.resolve(source);
    this.engine = new Engine({
      formats,
      executor: new InlineExecutor(formats, openSource),
      openSource,
      tuning: TUNING,
    });
    this.#listing = listing;
  }

  /** The pipe is read only as fast as these are taken. */
  samples(): AsyncIterable<Batch> {
    const scan = async () => {
      await this.engine.open(this.#listing);
      await this.engine.settled();
      await this.#handOn();
      await this.#writer.close();
    };
    void scan().catch((error: unknown) => this.#writer.abort(error));
    return this.#batches.readable;
  }

  #handOn(): Promise<void> {
    return this.#writer.write(this.#collector.take());
  }
}

function both(first: Sink, second: Sink): Sink {
  return {
    track(key, rails) {
      const writers = [first.track(key, rails), second.track(key, rails)];
      return {
        record: (...clock) => writers.forEach((writer) => writer.record(...clock)),
        write: (...samples) => writers.forEach((writer) => writer.write(...samples)),
      };
    },
    points(key, hold) {
      const writers = [first.points(key, hold), second.points(key, hold)];
      return { point: (...point) => writers.forEach((writer) => writer.point(...point)) };
    },
    mark(...place) {
      first.mark(...place);
      second.mark(...place);
    },
  };
}
