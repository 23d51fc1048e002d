import type { CascadeState } from './cascade';
import { filterBackward, type FilteredBlock, filterForward, marginOf } from './filterBlock';
import type { FilterDesign } from './filterDesign';

/** Evenly spaced samples without a gap, which can be read in any order. */
export interface Series {
  count: number;
  /** Fills `into` from sample `from` on. It gives true if these are sure to be finite, as integers are. */
  read(from: number, into: Float64Array): Promise<boolean>;
}

export interface SampleRange {
  from: number;
  to: number;
}

/** No result depends on these. */
interface FilterSizes {
  blockSamples: number;
  /** Zero phase keeps this many blocks between its passes, and makes the others again. */
  heldBlocks: number;
}

const SIZES: FilterSizes = { blockSamples: 32_768, heldBlocks: 128 };
/** Zero phase looks a lead ahead of each sweep, which wastes little if the sweep is this much longer. */
const SWEEP = { leads: 3, blocks: 16 };

/** All that filtering `range` may read of a series of `count` samples. */
export function reachOf(design: FilterDesign, { from, to }: SampleRange, count: number): SampleRange {
  const margin = marginOf(design);
  return {
    from: Math.max(0, from - design.lead - margin),
    to: Math.min(count, to + (design.zeroPhase ? design.lead : 0) + margin),
  };
}

function* blocksBetween(from: number, to: number, size: number): Generator<SampleRange> {
  for (; from < to; from += size) yield { from, to: Math.min(to, from + size) };
}

/**
 * The samples of `range` as filtering the whole series would leave them, block by block, in bounded memory however long
 * the filter takes to settle. A block's values hold only until the next is asked for.
 */
export async function* filterSeries(
  design: FilterDesign,
  series: Series,
  range: SampleRange,
  { blockSamples, heldBlocks } = SIZES,
): AsyncGenerator<{ from: number; values: Float64Array }> {
  const margin = marginOf(design);
  const reach = reachOf(design, range, series.count);
  const buffers: Float64Array[] = [];
  const forward = async ({ from, to }: SampleRange, before: CascadeState | undefined, buffer = 0) => {
    buffers[buffer] ??= new Float64Array(Math.min(blockSamples, reach.to - reach.from) + 2 * margin);
    const padded = buffers[buffer].subarray(0, to - from + 2 * margin);
    const [first, end] = [Math.max(0, from - margin), Math.min(series.count, to + margin)];
    const offset = margin - from;
    padded.fill(NaN, 0, first + offset).fill(NaN, end + offset);
    const finite = await series.read(first, padded.subarray(first + offset, end + offset));
    return filterForward(design, { padded, finite }, before);
  };

  let state: CascadeState | undefined;
  for (const block of blocksBetween(Math.max(0, range.from - design.lead), range.from, blockSamples))
    state = (await forward(block, state)).after;
  if (!design.zeroPhase) {
    for (const block of blocksBetween(range.from, range.to, blockSamples)) {
      const { values, after } = await forward(block, state);
      state = after;
      yield { from: block.from, values };
    }
    return;
  }

  const sweepSamples = Math.max(SWEEP.leads * design.lead, SWEEP.blocks * blockSamples);
  for (const { from, to } of blocksBetween(range.from, range.to, sweepSamples)) {
    const blocks: (SampleRange & { before?: CascadeState; next?: CascadeState; held?: FilteredBlock })[] = [
      ...blocksBetween(from, to, blockSamples),
      ...blocksBetween(to, Math.min(series.count, to + design.lead), blockSamples),
    ];
    let before = state;
    for (const [i, block] of blocks.entries()) {
      const made = await forward(block, (block.before = before), Math.min(i, heldBlocks));
      if (i < heldBlocks) block.held = made;
      before = made.after;
      if (block.to === to) state = before;
    }
    let next: CascadeState | undefined;
    for (const block of blocks.toReversed())
      next = filterBackward(
        design,
        block.held ?? (await forward(block, block.before, heldBlocks)),
        (block.next = next),
      );
    for (const block of blocks.filter((one) => one.to <= to)) {
      const made = block.held ?? (await forward(block, block.before, heldBlocks));
      if (!block.held) filterBackward(design, made, block.next);
      yield { from: block.from, values: made.values };
    }
  }
}
