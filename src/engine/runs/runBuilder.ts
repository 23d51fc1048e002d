import { follows } from '../../model/rate';
import { isBig, type BigSamples, type Rails, type Samples } from '../../model/samples';
import type { Span } from '../../model/time';
import type { PointWriter, TrackWriter } from '../../parsers/sink';
import { binExtremes, exactExtremes, MAX_BLOCK_SAMPLES } from '../../signal/binExtremes';
import { Extremes } from '../../signal/extremes';
import { withoutFill } from '../../signal/withoutFill';
import { BinList } from './binList';
import { Run, RunList, type RunTable } from './runTable';

/** A run's clock may stray from a straight line by this share of a bin. Exact times come from the file. */
const CLOCK_SLACK_BINS = 1 / 8;
/** An irregular point takes a whole run. Points share one only where a bin has this many samples for each. */
const BIN_SAMPLES_PER_POINT = 256;

export interface BuilderOptions {
  /** The second or frame in axis units. */
  rateUnit: number;
  binSamples: number;
  rails?: Rails;
  /** Set for irregular tracks. */
  hold?: number;
}

/** Turns the samples of one track into runs and bins. */
export class RunBuilder implements TrackWriter, PointWriter {
  readonly #options: BuilderOptions;
  readonly #runs = new RunList();
  readonly #bins = new BinList();
  /** Open while its count is above 0. */
  readonly #run = new Run();
  readonly #runExtremes = new Extremes();
  readonly #bin = new Extremes();
  #binFill = 0;
  #chunk = 0;
  #skip = 0;

  #origin = 0;
  #rate = 1;
  #index = 0;
  #repair = 0;
  #recordIsNew = false;

  #fill: number | undefined;
  #latest = NaN;
  #big: { min: bigint; max: bigint; latest: bigint } | undefined;
  #clipped = 0;
  #clippedSpan: Span | undefined;

  constructor(options: BuilderOptions) {
    this.#options = options;
  }

  /** For the samples from here on, where a track's stored type changes. */
  setRails(rails: Rails | undefined): void {
    this.#options.rails = rails;
  }

  setFill(value: number): void {
    this.#fill = value;
  }

  /** Says where in the piece the next sample lies. */
  locate(chunk: number, skip: number): void {
    if (chunk !== this.#chunk || skip !== this.#skip) this.#closeRun();
    this.#chunk = chunk;
    this.#skip = skip;
  }

  record(origin: number, rate: number, index = 0, repair = 0): void {
    this.#origin = origin;
    this.#rate = rate;
    this.#index = index;
    this.#repair = repair;
    this.#recordIsNew = true;
  }

  write(values: Samples, from: number, to: number): void {
    if (to <= from) return;
    const run = this.#run;
    if (this.#recordIsNew && run.count > 0 && !this.#continuesRun(to - from)) this.#closeRun();
    this.#recordIsNew = false;
    if (run.count === 0) this.#openRun(this.#timeAt(0), this.#options.rateUnit / this.#rate, this.#repair);

    for (let at = from; at < to; at += MAX_BLOCK_SAMPLES)
      this.#fillBins(values, at, Math.min(to, at + MAX_BLOCK_SAMPLES), from);

    const latest = values[to - 1]!;
    if (typeof latest === 'number') this.#latest = latest;
    else if (isBig(values)) this.#noteBig(values, from, to);
    run.count += to - from;
    run.end = this.#timeAt(to - from);
    this.#index += to - from;
    this.#skip += to - from;
  }

  point(time: number, value: number, repair = 0): void {
    const run = this.#run;
    const { binSamples, hold = Infinity } = this.#options;
    const full = run.count * BIN_SAMPLES_PER_POINT >= binSamples;
    if (full || repair !== run.repair || time <= run.end || time - run.end > hold) this.#closeRun();
    if (run.count === 0) this.#openRun(time, hold, repair);
    if (Number.isFinite(value)) this.#runExtremes.include(value, value);
    run.count += 1;
    run.end = time;
    this.#latest = value;
    this.#skip += 1;
  }

  finish(): RunTable {
    this.#closeRun();
    const big = this.#big;
    return this.#runs.pack(this.#options.hold !== undefined, this.#options.binSamples, this.#bins.release(), {
      exact: big && { min: big.min, max: big.max },
      fill: this.#fill,
      latest: big ? big.latest : this.#latest,
      clipped: this.#clipped,
      clippedSpan: this.#clippedSpan,
    });
  }

  #fillBins(values: Samples, from: number, to: number, firstWritten: number): void {
    const { binSamples, rails } = this.#options;
    const pairs = binExtremes(values, from, to, binSamples - this.#binFill, binSamples);
    for (let at = from, pair = 0; at < to; pair += 2) {
      const stop = Math.min(to, at + binSamples - this.#binFill);
      const min = pairs[pair]!;
      const max = pairs[pair + 1]!;
      if (min === this.#fill) this.#bin.includeSamples(withoutFill(values.subarray(at, stop), min), 0, stop - at);
      else this.#bin.include(min, max);
      if (rails && (min <= rails.low || max >= rails.high)) this.#countClipped(values, at, stop, firstWritten, rails);
      this.#binFill += stop - at;
      if (this.#binFill === binSamples) this.#closeBin();
      at = stop;
    }
  }

  #timeAt(ahead: number): number {
    return this.#origin + ((this.#index + ahead) * this.#options.rateUnit) / this.#rate;
  }

  #continuesRun(count: number): boolean {
    const run = this.#run;
    const step = this.#options.rateUnit / this.#rate;
    const strayed = Math.abs(this.#timeAt(count) - (run.start + (run.count + count) * run.step));
    return (
      this.#repair === run.repair &&
      follows(this.#timeAt(0), run.end, step) &&
      strayed <= this.#options.binSamples * CLOCK_SLACK_BINS * Math.min(step, run.step)
    );
  }

  #openRun(start: number, step: number, repair: number): void {
    const run = this.#run;
    run.start = start;
    run.step = step;
    run.repair = repair;
    run.chunk = this.#chunk;
    run.skip = this.#skip;
    run.firstBin = this.#bins.count;
  }

  #closeBin(): void {
    const bin = this.#bin;
    this.#bins.add(bin.min, bin.max);
    this.#runExtremes.include(bin.min, bin.max);
    bin.reset();
    this.#binFill = 0;
  }

  #closeRun(): void {
    const run = this.#run;
    if (run.count === 0) return;
    if (this.#binFill > 0) this.#closeBin();
    // A run of one bin is its own summary.
    if (run.count <= this.#options.binSamples) this.#bins.keepFirst(run.firstBin);
    run.min = this.#runExtremes.min;
    run.max = this.#runExtremes.max;
    this.#runs.add(run);
    this.#runExtremes.reset();
    run.count = 0;
  }

  #countClipped(values: Samples, from: number, to: number, firstWritten: number, rails: Rails): void {
    let first = -1;
    let last = -1;
    for (let i = from; i < to; i++) {
      const value = values[i]!;
      if (!(value <= rails.low || value >= rails.high)) continue;
      if (first < 0) first = i;
      last = i;
      this.#clipped += 1;
    }
    const span = (this.#clippedSpan ??= { start: Infinity, end: -Infinity });
    span.start = Math.min(span.start, this.#timeAt(first - firstWritten) + this.#repair);
    span.end = Math.max(span.end, this.#timeAt(last + 1 - firstWritten) + this.#repair);
  }

  #noteBig(values: BigSamples, from: number, to: number): void {
    const { min, max } = exactExtremes(values, from, to);
    const big = (this.#big ??= { min, max, latest: 0n });
    if (min < big.min) big.min = min;
    if (max > big.max) big.max = max;
    big.latest = values[to - 1]!;
  }
}
