import { ReadError } from '../io/byteSource';
import { baseName } from '../io/inputFile';
import { sumOf } from '../model/collections';
import type { DecodeRange } from '../parsers/format';
import { blocksOf } from './collector';
import type { ChunkSamples, Executor } from './jobs';
import type { Run } from './runTable';
import type { SampleBlock } from './sampleBlock';
import type { Chunk } from './summariser';
import type { Scanned, Timeline } from './timeline';
import type { Tuning } from './tuning';

const ENTRY_OVERHEAD_BYTES = 2048;

export function chunkRange({ range, chunks }: Scanned, index: number): DecodeRange {
  return { ...range, ...chunks[index]!, to: chunks[index + 1]?.from ?? range.to };
}

/** Some of a track's samples in a decoded chunk. It is an error if the chunk no longer holds them. */
export function blocksIn(
  { tracks, failure }: ChunkSamples,
  range: DecodeRange,
  { track, skip, count }: { track: string; skip: number; count: number },
): SampleBlock[] {
  const decoded = tracks.get(track);
  if (decoded && decoded.values.length >= skip + count) return blocksOf(decoded, skip, count);
  const path = failure?.path ?? range.files[0]?.path ?? '';
  const cause = failure?.cause ?? 'it has changed since it was scanned';
  throw new ReadError(`${baseName(path)} could not be read: ${cause}.`, path, failure?.offset);
}

/** Reads runs back from their files, through a cache bounded in bytes. */
export class SampleStore {
  /** Least recently used first. */
  readonly #cache = new Map<Chunk, { samples: Promise<ChunkSamples>; bytes: number }>();
  #cachedBytes = 0;
  readonly #executor: Executor;
  readonly #tuning: Tuning;

  constructor(executor: Executor, tuning: Tuning) {
    this.#executor = executor;
    this.#tuning = tuning;
  }

  async read(timeline: Timeline, source: Scanned, { chunk, skip, count }: Run): Promise<SampleBlock[]> {
    return blocksIn(await this.#load(timeline.format.id, source, chunk), source.range, {
      track: timeline.track,
      skip,
      count,
    });
  }

  /** Reads runs in order, a few ahead, so that all workers help. */
  async *readAll<Item extends { source: Scanned; run: Run }>(
    timeline: Timeline,
    items: Iterable<Item>,
  ): AsyncGenerator<[Item, SampleBlock[]]> {
    const ahead: [Item, Promise<SampleBlock[]>][] = [];
    for (const item of items) {
      const blocks = this.read(timeline, item.source, item.run);
      // The failure is met when its turn comes.
      blocks.catch(() => undefined);
      ahead.push([item, blocks]);
      if (ahead.length <= 2 * this.#executor.size) continue;
      const [oldest, read] = ahead.shift()!;
      yield [oldest, await read];
    }
    for (const [item, read] of ahead) yield [item, await read];
  }

  /** Frees what was read from a range that is no longer in use. */
  forget({ chunks }: Scanned): void {
    for (const chunk of chunks) this.#evict(chunk);
  }

  #load(format: string, source: Scanned, index: number): Promise<ChunkSamples> {
    const chunk = source.chunks[index]!;
    const known = this.#cache.get(chunk);
    this.#cache.delete(chunk);
    const entry = known ?? {
      samples: this.#executor.collect({ format, range: chunkRange(source, index), readBytes: this.#tuning.readBytes }),
      bytes: 0,
    };
    this.#cache.set(chunk, entry);
    if (!known)
      entry.samples.then(
        // A failed read is not kept: the card may come back.
        (samples) => (samples.failure ? this.#evict(chunk) : this.#account(chunk, samples)),
        () => this.#evict(chunk),
      );
    return entry.samples;
  }

  #account(chunk: Chunk, { tracks }: ChunkSamples): void {
    const entry = this.#cache.get(chunk);
    if (!entry || entry.bytes > 0) return;
    entry.bytes =
      ENTRY_OVERHEAD_BYTES + sumOf(tracks.values(), ({ values, records }) => values.byteLength + records.byteLength);
    this.#cachedBytes += entry.bytes;
    for (const oldest of this.#cache.keys()) {
      if (this.#cachedBytes <= this.#tuning.cacheBytes) break;
      if (oldest !== chunk) this.#evict(oldest);
    }
  }

  #evict(chunk: Chunk): void {
    this.#cachedBytes -= this.#cache.get(chunk)?.bytes ?? 0;
    this.#cache.delete(chunk);
  }
}
