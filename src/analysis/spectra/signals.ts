import { sumOf } from '../../model/collections';
import { correct } from '../../model/correction';
import { ownTime, type SampleBlock, type TimeBase } from '../../engine/runs/sampleBlock';
import { indexAt } from '../../engine/runs/search';
import { copyAsDoubles } from '../../engine/read/selection';
import { readSlices, type Slice } from '../../engine/read/stretches';
import type { TaskTools } from '../../engine/pool/task';

/** Samples without a gap, as doubles, each with its exact time. */
export class Signal {
  readonly values: Float64Array;
  readonly #blocks: { first: number; block: SampleBlock }[] = [];
  readonly #base: TimeBase;

  constructor(blocks: readonly SampleBlock[], base: TimeBase) {
    this.#base = base;
    this.values = new Float64Array(sumOf(blocks, ({ values }) => values.length));
    let first = 0;
    for (const block of blocks) {
      copyAsDoubles(block.values, this.values, first);
      this.#blocks.push({ first, block });
      first += block.values.length;
    }
  }

  /** On the clock that is shown. Beyond either end, the clock runs on. */
  timeAt(sample: number): number {
    const { first, block } = this.#blocks[indexAt(this.#blocks, sample)]!;
    const { axis, clock, correction } = this.#base;
    const own = ownTime(block, sample - first, axis);
    return clock === 'utc' ? correct(correction, own) : own - block.repair;
  }
}

/** One signal for each list of slices. Neighbours in one chunk, as bursts are, decode it once. */
export async function* readSignals(
  lists: readonly Slice[][],
  base: TimeBase,
  tools: TaskTools,
): AsyncGenerator<Signal, undefined> {
  const reading = readSlices(lists.flat(), tools);
  for (const { length } of lists) {
    const blocks: SampleBlock[][] = [];
    while (blocks.length < length) blocks.push((await reading.next()).value as SampleBlock[]);
    yield new Signal(blocks.flat(), base);
  }
}
