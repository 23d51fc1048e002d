import { rateUnit } from '../../model/time';
import { COMPUTED, type ComputedParams } from '../pool/computed';
import type { Failure, SamplesJob } from '../pool/jobs';
import type { Task } from '../pool/task';
import type { RunTable } from '../runs/runTable';
import { type Chunk, Summariser } from '../runs/summariser';

export interface ComputedSummary {
  chunks: Chunk[];
  /** Absent if the inputs have no sample in common there. */
  table?: RunTable;
  failure?: Failure;
}

/** Computes every sample of some pieces of an equation, and keeps their runs and bins. */
export const summariseComputed: Task<(SamplesJob & { binSamples: number })[], ComputedSummary[]> = {
  name: 'summarise equation',
  async run(jobs, tools) {
    const summaries: ComputedSummary[] = [];
    for (const job of jobs) {
      const { axis, stride } = job.range.params as ComputedParams;
      const sink = new Summariser(0, { rateUnit: rateUnit(axis), binSamples: job.binSamples, chunkBytes: stride });
      const { failure } = await tools.decode(job, sink);
      tools.signal?.throwIfAborted();
      const { chunks, tables } = sink.finish();
      summaries.push({ chunks, table: tables.get(COMPUTED), failure });
    }
    return summaries;
  },
};
