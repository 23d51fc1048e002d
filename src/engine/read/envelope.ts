import { skippedSpans } from '../../model/correction';
import { intersects, rateUnit, type Span } from '../../model/time';
import type { Trace } from '../../model/trace';
import { causeOf } from '../../model/wording';
import { binExtremes, MAX_BLOCK_SAMPLES } from '../../signal/binExtremes';
import { measured } from '../../signal/withoutFill';
import { brokenAt, type Cells, type CellSink, ColumnCells, ListedCells } from './cells';
import { Placer } from '../runs/placer';
import { loadRun, Run, runCount, type RunTable } from '../runs/runTable';
import { recordTimes, type SampleRecord, partOfRecord, type TimeBase } from '../runs/sampleRecord';
import type { SampleStore } from './sampleStore';
import type { Chunk } from '../runs/summariser';
import { chunkRange, type Part, type Scanned, type Timeline } from '../runs/timeline';
import type { Tuning } from '../pool/tuning';

/** Up to this many samples a column, the samples themselves are drawn. */
const MAX_SAMPLES_PER_COLUMN = 2;
const GROUPS_PER_COLUMN = 4;
const MIN_GROUP_SAMPLES = 8;

// A zoom goes through thousands of records, and new arrays for each would cost more than their samples.
const spareTimes = {
  firsts: new Float64Array(MAX_BLOCK_SAMPLES),
  lasts: new Float64Array(MAX_BLOCK_SAMPLES / MIN_GROUP_SAMPLES),
  last: new Float64Array(1),
};

export interface View extends TimeBase {
  window: Span;
  columns: number;
}

interface Unread {
  source: Scanned;
  table: RunTable;
  run: Run;
}

type Picture = Omit<Trace, 'quality'> & { quality: 'coarse' | 'exact' };

/** The picture from the summaries alone, at once. It is already exact wherever bins are narrower than columns. */
export function coarseTrace(timeline: Timeline, view: View): Picture {
  const inView = new RunsInView(timeline, view);
  if (inView.showsSamples && inView.unread.every(({ table, run }) => isPoint(table, run))) {
    const cells = new ListedCells();
    for (const { table, run } of inView.unread) inView.addBins(table, run, cells);
    return { detail: 'samples', quality: 'exact', ...inView.finish(cells) };
  }
  for (const { table, run } of inView.unread) inView.addBins(table, run, inView.columns);
  const exact = inView.unread.length === 0 && !inView.showsSamples;
  return { detail: 'envelope', quality: exact ? 'exact' : 'coarse', ...inView.finish(inView.columns) };
}

/** The picture with samples read from the files wherever the summaries are too coarse, within a budget. */
export async function refinedTrace(
  timeline: Timeline,
  view: View,
  store: SampleStore,
  tuning: Tuning,
  signal?: AbortSignal,
): Promise<Picture> {
  const inView = new RunsInView(timeline, view);
  const unread = inView.unread.filter(({ table, run }) => !isPoint(table, run));
  if (unread.length === 0 || bytesToRead(unread, tuning) > tuning.refineBytes) return coarseTrace(timeline, view);

  const cells = inView.showsSamples ? new ListedCells() : inView.columns;
  if (!inView.showsSamples)
    for (const { table, run } of inView.unread) if (isPoint(table, run)) inView.addBins(table, run, cells);
  try {
    for await (const [item, records] of store.readAll(timeline, inView.showsSamples ? inView.unread : unread)) {
      signal?.throwIfAborted();
      for (const record of records) inView.addSamples(item, record, cells);
    }
  } catch (error) {
    return { ...coarseTrace(timeline, view), problem: signal?.aborted ? undefined : causeOf(error) };
  }
  return { detail: inView.showsSamples ? 'samples' : 'envelope', quality: 'exact', ...inView.finish(cells) };
}

function isPoint(table: RunTable, run: Run): boolean {
  return table.irregular && run.count === 1;
}

function bytesToRead(unread: Unread[], { chunkBytes }: Tuning): number {
  const sizes = new Map<Chunk, number>();
  for (const { source, run } of unread) {
    const { from, to } = chunkRange(source, run.chunk);
    sizes.set(source.chunks[run.chunk]!, Number.isFinite(to) ? to - from : chunkBytes / 2);
  }
  return [...sizes.values()].reduce((sum, size) => sum + size, 0);
}

/** Goes once through the runs in view: those fine enough go to `columns`, and the others to `unread`. */
class RunsInView {
  readonly columns: ColumnCells;
  readonly unread: Unread[] = [];
  readonly showsSamples: boolean;
  readonly #view: View;
  readonly #placer: Placer;
  /** Skipped time that is wide enough to be seen. */
  readonly #gaps: Span[];

  constructor(timeline: Timeline, view: View) {
    this.#view = view;
    this.#placer = new Placer(view);
    this.columns = new ColumnCells(view.window, view.columns);
    const skipped = view.clock === 'utc' ? skippedSpans(view.correction) : [];
    this.#gaps = skipped.filter(
      (gap) => gap.end - gap.start > this.columns.columnWidth && intersects(gap, view.window),
    );
    const parts = timeline.parts.filter(({ table }) => table.totals.samples > 0 && this.#isNear(table));
    this.showsSamples = this.#holdsFewSamples(parts);

    const run = new Run();
    for (const { source, table } of parts)
      for (let index = 0; index < runCount(table); index++) {
        loadRun(table, index, run);
        if (!this.#placer.touches(run, this.#windowFor(table, run))) continue;
        if (!this.showsSamples && this.#isFineEnough(table, run)) this.addBins(table, run, this.columns);
        else this.unread.push({ source, table, run: loadRun(table, index) });
      }
    if (timeline.format.rowOrder === 'time') this.unread.sort((a, b) => a.run.start - b.run.start);
  }

  finish(cells: CellSink): Cells {
    return brokenAt(this.#gaps, cells.finish());
  }

  addBins(table: RunTable, run: Run, cells: CellSink): void {
    const { binSamples, bins, irregular } = table;
    const step = irregular ? 0 : (run.end - run.start) / run.count;
    const slack = this.#reachBeyond(run, irregular ? run.step : 1.5 * step);
    const whole = this.#placer.span(run, run.start, Math.max(run.start, run.end - step));
    if (run.count <= binSamples || irregular || whole.end - whole.start <= this.columns.columnWidth) {
      cells.add(whole.start, whole.end, run.min, run.max, whole.end + slack);
      return;
    }
    // Placing a bin costs far more than comparing it, so those much narrower than a column are placed together.
    const binsPerColumn = (this.columns.columnWidth * run.count) / (whole.end - whole.start) / binSamples;
    const groupSamples = binSamples * Math.max(1, Math.floor(binsPerColumn / GROUPS_PER_COLUMN));
    const knot = this.#placer.knotOf(run);
    if (knot && cells === this.columns)
      return this.columns.addBins(table, run, groupSamples, knot, this.#placer.repairOf(run), slack);
    for (let from = 0, bin = run.firstBin * 2; from < run.count; from += groupSamples) {
      const to = Math.min(run.count, from + groupSamples);
      let [min, max] = [Infinity, -Infinity];
      for (let at = from; at < to; at += binSamples, bin += 2) {
        if (bins[bin]! < min) min = bins[bin]!;
        if (bins[bin + 1]! > max) max = bins[bin + 1]!;
      }
      const first = this.#placer.time(run, run.start + from * step);
      const last = this.#placer.time(run, run.start + (to - 1) * step);
      // The next bin follows without a gap, also where the correction bends between the two.
      const next = to < run.count ? this.#placer.time(run, run.start + to * step) : last;
      cells.add(Math.min(first, last), Math.max(first, last), min, max, next + slack);
    }
  }

  addSamples({ table, run }: Unread, whole: SampleRecord, cells: CellSink): void {
    const window = this.#windowFor(table, run);
    const record = measured(this.#cutToWindow(whole, run, window), table.totals.fill);
    const { length } = record.values;
    for (let from = 0; from < length; from += MAX_BLOCK_SAMPLES)
      this.#addRecord(
        table,
        run,
        length > MAX_BLOCK_SAMPLES ? partOfRecord(record, from, from + MAX_BLOCK_SAMPLES) : record,
        cells,
      );
  }

  #addRecord(table: RunTable, run: Run, record: SampleRecord, cells: CellSink): void {
    const window = this.#windowFor(table, run);
    const slack = this.#reachBeyond(run, table.irregular ? run.step : (1.5 * rateUnit(this.#view.axis)) / record.rate);
    if (!this.showsSamples && !table.irregular && this.#addGroups(record, slack)) return;
    const { length } = record.values;
    const times = recordTimes(record, this.#view, spareTimes.firsts);
    for (let i = 0; i < length; i++) {
      const time = times[i]!;
      const value = Number(record.values[i]);
      if (time < window.start || time > window.end || !Number.isFinite(value)) continue;
      cells.add(time, time, value, value, Math.max(time + slack, i + 1 < length ? times[i + 1]! : time));
    }
  }

  /** Adds samples in groups much narrower than a column, and times only their ends. False if that does not fit. */
  #addGroups(record: SampleRecord, slack: number): boolean {
    const { values, index, rate } = record;
    const { window } = this.#view;
    // Dividing by a power of two leaves the times exact.
    const fitting = 2 ** Math.floor(Math.log2((1.5 * this.columns.columnWidth) / slack / GROUPS_PER_COLUMN));
    if (!(fitting >= MIN_GROUP_SAMPLES && Number.isFinite(fitting))) return false;
    const size = Math.min(fitting, MAX_BLOCK_SAMPLES);
    const groups = Math.ceil(values.length / size);
    const timeGroups = (sample: number, times: Float64Array<ArrayBuffer>) =>
      recordTimes(
        { ...record, values: { length: groups }, index: (index + sample) / size, rate: rate / size },
        this.#view,
        times,
      );
    const [firsts, lasts] = [timeGroups(0, spareTimes.firsts), timeGroups(size - 1, spareTimes.lasts)];
    const lastSample = { ...record, values: { length: 1 }, index: index + values.length - 1 };
    lasts[groups - 1] = recordTimes(lastSample, this.#view, spareTimes.last)[0]!;
    if (!(firsts[0]! >= window.start && lasts[groups - 1]! <= window.end)) return false;
    for (let i = 0; i < groups; i++)
      if (!(firsts[i]! <= lasts[i]! && lasts[i]! - firsts[i]! <= this.columns.columnWidth)) return false;

    const pairs = binExtremes(values, 0, values.length, size, size);
    for (let i = 0; i < groups; i++) {
      const reach = Math.max(lasts[i]! + slack, i + 1 < groups ? firsts[i + 1]! : -Infinity);
      this.columns.add(firsts[i]!, lasts[i]!, pairs[2 * i]!, pairs[2 * i + 1]!, reach);
    }
    return true;
  }

  /** Halves a long record while one half lies outside the window, which saves timing samples that are not shown. */
  #cutToWindow(record: SampleRecord, run: Run, window: Span): SampleRecord {
    const step = rateUnit(this.#view.axis) / record.rate;
    const shows = (from: number, to: number) => {
      const start = record.origin + (record.index + from - 1) * step;
      return intersects(this.#placer.span(run, start, start + (to - from + 1) * step), window);
    };
    let [from, to] = [0, record.values.length];
    for (let stride = to >> 1; stride >= 64; stride >>= 1) {
      if (to - from > stride && !shows(from, from + stride)) from += stride;
      if (to - from > stride && !shows(to - stride, to)) to -= stride;
    }
    return partOfRecord(record, from, to);
  }

  /** A length on the recording's own clock as it is shown at the run's end. */
  #reachBeyond(run: Run, length: number): number {
    const { start, end } = this.#placer.span(run, run.end, run.end + length);
    return end - start;
  }

  /** Samples just outside the window are drawn too, so that the line runs to its edges. */
  #windowFor(table: RunTable, run: Run): Span {
    const { window } = this.#view;
    if (!this.showsSamples) return window;
    const margin = this.#reachBeyond(run, table.irregular ? run.step : 1.5 * run.step);
    return { start: window.start - margin, end: window.end + margin };
  }

  #isNear(table: RunTable): boolean {
    const run = loadRun(table, 0);
    const margin = this.#reachBeyond(run, 2 * run.step);
    const { start, end } = this.#placer.tableSpan(table);
    return intersects({ start: start - margin, end: end + margin }, this.#view.window);
  }

  #holdsFewSamples(parts: readonly Part[]): boolean {
    const { window, columns } = this.#view;
    const run = new Run();
    let samples = 0;
    for (const { table } of parts)
      for (let index = 0; index < runCount(table); index++) {
        loadRun(table, index, run);
        const { start, end } = this.#placer.span(run, run.start, run.end);
        const shown = Math.min(end, window.end) - Math.max(start, window.start);
        if (shown >= 0) samples += end > start ? (run.count * shown) / (end - start) : run.count;
        if (samples > columns * MAX_SAMPLES_PER_COLUMN) return false;
      }
    return true;
  }

  #isFineEnough(table: RunTable, run: Run): boolean {
    const { window } = this.#view;
    const { start, end } = this.#placer.span(run, run.start, run.end);
    const binWidth = (end - start) * (table.irregular ? 1 : Math.min(1, table.binSamples / run.count));
    for (const gap of this.#gaps) if (gap.start > start && gap.end < end) return false;
    return start >= window.start && end <= window.end && binWidth <= this.columns.columnWidth;
  }
}
