import { performInOrder } from '../../engine/pool/inOrder';
import { type Block, planOf } from '../../engine/read/blocks';
import { type ChannelSource, lengthOf } from '../../engine/read/channelSource';
import { sumOf } from '../../model/collections';
import type { Averaged, Taper } from '../../model/spectrum';
import { planSegments } from './plan';
import { type Cell, type Grid, segmentsTask } from './segmentsTask';

const BATCH_SAMPLES = 2 ** 20;
const MAX_SPOTS = { spectrum: 64, picture: 200 };

/** What is to be averaged, and how. */
export interface Work {
  /** The channel, and for a cross spectrum its reference. */
  sources: readonly ChannelSource[];
  blocks: readonly Block[];
  segment: number;
  taper: Taper;
  grid?: Grid;
  /** More samples than this are not read whole. */
  mostSamples?: number;
  /** How many samples one task takes. It changes nothing but rounding. */
  batchSamples?: number;
}

/** The sums so far. The same object comes again, grown. */
export interface Sums {
  averaged: Averaged;
  cells: Map<number, Cell>;
  /** Of the work, from 0 to 1. */
  share: number;
}

function addCell(cells: Map<number, Cell>, cell: Cell): void {
  const known = cells.get(cell.column);
  if (!known) return void cells.set(cell.column, cell);
  known.segments += cell.segments;
  known.start = Math.min(known.start, cell.start);
  known.end = Math.max(known.end, cell.end);
  for (let i = 0; i < cell.sums.length; i++) known.sums[i]! += cell.sums[i]!;
}

/** Keeps every worker on a batch, and adds their results in the plan's order. `onProgress` is called after each. */
export async function average(work: Work, signal?: AbortSignal, onProgress?: (sums: Sums) => void): Promise<Sums> {
  const { sources, blocks, segment, taper, grid, batchSamples = BATCH_SAMPLES, mostSamples = Infinity } = work;
  const { rate, period, executor } = sources[0]!;
  const mostSpots = grid ? MAX_SPOTS.picture : MAX_SPOTS.spectrum;
  const plan = planSegments(blocks, { segment, batchSamples, mostSamples, mostSpots });
  const averaged: Averaged = {
    rate,
    segment,
    segments: 0,
    samples: 0,
    samplesInWindow: sumOf(blocks, lengthOf),
    spoilt: 0,
    sampled: plan.sampled,
    unscanned: sources.some(({ whole }) => !whole),
  };
  const sums: Sums = { averaged, cells: new Map(), share: 0 };
  let [done, usedLast] = [0, false];

  const inputOf = (batch: Block[]) => ({ segment, taper, period, grid, blocks: batch.map(planOf) });
  const results = performInOrder(executor, segmentsTask, plan.batches, inputOf, signal);
  for await (const [batch, { cells, tallies }] of results) {
    signal?.throwIfAborted();
    for (const cell of cells) addCell(sums.cells, cell);
    for (const [i, tally] of tallies.entries()) {
      const joined = tally.joined + Number(batch[i]!.continues && usedLast && tally.usedFirst);
      averaged.segments += tally.used;
      averaged.spoilt += tally.spoilt;
      averaged.samples += (tally.used - joined / 2) * segment;
      ({ usedLast } = tally);
      done += batch[i]!.segments;
    }
    sums.share = done / plan.segments;
    onProgress?.(sums);
  }
  return sums;
}
