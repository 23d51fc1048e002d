import { transfer } from 'comlink';
import { InlineExecutor, type SamplesJob, type SummaryJob } from '../engine/jobs';
import type { OpenSource } from '../io/inputFile';
import { FORMATS } from '../parsers/formats';
import { TASKS } from './tasks';

/** What a pool worker offers. It keeps nothing between jobs, so a lost job can be run again anywhere. */
export function createJobService(openSource: OpenSource) {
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
    summarise: (id: number, job: SummaryJob) => cancellable(id, (signal) => executor.summarise(job, signal)),
    async perform(id: number, name: string, input: unknown) {
      const task = TASKS.find((one) => one.name === name);
      if (!task) throw new Error(`Workers know no task "${name}".`);
      const result = { output: await cancellable(id, (signal) => executor.perform(task, input as never, signal)) };
      return transfer(result, task.buffersOf?.(result.output) ?? []);
    },
    async collect(job: SamplesJob) {
      const samples = await executor.collect(job);
      const buffers = [...samples.tracks.values()].flatMap(({ values, records }) => [values.buffer, records.buffer]);
      return transfer(samples, buffers);
    },
    cancel(id: number) {
      running.get(id)?.abort();
    },
    ping() {},
  };
}

export type JobService = ReturnType<typeof createJobService>;
