import { entryOf } from '../../model/collections';
import { type Axis, rateUnit } from '../../model/time';
import { RunBuilder } from '../runs/runBuilder';
import { loadRun, Run, withoutRuns } from '../runs/runTable';
import { ownTime, type SampleRecord, partOfRecord } from '../runs/sampleRecord';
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
  records?: SampleRecord[];
  skip: number;
}

function comesFirst(a: Cursor, b: Cursor): boolean {
  return (a.start - b.start || a.rank - b.rank || a.index - b.index) < 0;
}

class Trimmer {
  readonly #changes = new Map<Part, { removed: Set<number>; builder: RunBuilder }>();
  readonly #overlaps: Overlap[] = [];
  /** Kept records that later ones may still overlap. */
  #recent: SampleRecord[] = [];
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
      if (!cursor.records) {
        cursor.records = (await this.#store.read(this.#timeline, cursor.part.source, cursor.run)).reverse();
        this.#changesTo(cursor).removed.add(cursor.index);
        active.add(waiting.pop()!);
      }
      const record = cursor.records.pop()!;
      this.#take(record, cursor);
      cursor.skip += record.values.length;
      const next = cursor.records.at(-1);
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

  #take(record: SampleRecord, cursor: Cursor): void {
    const { length } = record.values;
    const { builder } = this.#changesTo(cursor);
    if (cursor.part.table.irregular) {
      if (cursor.start <= this.#covered) return;
      builder.locate(cursor.run.chunk, cursor.skip);
      builder.point(record.origin, Number(record.values[0]), record.repair);
      this.#covered = cursor.start;
      return;
    }

    const step = rateUnit(this.#axis) / record.rate;
    const dropped = Math.max(0, Math.min(length, Math.ceil((this.#covered - cursor.start) / step - 0.5)));
    this.#recent = this.#recent.filter((kept) => ownTime(kept, kept.values.length, this.#axis) > cursor.start);
    if (dropped > 0) this.#noteOverlap(partOfRecord(record, 0, dropped), step, cursor);
    if (dropped < length) {
      const { fill } = cursor.part.table.totals;
      if (fill !== undefined) builder.setFill(fill);
      builder.locate(cursor.run.chunk, cursor.skip + dropped);
      builder.record(record.origin, record.rate, record.index + dropped, record.repair);
      builder.write(record.values, dropped, length);
      this.#recent.push(partOfRecord(record, dropped, length));
    }
    this.#covered = Math.max(this.#covered, ownTime(record, length, this.#axis));
  }

  #noteOverlap(dropped: SampleRecord, step: number, { start, part }: Cursor): void {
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

  #countDiffering(dropped: SampleRecord): number {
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
