import type { Sink } from '../../parsers/sink';
import type { ChunkSamples, Failure, SamplesJob } from './jobs';

/** A sink that is told where each chunk ends. */
export interface ChunkSink {
  track: Sink['track'];
  points: Sink['points'];
  endChunk: (failure?: Failure) => void;
}

export interface TaskTools {
  /** Decodes chunks one after the other, on the worker that runs the task. It keeps all tracks, or only these. */
  collectEach(jobs: readonly SamplesJob[], tracks?: ReadonlySet<string>): AsyncGenerator<ChunkSamples>;
  /** Decodes a range into a sink of the task's own. */
  decode(job: SamplesJob, sink: Sink): Promise<{ failure?: Failure }>;
  /**
   * Decodes groups of chunks that follow each other in a piece, each group into a sink of its own. It may start one over
   * with a new sink, and gives those that count.
   */
  decodeChunks<Into extends ChunkSink>(
    groups: readonly SamplesJob[][],
    newSink: (group: number) => Into,
  ): Promise<Into[]>;
  signal?: AbortSignal;
}

/**
 * Work on samples that runs where they are decoded, so that only its result travels. Input and output are plain data.
 * It keeps nothing, since it may be run again on another worker. Workers find it by name in `workers/tasks.ts`.
 */
export interface Task<Input, Output> {
  name: string;
  run(input: Input, tools: TaskTools): Promise<Output>;
  /** The output's buffers, which are then moved instead of copied. */
  buffersOf?(output: Output): ArrayBuffer[];
}
