import { sumOf } from '../../model/collections';
import type { Portion } from './portions';

/** Spots hold this share of what would still be read whole, since they cost more to read. */
const SPOTS_SHARE = 1 / 4;
const MAX_PASSAGES = 512;
/** Reading anything at all costs about as much as transforming this many samples. */
const SPOT_COST_SAMPLES = 65_536;
/** A batch repeats half a segment of the one before, which must stay a small share of it. */
const MIN_BATCH_SEGMENTS = 3;

/** Segments that each overlap the one before by half. */
export interface Passage extends Portion {
  segments: number;
  /** Whether its first segment overlaps the last of the passage before. */
  continues: boolean;
}

export interface Plan {
  /** The work of one task each. */
  batches: Iterable<Passage[]>;
  segments: number;
  sampled: boolean;
}

export function lengthOf({ from, to }: Portion): number {
  return to - from;
}

function segmentsIn(portion: Portion, segment: number): number {
  return Math.max(0, Math.floor(lengthOf(portion) / (segment / 2)) - 1);
}

export function powerOfTwoUpTo(most: number): number {
  return 2 ** Math.floor(Math.log2(most));
}

/** Half of all samples lie in portions that are at least this long. */
export function typicalLength(portions: readonly Portion[]): number {
  let rest = sumOf(portions, lengthOf) / 2;
  return (
    Float64Array.from(portions, lengthOf)
      .sort()
      .findLast((length) => (rest -= length) <= 0) ?? 0
  );
}

/**
 * Lays segments from the start of each portion, and takes all of them, or above `mostSamples` only spots. The plan
 * depends on neither the files' chunks nor the workers, and so neither do the sums, down to their last bit.
 */
export function planSegments(
  portions: readonly Portion[],
  {
    segment,
    batchSamples,
    mostSamples,
    mostSpots,
  }: Record<'segment' | 'batchSamples' | 'mostSamples' | 'mostSpots', number>,
): Plan {
  const hop = segment / 2;
  const total = sumOf(portions, (portion) => segmentsIn(portion, segment));
  const sampled = total > Math.max(1, mostSamples / hop);
  const inSpots = Math.ceil((SPOTS_SHARE * mostSamples) / hop);
  const spotCount = sampled ? Math.min(mostSpots, inSpots) : 1;
  const perSpot = sampled ? Math.floor(inSpots / spotCount) : total;
  const perBatch = Math.max(MIN_BATCH_SEGMENTS, Math.floor(batchSamples / hop));

  function* passages(): Generator<Passage> {
    let [index, before, previousEnd] = [0, 0, -1];
    for (let spot = 0; spot < spotCount; spot++) {
      const first = Math.floor(((spot + 0.5) * total) / spotCount - perSpot / 2);
      for (let at = Math.max(first, previousEnd); at < first + perSpot; previousEnd = at) {
        while (at >= before + segmentsIn(portions[index]!, segment)) before += segmentsIn(portions[index++]!, segment);
        const portion = portions[index]!;
        const segments = Math.min(perBatch, first + perSpot - at, before + segmentsIn(portion, segment) - at);
        const from = portion.from + (at - before) * hop;
        yield {
          ...portion,
          from,
          to: from + (segments + 1) * hop,
          segments,
          continues: at === previousEnd && at > before,
        };
        at += segments;
      }
    }
  }

  function* batches(): Generator<Passage[]> {
    let [batch, cost] = [[] as Passage[], 0];
    for (const passage of passages()) {
      batch.push(passage);
      cost += Math.max(lengthOf(passage), sampled ? SPOT_COST_SAMPLES : 0);
      if (cost < batchSamples && batch.length < MAX_PASSAGES) continue;
      yield batch;
      [batch, cost] = [[], 0];
    }
    if (batch.length > 0) yield batch;
  }

  return { batches: batches(), segments: spotCount * perSpot, sampled };
}
