import { ReadError } from '../../io/byteSource';
import { Disk, type FileStat } from '../../io/disk';
import { type FileEnds, withEnds } from '../../io/fileEnds';
import type { OpenSource } from '../../io/inputFile';
import { rateUnit } from '../../model/time';
import { causeOf } from '../../model/wording';
import type { DecodeRange, Format } from '../../parsers/format';
import type { Sink } from '../../parsers/sink';
import { type ChunkTrack, Collector } from './collector';
import { COMPUTED, decodeComputed } from './computed';
import { RangeOpener } from './rangeOpener';
import { Rest } from './rest';
import type { RunTable } from '../runs/runTable';
import { type Chunk, Summariser } from '../runs/summariser';
import type { ChunkSink, Task, TaskTools } from './task';

interface JobBase {
  format: string;
  readBytes: number;
  ends?: FileEnds;
}

export interface SummaryJob extends JobBase {
  ranges: DecodeRange[];
  binSamples: number;
  chunkBytes: number;
  /** Set for the scan's own jobs, which may pause while the user zooms. Previews and searches never do. */
  mayRest?: boolean;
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
  /** Has the jobs that `mayRest` wait for so long from now. */
  rest?(ms: number): void;
}

/** Runs jobs on this thread. Every pool worker holds one. */
export class InlineExecutor implements Executor {
  readonly size = 1;
  readonly #rest = new Rest();
  readonly #formats: readonly Format[];
  readonly #openSource: OpenSource;
  /** Formats without records mark where a read ends, so a second pass misses the scan's marks. Their chunks are decoded singly. */
  readonly #marksByReads = new Set<string>();

  constructor(formats: readonly Format[], openSource: OpenSource) {
    this.#formats = formats;
    this.#openSource = openSource;
  }

  async summarise(job: SummaryJob, signal?: AbortSignal): Promise<Summary[]> {
    const options = { ...job, rateUnit: rateUnit(this.#format(job).axis) };
    const summariseRange = async (range: DecodeRange, open: OpenSource): Promise<Summary> => {
      const summariser = new Summariser(range.from, options);
      const disk = new Disk(job.mayRest ? this.#rest.heeding(open) : open, job.readBytes, signal);
      const outcome = await this.#decode(job, range, disk, summariser);
      signal?.throwIfAborted();
      return { ...summariser.finish(), ...outcome, ranOut: disk.ranOut, stats: disk.stats };
    };
    const opener = new RangeOpener(withEnds(this.#openSource, job.ends));
    try {
      return await opener.map(job.ranges, summariseRange);
    } finally {
      opener.close();
    }
  }

  rest(ms: number): void {
    this.#rest.take(ms);
  }

  async collect(job: SamplesJob): Promise<ChunkSamples> {
    return (await this.#collect([job], this.#openSource))[0]!;
  }

  async perform<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    const opener = new RangeOpener(this.#openSource);
    const tools: TaskTools = {
      collectEach: (jobs, tracks) => this.#collectEach(jobs, opener, tracks),
      decode: (job, sink) =>
        this.#decode(job, job.range, new Disk(withEnds(opener.open, job.ends), job.readBytes, signal), sink),
      decodeChunks: (groups, newSink) => {
        const ranges = groups.map(wholeRange);
        return opener.map(ranges, (range, open) => {
          const index = ranges.indexOf(range);
          return this.#decodeChunks(groups[index]!, open, () => newSink(index), signal);
        });
      },
      signal,
    };
    try {
      return await task.run(input, tools);
    } finally {
      opener.close();
    }
  }

  async *#collectEach(jobs: readonly SamplesJob[], opener: RangeOpener, tracks?: ReadonlySet<string>) {
    const groups: SamplesJob[][] = [];
    for (const [i, job] of jobs.entries()) {
      const [before, { files, params, from, resume }] = [jobs[i - 1]?.range, job.range];
      const follows = resume !== undefined && before?.files === files && before.params === params && before.to === from;
      if (follows) groups.at(-1)!.push(job);
      else groups.push([job]);
    }
    for (const group of groups) yield* await this.#collect(group, opener.open, tracks);
  }

  async #collect(jobs: readonly SamplesJob[], open: OpenSource, wanted?: ReadonlySet<string>): Promise<ChunkSamples[]> {
    const newSink = () => {
      const collector = new Collector(wanted);
      const chunks: ChunkSamples[] = [];
      const track = (key: string) => collector.track(key);
      const endChunk = (failure?: Failure) => chunks.push({ tracks: collector.take(), failure });
      return { track, points: track, endChunk, chunks };
    };
    return (await this.#decodeChunks(jobs, open, newSink)).chunks;
  }

  /** Decodes the chunks in one go if the decoder marks their borders again, which spares starting a stream and a decoder for each. */
  async #decodeChunks<Into extends ChunkSink>(
    jobs: readonly SamplesJob[],
    open: OpenSource,
    newSink: () => Into,
    signal?: AbortSignal,
  ): Promise<Into> {
    const decode = (job: SamplesJob, { track, points }: ChunkSink, mark: Sink['mark']) =>
      this.#decode(job, job.range, new Disk(withEnds(open, job.ends), job.readBytes, signal), { track, points, mark });
    const first = jobs[0]!;
    if (jobs.length > 1 && !this.#marksByReads.has(first.format)) {
      const sink = newSink();
      let next = 1;
      const all = { ...first, range: wholeRange(jobs) };
      const { failure } = await decode(all, sink, (position) => {
        if (position !== jobs[next]?.range.from) return;
        next += 1;
        sink.endChunk();
      });
      sink.endChunk();
      if (!failure && next === jobs.length) return sink;
      if (!failure) this.#marksByReads.add(first.format);
    }
    const sink = newSink();
    for (const job of jobs) sink.endChunk((await decode(job, sink, () => undefined)).failure);
    return sink;
  }

  async #decode(job: JobBase, range: DecodeRange, disk: Disk, sink: Sink): Promise<Pick<Summary, 'notes' | 'failure'>> {
    try {
      if (job.format !== COMPUTED) return { notes: await this.#format(job).decode(range, disk, sink) };
      await decodeComputed(range, sink, (format, part, into) => this.#decode({ ...job, format }, part, disk, into));
      return {};
    } catch (error) {
      return { failure: failureOf(error, range) };
    }
  }

  #format({ format }: JobBase): Format {
    return this.#formats.find(({ id }) => id === format)!;
  }
}

function wholeRange(jobs: readonly SamplesJob[]): DecodeRange {
  return { ...jobs[0]!.range, to: jobs.at(-1)!.range.to };
}

export function failureOf(error: unknown, range: Pick<DecodeRange, 'files'>): Failure {
  const path = range.files[0]?.path ?? '';
  if (error instanceof ReadError) return { path: error.path ?? path, offset: error.offset, cause: error.message };
  return { path, cause: `decoding it failed (${causeOf(error)})` };
}
