import type { ChunkSamples, SamplesJob } from './jobs';
import type { Task } from './task';

export function chunkBuffers({ tracks }: ChunkSamples): ArrayBuffer[] {
  return [...tracks.values()].flatMap(({ values, records }) => [values.buffer, records.buffer] as ArrayBuffer[]);
}

/** Decodes several chunks in one job. Neighbours share a stream. */
export const collectChunks: Task<SamplesJob[], ChunkSamples[]> = {
  name: 'collect chunks',
  async run(jobs, tools) {
    const all: ChunkSamples[] = [];
    for await (const samples of tools.collectEach(jobs)) all.push(samples);
    return all;
  },
  buffersOf: (all) => all.flatMap(chunkBuffers),
};
