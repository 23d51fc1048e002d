import { performInOrder } from '../pool/inOrder';
import type { Executor } from '../pool/jobs';
import type { Task } from '../pool/task';
import { type BlockPlan, type BlockSamples, readBlocks } from './blockSamples';
import { type Block, planOf } from './blocks';
import { lengthOf } from './channelSource';

/** Of all channels together. */
const BATCH_SAMPLES = 2 ** 21;
const MAX_BATCH_BLOCKS = 512;

export type BlockTask<Settings, Result> = Task<{ blocks: BlockPlan[]; settings: Settings }, Result[]>;

/** A pool task that makes plain data of each block. The result must hold no view of its samples, which are freed. */
export function blockTask<Settings, Result>(
  name: string,
  reduce: (block: BlockSamples, settings: Settings) => Result,
): BlockTask<Settings, Result> {
  return {
    name,
    async run({ blocks, settings }, tools) {
      const results: Result[] = [];
      for await (const block of readBlocks(blocks, tools)) results.push(reduce(block, settings));
      return results;
    },
  };
}

/** Groups blocks into the work of one task each, which ends once it has cost `most`. */
export function* batchesOf<One>(blocks: Iterable<One>, costOf: (block: One) => number, most: number): Generator<One[]> {
  let [batch, cost] = [[] as One[], 0];
  for (const block of blocks) {
    batch.push(block);
    if ((cost += costOf(block)) < most && batch.length < MAX_BATCH_BLOCKS) continue;
    yield batch;
    [batch, cost] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** Has the pool reduce each block, and gives the results in their order. A block must fit in memory. */
export async function* mapBlocks<One extends Block, Settings, Result>(
  executor: Executor,
  task: BlockTask<Settings, Result>,
  blocks: Iterable<One>,
  settings: Settings,
  signal?: AbortSignal,
): AsyncGenerator<[One, Result]> {
  const batches = batchesOf(blocks, (block) => lengthOf(block) * (1 + block.others.length), BATCH_SAMPLES);
  const inputOf = (batch: One[]) => ({ blocks: batch.map(planOf), settings });
  for await (const [batch, results] of performInOrder(executor, task, batches, inputOf, signal))
    for (const [i, block] of batch.entries()) yield [block, results[i]!];
}
