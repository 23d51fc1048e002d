import { performInOrder } from '../../engine/pool/inOrder';
import type { Task } from '../../engine/pool/task';
import { lengthOf, type Slice, startOf } from '../../engine/read/channelSource';
import { sumOf } from '../../model/collections';
import type { Span } from '../../model/time';
import { reachOf } from '../../signal/filterSeries';
import { slicesToFilter, type Tuned } from './filteredRows';
import type { SweepPart } from './sweep';

/** In chunks' worth of samples. Small parts show progress; large ones waste less on their edges. */
const PART_CHUNKS = { least: 2, most: 32 };
const PARTS_PER_WORKER = 4;
/** Each part needs its own lead-in, so it is at least this many of them long. */
const PART_LEADS = 3;
const MAX_SLICES_PER_PART = 500;
const BYTES_PER_SAMPLE = 4;

/** A pass through the samples of a window, cut into parts that workers can do side by side. */
export interface Sweep {
  samples: number;
  parts: (Tuned & { slices: Slice[] })[];
}

/** How far a pass has come. The samples from `pendingFrom` on are still to come. */
export interface SweepProgress {
  share: number;
  pendingFrom?: number;
}

export async function planSweep(rates: readonly Tuned[], window: Span): Promise<Sweep> {
  const parts = (await Promise.all(rates.map((tuned) => partsOf(tuned, window, rates.length > 1)))).flat();
  // Rates can take turns, and a lane fills in from the left.
  if (rates.length > 1) parts.sort((a, b) => startOf(a.slices[0]!) - startOf(b.slices[0]!));
  return { samples: sumOf(parts, ({ slices }) => sumOf(slices, lengthOf)), parts };
}

async function partsOf({ source, design }: Tuned, window: Span, takesTurns: boolean): Promise<Sweep['parts']> {
  const inWindow = await slicesToFilter({ source, design }, window);
  const samples = sumOf(inWindow, lengthOf);
  const chunk = source.tuning.chunkBytes / BYTES_PER_SAMPLE;
  const wanted = Math.min(PART_CHUNKS.most * chunk, samples / source.executor.size / PARTS_PER_WORKER);
  const least = Math.max(PART_CHUNKS.least * chunk, PART_LEADS * design.lead);
  const parts: Slice[][] = [];
  let room = 0;
  for (const { stretch, from, to } of inWindow) {
    // Samples at another rate may lie between two stretches, and a part must not reach across them.
    if (takesTurns) room = 0;
    for (let at = from; at < to; ) {
      if (room === 0 || parts.at(-1)!.length === MAX_SLICES_PER_PART) {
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
  return parts.map((slices) => ({ source, design, slices }));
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
    const { design, slices } = parts[index]!;
    const planned = slices.map(({ stretch, ...range }) => {
      const plan = stretch.plan(reachOf(design, range, stretch.count));
      return { ...range, count: stretch.count, plan, times: stretch.roughTimes(range) };
    });
    return inputOf({ design, slices: planned });
  };
  const { executor } = parts[0].source;
  let done = 0;
  for await (const [index, output] of performInOrder(executor, task, parts.keys(), inputAt, signal)) {
    const next = parts[index + 1];
    done += sumOf(parts[index]!.slices, lengthOf);
    yield { output, share: done / samples, pendingFrom: next && startOf(next.slices[0]!) };
  }
}
