import { transfer } from 'comlink';
import { chunkBuffers } from '../engine/pool/collectChunks';
import { InlineExecutor, type SamplesJob, type SummaryJob } from '../engine/pool/jobs';
import type { OpenSource } from '../io/inputFile';
import { FORMATS } from '../parsers/formats';
import type { TASKS } from './tasks';

/** Moving a buffer costs more than copying a short one. */
const WORTH_MOVING_BYTES = 8192;

/** What a pool worker offers. It keeps nothing between jobs, so a lost job can be run again anywhere. */
export function createJobService(openSource: OpenSource, tasks: () => Promise<typeof TASKS>, onTaskDone?: () => void) {
  const executor = new InlineExecutor(FORMATS, openSource);
  const running = new Map<number, AbortController>();
  const cancellable = async <Result>(id: number, work: (signal: AbortSignal) => Promise<Result>) => {
    const abort = new AbortController();
    running.set(id, abort);
    try {
      return await work(abort.signal);
    } finally {
      running.delete(id);
    }
  };
  return {
    async summarise(id: number, job: SummaryJob) {
      const summaries = await cancellable(id, (signal) => executor.summarise(job, signal));
      const buffers = summaries.flatMap(({ tables }) => Array.from(tables.values(), ({ reals }) => reals.buffer));
      return transfer(
        summaries,
        buffers.filter(({ byteLength }) => byteLength > WORTH_MOVING_BYTES),
      );
    },
    perform(id: number, name: string, input: unknown) {
      return cancellable(id, async (signal) => {
        const task = (await tasks()).find((one) => one.name === name);
        if (!task) throw new Error(`Workers know no task "${name}".`);
        const result = { output: await executor.perform(task, input as never, signal) };
        onTaskDone?.();
        return transfer(result, task.buffersOf?.(result.output) ?? []);
      });
    },
    async collect(job: SamplesJob) {
      const samples = await executor.collect(job);
      return transfer(samples, chunkBuffers(samples));
    },
    cancel(id: number) {
      running.get(id)?.abort();
    },
    rest(ms: number) {
      executor.rest(ms);
    },
    ping() {},
  };
}

export type JobService = ReturnType<typeof createJobService>;
