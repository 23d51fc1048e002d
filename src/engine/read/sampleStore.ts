import { ReadError } from '../../io/byteSource';
import { endsOf, type FileEnds } from '../../io/fileEnds';
import { baseName } from '../../io/inputFile';
import { sumOf } from '../../model/collections';
import type { DecodeRange } from '../../parsers/format';
import { collectChunks } from '../pool/collectChunks';
import { recordsOf, type ChunkTrack } from '../pool/collector';
import { mapInOrder } from '../pool/inOrder';
import type { ChunkSamples, Executor, Failure, SamplesJob } from '../pool/jobs';
import type { Run } from '../runs/runTable';
import type { SampleRecord } from '../runs/sampleRecord';
import type { Chunk } from '../runs/summariser';
import { chunkRange, type Scanned, type Timeline } from '../runs/timeline';
import type { Tuning } from '../pool/tuning';

const ENTRY_OVERHEAD_BYTES = 2048;
/** What one job reads. */
const MAX_PER_BATCH = { chunks: 6, runs: 256 };
const MAX_IDLE_TURNS = 20;

/** Some samples of one track in one chunk, and how to decode that chunk. */
export interface Cut {
  /** Cuts of one chunk share this object, in a task's input too. */
  chunk: Chunk;
  job: SamplesJob;
  track: string;
  skip: number;
  count: number;
}

/** A cut's track in its decoded chunk. It is an error if the chunk no longer holds the cut. */
export function trackIn({ tracks, failure }: ChunkSamples, { job, track, skip, count }: Cut): ChunkTrack {
  const decoded = tracks.get(track);
  if (decoded && decoded.values.length >= skip + count) return decoded;
  throw unreadable(job.range, failure);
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

  cutOf({ format, track }: Timeline, source: Scanned, { chunk, skip, count }: Run): Cut {
    const job = { format: format.id, range: chunkRange(source, chunk), readBytes: this.#tuning.readBytes };
    return { chunk: source.chunks[chunk]!, job, track, skip, count };
  }

  /** Starts decoding those chunks of some cuts that are not in the cache, and gives each cut's. */
  load(cuts: readonly Cut[]): Promise<ChunkSamples>[] {
    const missing = [...new Map(cuts.map(({ chunk, job }) => [chunk, job]))].filter(([one]) => !this.#cache.has(one));
    while (missing.length > 0) {
      const batch = missing.splice(0, MAX_PER_BATCH.chunks);
      const jobs = batch.map(([, job]) => ({ ...job, ends: endsOf([job.range], this.#ends) }));
      const loading = jobs.length > 1 ? this.#executor.perform(collectChunks, jobs) : undefined;
      for (const [i, [chunk]] of batch.entries())
        this.#keep(chunk, loading?.then((all) => all[i]!) ?? this.#executor.collect(jobs[i]!));
    }
    return cuts.map(({ chunk }) => {
      const entry = this.#cache.get(chunk)!;
      this.#cache.delete(chunk);
      this.#cache.set(chunk, Object.assign(entry, { usedInTurn: this.#turn }));
      return entry.samples;
    });
  }

  async read(timeline: Timeline, source: Scanned, run: Run): Promise<SampleRecord[]> {
    const cut = this.cutOf(timeline, source, run);
    return recordsOf(trackIn(await this.load([cut])[0]!, cut), cut.skip, cut.count);
  }

  /** Reads runs in order, a few ahead, so that all workers help. */
  async *readAll<Item extends Placed>(
    timeline: Timeline,
    items: Iterable<Item>,
  ): AsyncGenerator<[Item, SampleRecord[]]> {
    const readBatch = async (batch: Item[]) => {
      const cuts = batch.map(({ source, run }) => this.cutOf(timeline, source, run));
      return { cuts, chunks: await Promise.all(this.load(cuts)) };
    };
    for await (const [batch, { cuts, chunks }] of mapInOrder(batchesOf(items), readBatch, this.#executor.size + 1))
      for (const [i, cut] of cuts.entries())
        yield [batch[i]!, recordsOf(trackIn(chunks[i]!, cut), cut.skip, cut.count)];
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

  #keep(chunk: Chunk, samples: Promise<ChunkSamples>): void {
    this.#cache.set(chunk, { samples, bytes: 0, usedInTurn: this.#turn });
    samples.then(
      // A failed read is not kept: the card may come back.
      (read) => (read.failure ? this.#evict(chunk) : this.#account(chunk, read)),
      () => this.#evict(chunk),
    );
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
