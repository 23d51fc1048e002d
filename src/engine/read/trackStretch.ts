import { knotAt, NO_CORRECTION, skippedSpans, uncorrect } from '../../model/correction';
import { follows } from '../../model/rate';
import { intersects, type Span } from '../../model/time';
import type { SampleRange } from '../../signal/filterSeries';
import { Placer } from '../runs/placer';
import { loadRun, Run } from '../runs/runTable';
import { recordTimes } from '../runs/sampleRecord';
import { indexAt, lastThat, spanFinder } from '../runs/search';
import type { Scanned } from '../runs/timeline';
import type { EvenTimes, Stretch } from './channelSource';
import { type SlicePlan, SliceReader } from './sliceReader';
import type { Track, TrackSource } from './trackSource';

/** In samples: one that lies on a leap's frame is behind it. */
const LEAP_ROUNDING = 1e-3;
/** Where frames take this many times their usual time, the recording stood still somewhere among them. */
const PAUSE_FACTOR = 4;

interface PlacedRun {
  source: Scanned;
  run: Run;
  /** The number of its first sample within the stretch. */
  first: number;
  span: Span;
}

/** Frames follow each other even where their time leaps, which is a gap all the same. So runs are cut there. */
function* runsBetweenLeaps({ timeline, base }: Track) {
  const knots = base.axis === 'frames' && base.clock === 'utc' ? base.correction : NO_CORRECTION;
  const isPaused = (at: number) => at in knots && knots[at]!.scale > PAUSE_FACTOR * knots.at(-1)!.scale;
  const leaps = [
    ...skippedSpans(knots).map(({ end }) => uncorrect(knots, end)),
    ...knots.filter((_, at) => isPaused(at) !== isPaused(at - 1)).map(({ from }) => from),
  ].sort((a, b) => a - b);
  const item = (source: Scanned, run: Run, afterLeap: boolean) => {
    const dated = leaps.length === 0 || !isPaused(knotAt(knots, run.start + LEAP_ROUNDING * run.step));
    return { source, run, afterLeap, dated };
  };
  for (const { part, index } of timeline.runs()) {
    const run = loadRun(part.table, index);
    let afterLeap = false;
    for (const frame of leaps) {
      const count = Math.ceil((frame - run.start) / run.step - LEAP_ROUNDING);
      if (count < 0 || count >= run.count) continue;
      const end = run.start + count * run.step;
      if (count > 0) yield item(part.source, Object.assign(new Run(), run, { count, end }), afterLeap);
      Object.assign(run, { start: end, count: run.count - count, skip: run.skip + count });
      afterLeap = true;
    }
    yield item(part.source, run, afterLeap);
  }
}

/** The one place that decides where analyses see a gap. The stretches hold only runs that touch one of the spans. */
export function* stretchesOf(of: TrackSource, spans: readonly Span[]): Generator<Stretch> {
  const { base, takes } = of.track;
  const [placer, touched] = [new Placer(base), spanFinder(spans)];
  let stretch: TrackStretch | undefined;
  let due = NaN;
  for (const { source, run, afterLeap, dated } of runsBetweenLeaps(of.track)) {
    const span = placer.span(run, run.start, run.end);
    const wanted = touched(placer.rounded(span)).length > 0 && (!takes || takes(run));
    if (stretch && (!wanted || afterLeap || !follows(run.start + run.repair, due, run.step))) {
      yield stretch;
      stretch = undefined;
    }
    due = run.end + run.repair;
    if (wanted) (stretch ??= new TrackStretch(of, placer, dated)).add(source, run, span);
  }
  if (stretch) yield stretch;
}

/** Time may step back, so a window can hold several parts of a record. */
export function* rangesWithin(times: Float64Array, { start, end }: Span): Generator<SampleRange> {
  for (let from = 0; from < times.length; from++) {
    let to = from;
    while (to < times.length && times[to]! >= start && times[to]! < end) to++;
    if (to > from) yield { from, to };
    from = to;
  }
}

class TrackStretch implements Stretch {
  count = 0;
  readonly #runs: PlacedRun[] = [];
  readonly #source: TrackSource;
  readonly #placer: Placer;

  constructor(
    source: TrackSource,
    placer: Placer,
    readonly dated: boolean,
  ) {
    this.#source = source;
    this.#placer = placer;
  }

  get span(): Span {
    return this.spanAround({ from: 0, to: this.count });
  }

  add(source: Scanned, run: Run, span: Span): void {
    this.#runs.push({ source, run, span, first: this.count });
    this.count += run.count;
  }

  async within(window: Span): Promise<SampleRange[]> {
    const { timeline, base, store } = this.#source.track;
    const ranges: SampleRange[] = [];
    const include = (from: number, to: number) => {
      if (ranges.at(-1)?.to === from) ranges.at(-1)!.to = to;
      else ranges.push({ from, to });
    };
    for (const { source, run, first, span } of this.#runs) {
      if (!intersects(this.#placer.rounded(span), window)) continue;
      // An even run ends a whole period after its last sample.
      const last = run.end - (this.#source.rate > 0 ? 0.75 * run.step : 0);
      const { end } = this.#placer.rounded(this.#placer.span(run, run.start, last));
      if (Math.floor(span.start) >= window.start && end < window.end) {
        include(first, first + run.count);
        continue;
      }
      let at = first;
      for (const record of await store.read(timeline, source, run)) {
        for (const { from, to } of rangesWithin(recordTimes(record, base), window)) include(at + from, at + to);
        at += record.values.length;
      }
    }
    return ranges;
  }

  around({ start, end }: Span): SampleRange {
    const runAt = (time: number) => this.#runs[lastThat(this.#runs, ({ span }) => span.start <= time)]!;
    const last = runAt(end);
    return { from: runAt(start).first, to: last.first + last.run.count };
  }

  spanAround({ from, to }: SampleRange): Span {
    const runAt = (sample: number) => this.#runs[indexAt(this.#runs, sample)]!;
    return { start: runAt(from).span.start, end: runAt(to - 1).span.end };
  }

  /** The runs' straight clocks, cut where the correction bends. */
  roughTimes(range: SampleRange) {
    const { clock, correction } = this.#source.base;
    const knots = clock === 'utc' ? correction : NO_CORRECTION;
    const all: (EvenTimes & { first: number })[] = [];
    for (const { run, first, from, to } of this.#runsOf(range)) {
      const step = (run.end - run.start) / run.count;
      for (let i = from; i < to; i += all.at(-1)!.count) {
        const written = run.start + i * step;
        const at = knotAt(knots, written + run.repair);
        const toBend = Math.ceil(((knots[at + 1]?.from ?? Infinity) - written - run.repair) / step);
        const count = Math.min(to - i, Math.max(1, toBend));
        const start = this.#placer.time(run, written);
        all.push({ first: first + i, count, start, step: step * (knots[at]?.scale ?? 1) });
      }
    }
    return all;
  }

  plan(range: SampleRange): SlicePlan {
    const { track, base, rate, period, stats } = this.#source;
    const cuts = this.#runsOf(range).map(({ source, run, first, from, to }) => ({
      ...track.store.cutOf(track.timeline, source, run),
      first: first + from,
      skip: run.skip + from,
      count: to - from,
    }));
    return { from: range.from, to: range.to, cuts, base, rate, period, fill: stats.fill };
  }

  reader(plan: SlicePlan, signal?: AbortSignal): SliceReader {
    return new SliceReader([plan], (cuts) => this.#source.track.store.load(cuts), signal);
  }

  /** The runs that hold a range, each with its share of it. */
  #runsOf({ from, to }: SampleRange): (PlacedRun & SampleRange)[] {
    return this.#runs
      .slice(indexAt(this.#runs, from), indexAt(this.#runs, to - 1) + 1)
      .map((one) => ({ ...one, from: Math.max(0, from - one.first), to: Math.min(one.run.count, to - one.first) }));
  }
}
