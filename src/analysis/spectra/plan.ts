import type { Block } from '../../engine/read/blocks';
import { lengthOf } from '../../engine/read/channelSource';
import { batchesOf } from '../../engine/read/mapBlocks';
import { sumOf } from '../../model/collections';

/** Spots hold this share of what would still be read whole, since they cost more to read. */
const SPOTS_SHARE = 1 / 4;
/** Reading anything at all costs about as much as transforming this many samples. */
const SPOT_COST_SAMPLES = 65_536;
/** A batch repeats half a segment of the one before, which must stay a small share of it. */
const MIN_BATCH_SEGMENTS = 3;

/** A block that is filled by segments which each overlap the one before by half. */
export interface SegmentedBlock extends Block {
  segments: number;
  /** Whether its first segment overlaps the last of the block before. */
  continues: boolean;
}

export interface Plan {
  /** The work of one task each. */
  batches: Iterable<SegmentedBlock[]>;
  segments: number;
  sampled: boolean;
}

function segmentsIn(block: Block, segment: number): number {
  return Math.max(0, Math.floor(lengthOf(block) / (segment / 2)) - 1);
}

export function powerOfTwoUpTo(most: number): number {
  return 2 ** Math.floor(Math.log2(most));
}

/** Half of all samples lie in blocks that are at least this long. */
export function typicalLength(blocks: readonly Block[]): number {
  let rest = sumOf(blocks, lengthOf) / 2;
  return (
    Float64Array.from(blocks, lengthOf)
      .sort()
      .findLast((length) => (rest -= length) <= 0) ?? 0
  );
}

/**
 * Lays segments from the start of each block, and takes all of them, or above `mostSamples` only spots. The plan
 * depends on neither the files' chunks nor the workers, and so neither do the sums, down to their last bit.
 */
export function planSegments(
  blocks: readonly Block[],
  {
    segment,
    batchSamples,
    mostSamples,
    mostSpots,
  }: Record<'segment' | 'batchSamples' | 'mostSamples' | 'mostSpots', number>,
): Plan {
  const hop = segment / 2;
  const total = sumOf(blocks, (block) => segmentsIn(block, segment));
  const sampled = total > Math.max(1, mostSamples / hop);
  const inSpots = Math.ceil((SPOTS_SHARE * mostSamples) / hop);
  const spotCount = sampled ? Math.min(mostSpots, inSpots) : 1;
  const perSpot = sampled ? Math.floor(inSpots / spotCount) : total;
  const perBatch = Math.max(MIN_BATCH_SEGMENTS, Math.floor(batchSamples / hop));

  function* segmented(): Generator<SegmentedBlock> {
    let [index, before, previousEnd] = [0, 0, -1];
    for (let spot = 0; spot < spotCount; spot++) {
      const first = Math.floor(((spot + 0.5) * total) / spotCount - perSpot / 2);
      for (let at = Math.max(first, previousEnd); at < first + perSpot; previousEnd = at) {
        while (at >= before + segmentsIn(blocks[index]!, segment)) before += segmentsIn(blocks[index++]!, segment);
        const block = blocks[index]!;
        const segments = Math.min(perBatch, first + perSpot - at, before + segmentsIn(block, segment) - at);
        const from = block.from + (at - before) * hop;
        yield {
          ...block,
          from,
          to: from + (segments + 1) * hop,
          segments,
          continues: at === previousEnd && at > before,
        };
        at += segments;
      }
    }
  }

  const costOf = (block: Block) => Math.max(lengthOf(block), sampled ? SPOT_COST_SAMPLES : 0);
  return { batches: batchesOf(segmented(), costOf, batchSamples), segments: spotCount * perSpot, sampled };
}
