import { type ByteSource, ReadError } from '../io/byteSource';
import { Disk, type FileStat } from '../io/disk';
import type { FileRef, OpenSource } from '../io/inputFile';
import { entryOf, mapConcurrently } from '../model/collections';
import { rateUnit } from '../model/time';
import { causeOf } from '../model/wording';
import type { DecodeRange, Format } from '../parsers/format';
import type { Sink } from '../parsers/sink';
import { type ChunkTrack, Collector } from './collector';
import type { RunTable } from './runTable';
import { type Chunk, Summariser } from './summariser';
import type { Task } from './task';

/** Small files cost a wait each and hardly any work, so several are read at once. */
const CONCURRENT_RANGES = 8;

interface JobBase {
  format: string;
  readBytes: number;
}

export interface SummaryJob extends JobBase {
  ranges: DecodeRange[];
  binSamples: number;
  chunkBytes: number;
}

export interface SamplesJob extends JobBase {
  range: DecodeRange;
}

export interface Failure {
  path: string;
  offset?: number;
  cause: string;
}

/** What a scan learnt of one range. After a failure it holds all that came before. */
export interface Summary {
  chunks: Chunk[];
  tables: Map<string, RunTable>;
  notes?: unknown;
  failure?: Failure;
  /** Whether the decoder reached a file's end, so that growth may change the result. */
  ranOut: boolean;
  stats: Map<number, FileStat>;
}

export interface ChunkSamples {
  tracks: Map<string, ChunkTrack>;
  failure?: Failure;
}

/** Runs jobs: on this thread, in Web Workers or in worker_threads. A job that is cancelled or crashes rejects. */
export interface Executor {
  /** How many jobs make progress at once. */
  readonly size: number;
  summarise(job: SummaryJob, signal?: AbortSignal): Promise<Summary[]>;
  collect(job: SamplesJob): Promise<ChunkSamples>;
  perform<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output>;
}

/** Runs jobs on this thread. Every pool worker holds one. */
export class InlineExecutor implements Executor {
  readonly size = 1;
  readonly #formats: readonly Format[];
  readonly #openSource: OpenSource;

  constructor(formats: readonly Format[], openSource: OpenSource) {
    this.#formats = formats;
    this.#openSource = openSource;
  }

  summarise(job: SummaryJob, signal?: AbortSignal): Promise<Summary[]> {
    const options = { ...job, rateUnit: rateUnit(this.#format(job).axis) };
    // Opening costs a browser more than a short read, and a preview looks into one file a hundred times.
    const sources = new Map<FileRef, Promise<ByteSource>>();
    const openOnce: OpenSource = (ref) => entryOf(sources, ref, () => this.#openSource(ref));
    const summariseRange = async (range: DecodeRange): Promise<Summary> => {
      const summariser = new Summariser(range.from, options);
      const disk = new Disk(openOnce, job.readBytes, signal);
      const outcome = await this.#decode(job, range, disk, summariser);
      signal?.throwIfAborted();
      return { ...summariser.finish(), ...outcome, ranOut: disk.ranOut, stats: disk.stats };
    };
    return mapConcurrently(job.ranges, summariseRange, CONCURRENT_RANGES);
  }

  async collect(job: SamplesJob): Promise<ChunkSamples> {
    const collector = new Collector();
    const { failure } = await this.#decode(job, job.range, new Disk(this.#openSource, job.readBytes), collector);
    return { tracks: collector.finish(), failure };
  }

  perform<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    return task.run(input, { collect: (job) => this.collect(job), signal });
  }

  async #decode(job: JobBase, range: DecodeRange, disk: Disk, sink: Sink): Promise<Pick<Summary, 'notes' | 'failure'>> {
    try {
      return { notes: await this.#format(job).decode(range, disk, sink) };
    } catch (error) {
      return { failure: failureOf(error, range) };
    }
  }

  #format({ format }: JobBase): Format {
    return this.#formats.find(({ id }) => id === format)!;
  }
}

export function failureOf(error: unknown, range: Pick<DecodeRange, 'files'>): Failure {
  const path = range.files[0]?.path ?? '';
  if (error instanceof ReadError) return { path: error.path ?? path, offset: error.offset, cause: error.message };
  return { path, cause: `decoding it failed (${causeOf(error)})` };
}
