import type { ChunkSamples, Executor, SamplesJob, Summary, SummaryJob } from '../engine/pool/jobs';
import type { Task } from '../engine/pool/task';
import { ReadError } from '../io/byteSource';
import type { Asynchronous } from './asynchronous';
import type { JobService } from './jobService';

const ATTEMPTS = 3;

export interface PoolWorker {
  service: Asynchronous<JobService>;
  /** Resolves if the worker dies. */
  crashed: Promise<void>;
  terminate(): void;
}

export interface PoolOptions {
  size: number;
  spawn(): Promise<PoolWorker>;
  /** A busy worker that does not answer for this long counts as crashed. */
  silenceMs?: number;
}

class Crash extends Error {}

/** One place in the pool. Its worker is started when first needed, and again after a crash. */
class Slot {
  /** Rejects each job under way. */
  readonly jobs = new Set<(crash: Crash) => void>();
  #worker: Promise<PoolWorker> | undefined;
  #watchdog: ReturnType<typeof setInterval> | undefined;
  readonly #options: PoolOptions;

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  start(): Promise<PoolWorker> {
    if (this.#worker) return this.#worker;
    const worker = (this.#worker = this.#options.spawn());
    const bury = () => this.#worker === worker && this.stop();
    void worker.then(({ crashed }) => crashed).then(bury, bury);
    return worker;
  }

  async run<Result>(work: (service: PoolWorker['service']) => Promise<Result>): Promise<Result> {
    let fail!: (crash: Crash) => void;
    try {
      return await new Promise<Result>((resolve, reject) => {
        this.jobs.add((fail = reject));
        this.#watchdog ??= this.#watch();
        // A worker that fails to start is buried, which rejects the job.
        this.start().then(
          ({ service }) => work(service).then(resolve, reject),
          () => undefined,
        );
      });
    } finally {
      this.jobs.delete(fail);
      if (this.jobs.size === 0) this.#stopWatching();
    }
  }

  stop(): void {
    this.#worker?.then((worker) => worker.terminate()).catch(() => undefined);
    this.#worker = undefined;
    this.#stopWatching();
    for (const fail of this.jobs) fail(new Crash());
  }

  /** Counts ticks, not time, so that a laptop that slept does not wake to dead workers. */
  #watch(): ReturnType<typeof setInterval> {
    const ticks = 10;
    let unanswered = 0;
    return setInterval(
      () => {
        if (++unanswered > ticks) return this.stop();
        this.#worker
          ?.then(({ service }) => service.ping())
          .then(
            () => (unanswered = 0),
            () => undefined,
          );
      },
      (this.#options.silenceMs ?? 30_000) / ticks,
    );
  }

  #stopWatching(): void {
    clearInterval(this.#watchdog);
    this.#watchdog = undefined;
  }
}

/** Spreads jobs over workers, and runs a job again when its worker crashes. */
export class WorkerPool implements Executor {
  readonly size: number;
  readonly #slots: Slot[];
  #lastJobId = 0;
  #closed = false;

  constructor(options: PoolOptions) {
    this.size = options.size;
    this.#slots = Array.from({ length: options.size }, () => new Slot(options));
  }

  /** Starts the workers before they are needed. */
  warmUp(): void {
    for (const slot of this.#slots) slot.start().catch(() => undefined);
  }

  summarise(job: SummaryJob, signal?: AbortSignal): Promise<Summary[]> {
    return this.#runCancellable((service, id) => service.summarise(id, job), signal);
  }

  async perform<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    const { output } = await this.#runCancellable((service, id) => service.perform(id, task.name, input), signal);
    return output as Output;
  }

  collect(job: SamplesJob): Promise<ChunkSamples> {
    return this.#run((service) => service.collect(job));
  }

  rest(ms: number): void {
    for (const slot of this.#slots) slot.run((service) => service.rest(ms)).catch(() => undefined);
  }

  /** Ends the workers for good. Jobs under way fail, and so do later ones. */
  close(): void {
    this.#closed = true;
    for (const slot of this.#slots) slot.stop();
  }

  #runCancellable<Result>(
    work: (service: PoolWorker['service'], id: number) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    return this.#run(async (service) => {
      signal?.throwIfAborted();
      const id = ++this.#lastJobId;
      const cancel = () => void service.cancel(id);
      signal?.addEventListener('abort', cancel);
      try {
        return await work(service, id);
      } finally {
        signal?.removeEventListener('abort', cancel);
      }
    });
  }

  async #run<Result>(work: (service: PoolWorker['service']) => Promise<Result>): Promise<Result> {
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      // A job that closing cut short must not start a new worker, which would keep the program from ending.
      if (this.#closed) throw new Error('The workers have been stopped.');
      const idlest = this.#slots.reduce((best, slot) => (slot.jobs.size < best.jobs.size ? slot : best));
      try {
        return await idlest.run(work);
      } catch (error) {
        if (!(error instanceof Crash)) throw error;
      }
    }
    throw new ReadError(`the worker that was reading it crashed ${ATTEMPTS} times`);
  }
}
