import { skippedSpans, uncorrect } from '../../model/correction';
import type { Span } from '../../model/time';
import { measured } from '../../signal/withoutFill';
import type { ChannelSource } from './channelSource';
import type { SamplesJob } from '../pool/jobs';
import { Placer } from '../runs/placer';
import { loadRun, Run } from '../runs/runTable';
import type { SampleBlock, TimeBase } from '../runs/sampleBlock';
import { blocksIn, chunkRange } from './sampleStore';
import { indexAt } from '../runs/search';
import type { TaskTools } from '../pool/task';
import type { Scanned, Timeline } from '../runs/timeline';

/** In samples: one that lies on a leap's frame is behind it. */
const LEAP_ROUNDING = 1e-3;

export interface StretchRun {
  source: Scanned;
  run: Run;
  /** The number of its first sample within the stretch. */
  first: number;
  /** On the clock that is shown. */
  span: Span;
}

/** Runs that follow each other without a gap or a step back, judged at half a sample as the findings are. */
export interface Stretch {
  runs: StretchRun[];
  count: number;
}

/** Where a task finds some samples of a track. */
export interface Slice {
  job: SamplesJob;
  track: string;
  skip: number;
  count: number;
  /** The value that marks missing data. It is read as NaN. */
  fill?: number;
}

/** Frames follow each other even where their time leaps, so runs are cut there. */
function* runsBetweenLeaps(timeline: Timeline, { axis, clock, correction }: TimeBase) {
  const skipped = axis === 'frames' && clock === 'utc' ? skippedSpans(correction) : [];
  const leaps = skipped.map(({ end }) => uncorrect(correction, end));
  for (const { part, index } of timeline.runs()) {
    const { source } = part;
    const run = loadRun(part.table, index);
    let afterLeap = false;
    for (const frame of leaps) {
      const count = Math.ceil((frame - run.start) / run.step - LEAP_ROUNDING);
      if (count < 0 || count >= run.count) continue;
      const end = run.start + count * run.step;
      if (count > 0) yield { source, run: Object.assign(new Run(), run, { count, end }), afterLeap };
      Object.assign(run, { start: end, count: run.count - count, skip: run.skip + count });
      afterLeap = true;
    }
    yield { source, run, afterLeap };
  }
}

/** The stretches of an evenly sampled channel in row order. With a window, they hold only the runs that it touches. */
export function* stretchesOf({ timeline, base, takes }: ChannelSource, window?: Span): Generator<Stretch> {
  const placer = new Placer(base);
  let stretch: Stretch = { runs: [], count: 0 };
  let due = NaN;
  for (const { source, run, afterLeap } of runsBetweenLeaps(timeline, base)) {
    const wanted = (!window || placer.touches(run, window)) && (!takes || takes(run));
    const follows = !afterLeap && Math.abs(run.start + run.repair - due) <= run.step / 2;
    due = run.end + run.repair;
    if (stretch.count > 0 && !(wanted && follows)) {
      yield stretch;
      stretch = { runs: [], count: 0 };
    }
    if (!wanted) continue;
    stretch.runs.push({ source, run, first: stretch.count, span: placer.span(run, run.start, run.end) });
    stretch.count += run.count;
  }
  if (stretch.count > 0) yield stretch;
}

/** Says where samples `from` up to `to` of a stretch lie. */
export function slicesOf({ timeline, tuning }: ChannelSource, { runs }: Stretch, from: number, to: number): Slice[] {
  const slices: Slice[] = [];
  const { track, stats } = timeline;
  for (let i = indexAt(runs, from); from < to && i < runs.length && runs[i]!.first < to; i++) {
    const { source, run, first } = runs[i]!;
    const [start, end] = [Math.max(0, from - first), Math.min(run.count, to - first)];
    const job = { format: timeline.format.id, range: chunkRange(source, run.chunk), readBytes: tuning.readBytes };
    if (end > start) slices.push({ job, track, skip: run.skip + start, count: end - start, fill: stats.fill });
  }
  return slices;
}

/** Reads slices in order within a task, one block a record. */
export async function* readSlices(slices: readonly Slice[], tools: TaskTools): AsyncGenerator<SampleBlock[]> {
  const isNew = slices.map(({ job }, i) => i === 0 || !sameChunk(slices[i - 1]!.job, job));
  let next = 0;
  for await (const samples of tools.collectEach(slices.filter((_, i) => isNew[i]).map(({ job }) => job)))
    do {
      tools.signal?.throwIfAborted();
      const slice = slices[next++]!;
      yield blocksIn(samples, slice.job.range, slice).map((block) => measured(block, slice.fill));
    } while (isNew[next] === false);
}

export function sameChunk({ range: a }: SamplesJob, { range: b }: SamplesJob): boolean {
  return a.files === b.files && a.params === b.params && a.from === b.from && a.to === b.to;
}
