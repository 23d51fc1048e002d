import { ReadError } from '../../io/byteSource';
import { endsOf, type FileEnds } from '../../io/fileEnds';
import { baseName } from '../../io/inputFile';
import { sumOf } from '../../model/collections';
import type { DecodeRange } from '../../parsers/format';
import { collectChunks } from '../pool/collectChunks';
import { blocksOf } from '../pool/collector';
import type { ChunkSamples, Executor, Failure, SamplesJob } from '../pool/jobs';
import type { Run } from '../runs/runTable';
import type { SampleBlock } from '../runs/sampleBlock';
import type { Chunk } from '../runs/summariser';
import type { Scanned, Timeline } from '../runs/timeline';
import type { Tuning } from '../pool/tuning';

const ENTRY_OVERHEAD_BYTES = 2048;
/** What one job reads. */
const MAX_PER_BATCH = { chunks: 6, runs: 256 };
const MAX_IDLE_TURNS = 20;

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
  throw unreadable(range, failure);
}

/** The error for a range that gives fewer samples than its scan did. */
export function unreadable(range: DecodeRange, failure?: Failure): ReadError {
  const path = failure?.path ?? range.files[0]?.path ?? '';
  const cause = failure?.cause ?? 'it has changed since it was scanned';
  return new ReadError(`${baseName(path)} could not be read: ${cause}.`, path, failure?.offset);
}

interface Placed {
  source: Scanned;
  run: Run;
}

function* batchesOf<Item extends Placed>(items: Iterable<Item>): Generator<Item[]> {
  let batch: Item[] = [];
  const chunks = new Set<Chunk>();
  for (const item of items) {
    chunks.add(item.source.chunks[item.run.chunk]!);
    if (chunks.size > MAX_PER_BATCH.chunks || batch.length === MAX_PER_BATCH.runs) {
      yield batch;
      batch = [];
      chunks.clear();
      chunks.add(item.source.chunks[item.run.chunk]!);
    }
    batch.push(item);
  }
  if (batch.length > 0) yield batch;
}

/** Reads runs back from their files, through a cache bounded in bytes. */
export class SampleStore {
  /** Least recently used first. */
  readonly #cache = new Map<Chunk, { samples: Promise<ChunkSamples>; bytes: number; usedInTurn: number }>();
  #cachedBytes = 0;
  #turn = 0;
  readonly #executor: Executor;
  readonly #tuning: Tuning;
  readonly #ends: FileEnds;

  constructor(executor: Executor, tuning: Tuning, ends: FileEnds) {
    this.#executor = executor;
    this.#tuning = tuning;
    this.#ends = ends;
  }

  async read(timeline: Timeline, source: Scanned, { chunk, skip, count }: Run): Promise<SampleBlock[]> {
    return blocksIn(await this.#load(timeline.format.id, source, chunk), source.range, {
      track: timeline.track,
      skip,
      count,
    });
  }

  /** Reads runs in order, a few ahead, so that all workers help. */
  async *readAll<Item extends Placed>(
    timeline: Timeline,
    items: Iterable<Item>,
  ): AsyncGenerator<[Item, SampleBlock[]]> {
    const ahead: [Item, Promise<SampleBlock[]>][][] = [];
    for (const batch of batchesOf(items)) {
      this.#loadTogether(timeline.format.id, batch);
      ahead.push(batch.map((item) => [item, this.read(timeline, item.source, item.run)]));
      // A failure is met when its turn comes.
      for (const [, read] of ahead.at(-1)!) read.catch(() => undefined);
      if (ahead.length > this.#executor.size) for (const [item, read] of ahead.shift()!) yield [item, await read];
    }
    for (const [item, read] of ahead.flat()) yield [item, await read];
  }

  /** Frees what was read from a range that is no longer in use. */
  forget({ chunks }: Scanned): void {
    for (const chunk of chunks) this.#evict(chunk);
  }

  /** Frees what has lain unused for many turns. A window that follows the end would fill the cache with its wake. */
  endTurn(): void {
    this.#turn += 1;
    for (const [chunk, { usedInTurn }] of this.#cache) {
      if (this.#turn - usedInTurn <= MAX_IDLE_TURNS) break;
      this.#evict(chunk);
    }
  }

  #load(format: string, source: Scanned, index: number): Promise<ChunkSamples> {
    const chunk = source.chunks[index]!;
    const known = this.#cache.get(chunk);
    if (!known) return this.#keep(chunk, this.#executor.collect(this.#jobFor(format, source, index)));
    this.#cache.delete(chunk);
    this.#cache.set(chunk, known);
    known.usedInTurn = this.#turn;
    return known.samples;
  }

  #loadTogether(format: string, batch: readonly Placed[]): void {
    const missing = new Map<Chunk, SamplesJob>();
    for (const { source, run } of batch) {
      const chunk = source.chunks[run.chunk]!;
      if (!this.#cache.has(chunk) && !missing.has(chunk)) missing.set(chunk, this.#jobFor(format, source, run.chunk));
    }
    if (missing.size < 2) return;
    const loading = this.#executor.perform(collectChunks, [...missing.values()]);
    for (const [i, chunk] of [...missing.keys()].entries())
      void this.#keep(
        chunk,
        loading.then((all) => all[i]!),
      );
  }

  #jobFor(format: string, source: Scanned, index: number): SamplesJob {
    const range = chunkRange(source, index);
    return { format, range, readBytes: this.#tuning.readBytes, ends: endsOf([range], this.#ends) };
  }

  #keep(chunk: Chunk, samples: Promise<ChunkSamples>): Promise<ChunkSamples> {
    this.#cache.set(chunk, { samples, bytes: 0, usedInTurn: this.#turn });
    samples.then(
      // A failed read is not kept: the card may come back.
      (read) => (read.failure ? this.#evict(chunk) : this.#account(chunk, read)),
      () => this.#evict(chunk),
    );
    return samples;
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
