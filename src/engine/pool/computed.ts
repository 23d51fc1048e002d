import { ReadError } from '../../io/byteSource';
import type { Scale } from '../../model/channel';
import { entryOf, sumOf } from '../../model/collections';
import { correct, type Correction, uncorrect } from '../../model/correction';
import type { Step } from '../../model/equation/functions';
import { isBig, type Samples } from '../../model/samples';
import { type Axis, rateUnit, SECOND_US, type Span } from '../../model/time';
import type { DecodeRange } from '../../parsers/format';
import type { Sink } from '../../parsers/sink';
import { evaluator } from '../../signal/evaluate';
import { ownTime, partOfRecord, type SampleRecord } from '../runs/sampleRecord';
import { firstWhere, spanFinder } from '../runs/search';
import type { Chunk } from '../runs/summariser';
import { chunkRange, type Scanned } from '../runs/timeline';
import { type ChunkTrack, Collector, recordsOf } from './collector';
import type { Failure } from './jobs';

/** In place of a format's id and a track's name, for samples that an equation computes. */
export const COMPUTED = 'equation';

/** Few enough to stay in the processor's cache. */
const BLOCK_SAMPLES = 4096;
/** As for blocks: an input's sample may lie this share of the shorter period after the time that it serves. */
const EARLY_SHARE = 0.48;
/** For that, a reading at an uneven time counts as having this period. */
export const POINT_PERIOD_US = SECOND_US;
const MAX_KEPT_BYTES = 16 * 1024 * 1024;

/** Samples of an input within one of its chunks. The span is their whole run's, on the first input's own clock. */
export interface InputCut extends Span {
  source: Scanned;
  chunk: number;
  skip: number;
  count: number;
  /** Its last sample stands until then. */
  until: number;
}

export interface ComputedInput {
  format: string;
  track: string;
  scale: Scale;
  fill?: number;
  /** For a channel of another recording. */
  clocks?: { own: Correction; first: Correction };
}

/** The params of a piece of an equation. Its chunk `i` lies at position `i × stride`. */
export interface ComputedParams {
  axis: Axis;
  steps: Step[];
  stride: number;
  /** The result has this input's samples, except where another input has none. */
  first: ComputedInput & { chunks: InputCut[][]; hold?: number };
  /** Their cuts are sorted by start. */
  others: (ComputedInput & { cuts: InputCut[] })[];
}

type Decode = (format: string, range: DecodeRange, sink: Sink) => Promise<{ failure?: Failure }>;
type Decoded = { tracks: Map<string, ChunkTrack>; failure?: Failure };

export function onFirstClock({ clocks }: Pick<ComputedInput, 'clocks'>, time: number): number {
  return clocks ? uncorrect(clocks.first, correct(clocks.own, time)) : time;
}

/** Decodes the inputs' chunks. It keeps the latest, since channels can share a file and equations an input. */
class Chunks {
  readonly #kept = new Map<Chunk, Decoded & { bytes: number }>();
  readonly #decode: Decode;

  constructor(decode: Decode) {
    this.#decode = decode;
  }

  async decoded(format: string, { source, chunk }: InputCut): Promise<Decoded> {
    const known = this.#kept.get(source.chunks[chunk]!);
    if (known) return known;
    const [range, collector] = [chunkRange(source, chunk), new Collector()];
    const { failure } =
      format === COMPUTED ? await compute(range, collector, this) : await this.#decode(format, range, collector);
    const tracks = collector.take();
    const bytes = sumOf(tracks.values(), ({ values }) => values.byteLength);
    for (const oldest of this.#kept.keys()) {
      if (sumOf(this.#kept.values(), (one) => one.bytes) + bytes <= MAX_KEPT_BYTES) break;
      this.#kept.delete(oldest);
    }
    this.#kept.set(source.chunks[chunk]!, { tracks, failure, bytes });
    return { tracks, failure };
  }
}

/** Reads one input. It holds on to the chunk in use, however many inputs there are. */
class InputReader {
  readonly values = new Float64Array(BLOCK_SAMPLES);
  #held: { chunk: Chunk; decoded: Decoded } | undefined;

  constructor(
    readonly input: ComputedInput,
    readonly chunks: Chunks,
  ) {}

  async records(cut: InputCut): Promise<SampleRecord[]> {
    const chunk = cut.source.chunks[cut.chunk]!;
    if (this.#held?.chunk !== chunk) this.#held = { chunk, decoded: await this.chunks.decoded(this.input.format, cut) };
    const { tracks, failure } = this.#held.decoded;
    const track = tracks.get(this.input.track);
    if (track && track.values.length >= cut.skip + cut.count) return recordsOf(track, cut.skip, cut.count);
    const path = failure?.path ?? cut.source.range.files[0]?.path;
    throw new ReadError(failure?.cause ?? 'it has changed since it was scanned', path, failure?.offset);
  }

  copy(stored: Samples, at: number): void {
    this.values.set(isBig(stored) ? Float64Array.from(stored, Number) : stored, at);
  }

  /** Turns the stored values into physical ones. */
  convert(count: number): void {
    const { values } = this;
    const { fill, scale } = this.input;
    const { times, per } = scale;
    if (fill !== undefined) for (let i = 0; i < count; i++) if (values[i] === fill) values[i] = NaN;
    if (times !== per) for (let i = 0; i < count; i++) values[i] = (values[i]! * times) / per;
  }
}

/** A record, and the time for which its samples stand. */
type Standing = Span & { record: SampleRecord };

/** Reads an input at the times of the first. */
class AlignedReader extends InputReader {
  readonly #axis: Axis;
  readonly #during: (span: Span) => (Span & { cut: InputCut })[];
  #current: { cut: InputCut; during: (span: Span) => Standing[] } | undefined;
  readonly #byStart = new Map<number, InputCut[]>();
  readonly #present = new Uint8Array(BLOCK_SAMPLES);

  constructor(input: ComputedParams['others'][number], axis: Axis, chunks: Chunks) {
    super(input, chunks);
    this.#axis = axis;
    this.#during = spanFinder(input.cuts.map((cut) => ({ start: cut.start, end: cut.until, cut })));
    for (const cut of input.cuts) entryOf(this.#byStart, cut.start, () => []).push(cut);
  }

  /** Fills `values` for a block of the first input, and sets `missing` where there is no sample. */
  async align(block: SampleRecord, of: InputCut, missing: Uint8Array): Promise<void> {
    const [axis, count] = [this.#axis, block.values.length];
    const [start, last] = [ownTime(block, 0, axis), ownTime(block, count - 1, axis)];
    const span = { start, end: last + this.#early(block) };
    const twin = this.#twinOf(of);
    const cuts = twin ? [twin] : this.#during(span).flatMap(({ cut }) => (cut.until > start ? cut : []));
    this.#present.fill(0, 0, count);
    for (const cut of cuts) {
      if (this.#current?.cut !== cut) this.#current = { cut, during: spanFinder(await this.#standing(cut)) };
      for (const standing of this.#current.during(span)) this.#take(block, standing);
    }
    if (this.#present.subarray(0, count).includes(0))
      for (let i = 0; i < count; i++) if (!this.#present[i]) missing[i] = 1;
    this.convert(count);
  }

  /** Where a clock steps back, time alone cannot tell which runs were recorded together. */
  #twinOf({ source, chunk, skip, start, end }: InputCut): InputCut | undefined {
    const twins = this.#byStart.get(start)?.filter((cut) => cut.end === end && cut.end > start);
    return twins?.find((cut) => cut.source === source && cut.chunk === chunk && cut.skip === skip) ?? twins?.[0];
  }

  async #standing(cut: InputCut): Promise<Standing[]> {
    const records = (await this.records(cut)).map((record) => this.#placed(record));
    const starts = records.map((record) => ownTime(record, 0, this.#axis));
    return records.map((record, i) => ({ record, start: starts[i]!, end: starts[i + 1] ?? cut.until }));
  }

  /** A record of another recording, on the first input's clock. */
  #placed(record: SampleRecord): SampleRecord {
    if (!this.input.clocks) return record;
    const [start, end] = [0, record.values.length].map((i) => ownTime(record, i, 'time')) as [number, number];
    const origin = onFirstClock(this.input, start);
    const stretch = (onFirstClock(this.input, end) - origin) / (end - start) || 1;
    return { values: record.values, origin, index: 0, repair: 0, rate: record.rate / stretch };
  }

  #early({ rate }: SampleRecord): number {
    return this.#axis === 'frames' ? 0 : EARLY_SHARE * (SECOND_US / rate || POINT_PERIOD_US);
  }

  #take(block: SampleRecord, { record, start, end }: Standing): void {
    const [axis, count, { values }] = [this.#axis, block.values.length, this];
    const [stored, unit] = [record.values, rateUnit(axis)];
    const early = Math.min(this.#early(block), this.#early(record));
    const firstFrom = (time: number) => firstWhere(0, count, (i) => ownTime(block, i, axis) + early >= time);
    const [from, to] = [firstFrom(start), firstFrom(end)];
    if (to <= from) return;
    this.#present.fill(1, from, to);
    if (stored.length === 1) return void values.fill(Number(stored[0]), from, to);
    // Frames have no offset, so this is the dirfile's floor(n × rate / first rate), and exact.
    const apart = block.origin - record.origin + (block.repair - record.repair) + early;
    const offset = (apart * record.rate) / unit;
    const sampleAt = (i: number) => Math.floor(((block.index + i) * record.rate) / block.rate + offset - record.index);
    const lowest = sampleAt(from);
    if (record.rate === block.rate && lowest >= 0 && lowest + to - from <= stored.length)
      return this.copy(stored.subarray(lowest, lowest + to - from), from);
    for (let i = from; i < to; i++) values[i] = Number(stored[Math.max(0, Math.min(stored.length - 1, sampleAt(i)))]);
  }
}

async function compute(range: DecodeRange, sink: Sink, chunks: Chunks): Promise<{ failure?: Failure }> {
  const { axis, steps, stride, first, others } = range.params as ComputedParams;
  const lead = new InputReader(first, chunks);
  const readers = others.map((input) => new AlignedReader(input, axis, chunks));
  const evaluate = evaluator(steps, [lead.values, ...readers.map(({ values }) => values)]);
  const missing = new Uint8Array(BLOCK_SAMPLES);
  const write = writerTo(sink, first.hold);
  for (let at = range.from / stride; at < range.to / stride; at++) {
    sink.mark(at * stride);
    for (const cut of first.chunks[at]!)
      for (const record of await lead.records(cut))
        for (let from = 0; from < record.values.length; from += BLOCK_SAMPLES) {
          const block = partOfRecord(record, from, from + BLOCK_SAMPLES);
          const count = block.values.length;
          lead.copy(block.values, 0);
          lead.convert(count);
          missing.fill(0, 0, count);
          for (const reader of readers) await reader.align(block, cut, missing);
          write(block, evaluate(count), missing.subarray(0, count));
        }
  }
  return {};
}

/** Writes values at the times of a block's samples, except those that are missing. */
function writerTo(sink: Sink, hold: number | undefined) {
  const [points, track] = hold === undefined ? [undefined, sink.track(COMPUTED)] : [sink.points(COMPUTED, hold)];
  return ({ origin, rate, index, repair }: SampleRecord, values: Float64Array, missing: Uint8Array) => {
    for (let from = missing.indexOf(0); from >= 0; ) {
      const gap = missing.indexOf(1, from);
      points?.point(origin, values[0]!, repair);
      track?.record(origin, rate, index + from, repair);
      track?.write(values, from, gap < 0 ? missing.length : gap);
      from = gap < 0 ? -1 : missing.indexOf(0, gap);
    }
  };
}

/** An equation's decoder. Like a format's, it serves both the summary and every read. */
export async function decodeComputed(range: DecodeRange, sink: Sink, decode: Decode): Promise<void> {
  await compute(range, sink, new Chunks(decode));
}
