import { sumOf } from '../../model/collections';
import { knotAt, NO_CORRECTION } from '../../model/correction';
import type { Span } from '../../model/time';
import { marginOf } from '../../signal/filterBlock';
import { reachOf, type SampleRange } from '../../signal/filterSeries';
import type { ChannelSource } from '../../engine/read/channelSource';
import type { Tuned } from '../filter/filteredRows';
import { inOrder } from '../../engine/pool/inOrder';
import { joinSlices } from '../../engine/read/longSlices';
import { Placer } from '../../engine/runs/placer';
import { indexAt } from '../../engine/runs/search';
import { type Selected, selectSamples } from '../../engine/read/selection';
import { slicesOf, type Stretch } from '../../engine/read/stretches';
import type { ClockPiece, SweepPart, SweepPiece } from './sweep';
import type { Task } from '../../engine/pool/task';

/** In chunks' worth of samples. Small parts show progress; large ones waste less on their edges. */
const PART_CHUNKS = { least: 2, most: 32 };
const PARTS_PER_WORKER = 4;
/** Each part needs its own lead-in, so it is at least this many of them long. */
const PART_LEADS = 3;
const MAX_PIECES_PER_PART = 500;
const BYTES_PER_SAMPLE = 4;

/** A pass through the samples of a window, cut into parts that workers can do side by side. */
export interface Sweep {
  samples: number;
  parts: (Tuned & { pieces: Selected[] })[];
}

/** How far a pass has come. The samples from `pendingFrom` on are still to come. */
export interface SweepProgress {
  share: number;
  pendingFrom?: number;
}

const lengthOf = ({ from, to }: SampleRange) => to - from;

export async function planSweep(rates: readonly Tuned[], window: Span): Promise<Sweep> {
  const parts = (await Promise.all(rates.map((tuned) => partsOf(tuned, window)))).flat();
  // Rates can take turns, and a lane fills in from the left.
  if (rates.length > 1) parts.sort((a, b) => startOf(a) - startOf(b));
  return { samples: sumOf(parts, ({ pieces }) => sumOf(pieces, lengthOf)), parts };
}

function startOf({ source, pieces }: Sweep['parts'][number]): number {
  const { stretch, from } = pieces[0]!;
  return clockOf(source, stretch, { from, to: from + 1 })[0]!.start;
}

async function partsOf({ source, design }: Tuned, window: Span): Promise<Sweep['parts']> {
  const selected: Selected[] = [];
  for await (const one of selectSamples(source, window, design.lead + marginOf(design))) selected.push(one);
  const samples = sumOf(selected, lengthOf);
  const chunk = source.tuning.chunkBytes / BYTES_PER_SAMPLE;
  const wanted = Math.min(PART_CHUNKS.most * chunk, samples / source.executor.size / PARTS_PER_WORKER);
  const least = Math.max(PART_CHUNKS.least * chunk, PART_LEADS * design.lead);
  const parts: Selected[][] = [];
  let room = 0;
  for (const { stretch, from, to } of selected) {
    // Samples at another rate may lie between two stretches, and a part must not reach across them.
    if (source.takes) room = 0;
    for (let at = from; at < to; ) {
      if (room === 0 || parts.at(-1)!.length === MAX_PIECES_PER_PART) {
        // The first parts are small, so that the picture starts at once.
        room = Math.ceil(Math.max(least, Math.min(wanted, chunk * 2 ** parts.length)));
        parts.push([]);
      }
      const count = Math.min(room, to - at);
      parts.at(-1)!.push({ stretch, from: at, to: at + count });
      room -= count;
      at += count;
    }
  }
  return parts.map((pieces) => ({ source, design, pieces }));
}

/** The runs' straight clocks, cut where the correction bends. */
function clockOf({ base }: ChannelSource, { runs }: Stretch, { from, to }: SampleRange): ClockPiece[] {
  const placer = new Placer(base);
  const knots = base.clock === 'utc' ? base.correction : NO_CORRECTION;
  const pieces: ClockPiece[] = [];
  for (const { run, first } of runs.slice(indexAt(runs, from), indexAt(runs, to - 1) + 1)) {
    const step = (run.end - run.start) / run.count;
    for (let i = Math.max(0, from - first); i < Math.min(run.count, to - first); ) {
      const written = run.start + i * step;
      const at = knotAt(knots, written + run.repair);
      pieces.push({ first: first + i, start: placer.time(run, written), step: step * (knots[at]?.scale ?? 1) });
      i += Math.max(1, Math.ceil(((knots[at + 1]?.from ?? Infinity) - written - run.repair) / step));
    }
  }
  return pieces;
}

function pieceOf({ source, design }: Tuned, { stretch, from, to }: Selected): SweepPiece {
  const reach = reachOf(design, { from, to }, stretch.count);
  let end = reach.from;
  const slices = joinSlices(slicesOf(source, stretch, reach.from, reach.to)).map((slice) => {
    end += slice.count;
    return { ...slice, first: end - slice.count };
  });
  return { from, to, count: stretch.count, slices, clock: clockOf(source, stretch, { from, to }) };
}

/** Has the workers perform a task on each part, and gives the results in row order. */
export async function* runSweep<Input extends SweepPart, Output>(
  sweep: Sweep,
  task: Task<Input, Output>,
  inputOf: (part: SweepPart) => Input,
  signal?: AbortSignal,
): AsyncGenerator<SweepProgress & { output: Output }> {
  const { parts, samples } = sweep;
  if (!parts[0]) return;
  const inputAt = (index: number) => {
    const part = parts[index]!;
    return inputOf({ design: part.design, pieces: part.pieces.map((one) => pieceOf(part, one)) });
  };
  let done = 0;
  for await (const [index, output] of inOrder(parts[0].source.executor, task, parts.keys(), inputAt, signal)) {
    const next = parts[index + 1];
    done += sumOf(parts[index]!.pieces, lengthOf);
    yield { output, share: done / samples, pendingFrom: next && startOf(next) };
  }
}
