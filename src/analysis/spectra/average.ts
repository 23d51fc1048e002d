import { sumOf } from '../../model/collections';
import type { Averaged, Taper } from '../../model/spectrum';
import type { ChannelSource } from '../../engine/read/channelSource';
import { inOrder } from '../../engine/pool/inOrder';
import { slicesOf } from '../../engine/read/stretches';
import { lengthOf, type Passage, planSegments } from './plan';
import { periodOf, type Portion, rateOf } from './portions';
import { type Cell, type Grid, type SegmentsInput, segmentsTask } from './segmentsTask';
import { referenceRange } from './sharedPortions';

const BATCH_SAMPLES = 2 ** 20;
const MAX_SPOTS = { spectrum: 64, picture: 200 };

/** What is to be averaged, and how. */
export interface Work {
  source: ChannelSource;
  reference?: ChannelSource;
  portions: readonly Portion[];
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

function inputFor({ source, reference, segment, taper, grid }: Work, batch: readonly Passage[]): SegmentsInput {
  const period = periodOf(reference ?? source);
  const slices = batch.map(({ stretch, from, to }) => slicesOf(source, stretch, from, to));
  const referenceSlices = (of: ChannelSource) =>
    batch.map((one) => slicesOf(of, one.reference!, ...referenceRange({ ...one, reference: one.reference! }, period)));
  return {
    segment,
    taper,
    period,
    grid,
    signal: { slices, base: source.base },
    reference: reference && { slices: referenceSlices(reference), base: reference.base },
  };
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
  const { source, reference, portions, segment, batchSamples = BATCH_SAMPLES, mostSamples = Infinity } = work;
  const mostSpots = work.grid ? MAX_SPOTS.picture : MAX_SPOTS.spectrum;
  const plan = planSegments(portions, { segment, batchSamples, mostSamples, mostSpots });
  const averaged: Averaged = {
    rate: rateOf(source),
    segment,
    segments: 0,
    samples: 0,
    samplesInWindow: sumOf(portions, lengthOf),
    spoilt: 0,
    sampled: plan.sampled,
    unscanned: !source.whole || reference?.whole === false,
  };
  const sums: Sums = { averaged, cells: new Map(), share: 0 };
  let [done, usedLast] = [0, false];

  const results = inOrder(source.executor, segmentsTask, plan.batches, (batch) => inputFor(work, batch), signal);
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
