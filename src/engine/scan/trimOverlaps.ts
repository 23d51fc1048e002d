import { entryOf } from '../../model/collections';
import { type Axis, rateUnit } from '../../model/time';
import { RunBuilder } from '../runs/runBuilder';
import { loadRun, Run, withoutRuns } from '../runs/runTable';
import { ownTime, type SampleBlock, sliceBlock } from '../runs/sampleBlock';
import type { SampleStore } from '../read/sampleStore';
import { type Overlap, type Part, type RunRef, Timeline } from '../runs/timeline';

/**
 * Makes a time-ordered track hold each instant once. Only runs that overlap are read again. Their records are taken
 * by start, and each loses the samples that lie over half a sample before the latest end so far.
 */
export async function trimOverlaps(timeline: Timeline, store: SampleStore): Promise<Timeline> {
  const trimmer = new Trimmer(timeline, store);
  for (const cluster of overlappingRuns(timeline)) await trimmer.trim(cluster);
  return trimmer.finish();
}

function* overlappingRuns(timeline: Timeline): Generator<RunRef[]> {
  const run = new Run();
  let cluster: RunRef[] = [];
  let covered = -Infinity;
  // Half a sample of a slow run can span whole records of a fast one, which must still be taken in their turn.
  let leastStep = Infinity;
  for (const ref of timeline.runs()) {
    const start = loadRun(ref.part.table, ref.index, run).start + run.repair;
    leastStep = Math.min(leastStep, run.step);
    if (!(ref.part.table.irregular ? start <= covered : start < covered - leastStep / 2)) {
      if (cluster.length > 1) yield cluster;
      cluster = [];
      leastStep = run.step;
    }
    cluster.push(ref);
    covered = Math.max(covered, run.end + run.repair);
  }
  if (cluster.length > 1) yield cluster;
}

/** A run, and how far through its records the merge is. */
interface Cursor extends RunRef {
  run: Run;
  /** The start of its next record. */
  start: number;
  /** The last record first. Absent until the run's turn comes. */
  blocks?: SampleBlock[];
  skip: number;
}

function comesFirst(a: Cursor, b: Cursor): boolean {
  return (a.start - b.start || a.rank - b.rank || a.index - b.index) < 0;
}

class Trimmer {
  readonly #changes = new Map<Part, { removed: Set<number>; builder: RunBuilder }>();
  readonly #overlaps: Overlap[] = [];
  /** Kept records that later ones may still overlap. */
  #recent: SampleBlock[] = [];
  #covered = -Infinity;
  readonly #timeline: Timeline;
  readonly #store: SampleStore;
  readonly #axis: Axis;

  constructor(timeline: Timeline, store: SampleStore) {
    this.#timeline = timeline;
    this.#store = store;
    this.#axis = timeline.format.axis;
  }

  async trim(cluster: RunRef[]): Promise<void> {
    const waiting = cluster.reverse().map((ref): Cursor => {
      const run = loadRun(ref.part.table, ref.index);
      return { ...ref, run, start: run.start + run.repair, skip: run.skip };
    });
    const active = new Set<Cursor>();
    while (waiting.length + active.size > 0) {
      let cursor = waiting.at(-1);
      for (const other of active) if (!cursor || comesFirst(other, cursor)) cursor = other;
      if (!cursor) break;
      if (!cursor.blocks) {
        cursor.blocks = (await this.#store.read(this.#timeline, cursor.part.source, cursor.run)).reverse();
        this.#changesTo(cursor).removed.add(cursor.index);
        active.add(waiting.pop()!);
      }
      const block = cursor.blocks.pop()!;
      this.#take(block, cursor);
      cursor.skip += block.values.length;
      const next = cursor.blocks.at(-1);
      if (next) cursor.start = ownTime(next, 0, this.#axis);
      else active.delete(cursor);
    }
  }

  finish(): Timeline {
    const { track, format, parts } = this.#timeline;
    if (this.#changes.size === 0) return this.#timeline;
    const trimmed = parts.flatMap((part) => {
      const changes = this.#changes.get(part);
      if (!changes) return [part];
      const tables = [withoutRuns(part.table, changes.removed), changes.builder.finish()];
      return tables.map((table) => ({ source: part.source, table }));
    });
    return new Timeline(track, format, trimmed, this.#overlaps);
  }

  #take(block: SampleBlock, cursor: Cursor): void {
    const { length } = block.values;
    const { builder } = this.#changesTo(cursor);
    if (cursor.part.table.irregular) {
      if (cursor.start <= this.#covered) return;
      builder.locate(cursor.run.chunk, cursor.skip);
      builder.point(block.origin, Number(block.values[0]), block.repair);
      this.#covered = cursor.start;
      return;
    }

    const step = rateUnit(this.#axis) / block.rate;
    const dropped = Math.max(0, Math.min(length, Math.ceil((this.#covered - cursor.start) / step - 0.5)));
    this.#recent = this.#recent.filter((kept) => ownTime(kept, kept.values.length, this.#axis) > cursor.start);
    if (dropped > 0) this.#noteOverlap(sliceBlock(block, 0, dropped), step, cursor);
    if (dropped < length) {
      const { fill } = cursor.part.table.totals;
      if (fill !== undefined) builder.setFill(fill);
      builder.locate(cursor.run.chunk, cursor.skip + dropped);
      builder.record(block.origin, block.rate, block.index + dropped, block.repair);
      builder.write(block.values, dropped, length);
      this.#recent.push(sliceBlock(block, dropped, length));
    }
    this.#covered = Math.max(this.#covered, ownTime(block, length, this.#axis));
  }

  #noteOverlap(dropped: SampleBlock, step: number, { start, part }: Cursor): void {
    const samples = dropped.values.length;
    const end = ownTime(dropped, samples, this.#axis);
    const differing = this.#countDiffering(dropped);
    const last = this.#overlaps.at(-1);
    if (last && start <= last.span.end + step / 2) {
      last.span.end = Math.max(last.span.end, end);
      last.samples += samples;
      last.differing += differing;
    } else this.#overlaps.push({ span: { start, end }, samples, differing, source: part.source });
  }

  #countDiffering(dropped: SampleBlock): number {
    let differing = 0;
    let at = 0;
    for (let i = 0; i < dropped.values.length; i++) {
      const time = ownTime(dropped, i, this.#axis);
      for (let kept; (kept = this.#recent[at]); at++) {
        const nearest = Math.round(((time - ownTime(kept, 0, this.#axis)) * kept.rate) / rateUnit(this.#axis));
        if (nearest >= kept.values.length) continue;
        const [ours, theirs] = [dropped.values[i], kept.values[Math.max(0, nearest)]];
        if (ours !== theirs && !Object.is(ours, theirs)) differing += 1;
        break;
      }
    }
    return differing;
  }

  #changesTo({ part, run }: Cursor) {
    return entryOf(this.#changes, part, () => ({
      removed: new Set<number>(),
      builder: new RunBuilder({
        rateUnit: rateUnit(this.#axis),
        binSamples: part.table.binSamples,
        hold: part.table.irregular ? run.step : undefined,
      }),
    }));
  }
}
