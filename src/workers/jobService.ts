import { transfer } from 'comlink';
import { InlineExecutor, type SamplesJob, type SummaryJob } from '../engine/jobs';
import type { OpenSource } from '../io/inputFile';
import { FORMATS } from '../parsers/formats';

/** What a pool worker offers. It keeps nothing between jobs, so a lost job can be run again anywhere. */
export function createJobService(openSource: OpenSource) {
  const executor = new InlineExecutor(FORMATS, openSource);
  const running = new Map<number, AbortController>();
  return {
    async summarise(id: number, job: SummaryJob) {
      const abort = new AbortController();
      running.set(id, abort);
      try {
        return await executor.summarise(job, abort.signal);
      } finally {
        running.delete(id);
      }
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
