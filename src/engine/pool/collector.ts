import { entryOf } from '../../model/collections';
import { isBig, type Samples } from '../../model/samples';
import type { PointWriter, Sink, TrackWriter } from '../../parsers/sink';
import type { SampleRecord } from '../runs/sampleRecord';
import { firstWhere } from '../runs/search';

/** First sample, origin, rate, index and repair. */
export const RECORD_SIZE = 5;

/** All samples of one track in one chunk, with the exact clock of each record. */
export interface ChunkTrack {
  values: Samples;
  records: Float64Array;
}

export const UNWANTED: TrackWriter & PointWriter = { record() {}, write() {}, point() {} };

/** The sink of a read: keeps every sample of all tracks, or of those that are wanted. */
export class Collector implements Sink {
  readonly #tracks = new Map<string, TrackCollector>();
  readonly #wanted: ReadonlySet<string> | undefined;

  constructor(wanted?: ReadonlySet<string>) {
    this.#wanted = wanted;
  }

  track(key: string): TrackWriter & PointWriter {
    if (this.#wanted?.has(key) === false) return UNWANTED;
    return entryOf(this.#tracks, key, () => new TrackCollector());
  }

  points(key: string): PointWriter {
    return this.track(key);
  }

  mark(): void {}

  /**
   * The tracks that have gained samples since the last call, while decoding goes on. Wanted tracks stay on this thread,
   * so they keep their borrowed buffers, for `giveBack`. Others are copied to size.
   */
  take(): Map<string, ChunkTrack> {
    const taken = Array.from(this.#tracks, ([key, track]) => [key, track.take(!this.#wanted)] as const);
    return new Map(taken.filter(([, { values }]) => values.length > 0));
  }
}

interface SamplesType {
  new (buffer: ArrayBuffer): Samples;
  BYTES_PER_ELEMENT: number;
}

const NO_SAMPLES = new Float64Array(0);
const MAX_SPARES = 12;
const MAX_SPARE_BYTES = 2 * 1024 * 1024;

// Fresh memory for each chunk would cost more than decoding it.
const spares: ArrayBuffer[] = [];

function borrow(leastBytes: number): ArrayBuffer {
  const fits = spares.findLastIndex(({ byteLength }) => byteLength >= leastBytes);
  return fits < 0 ? new ArrayBuffer(2 ** Math.ceil(Math.log2(Math.max(8, leastBytes)))) : spares.splice(fits, 1)[0]!;
}

export function giveBack({ buffer }: Samples): void {
  if (buffer.byteLength === 0 || buffer.byteLength > MAX_SPARE_BYTES) return;
  spares.push(buffer as ArrayBuffer);
  spares.sort((a, b) => a.byteLength - b.byteLength);
  if (spares.length > MAX_SPARES) spares.shift();
}

class TrackCollector implements TrackWriter, PointWriter {
  #values: Samples = NO_SAMPLES;
  #count = 0;
  readonly #records: number[] = [];

  record(origin: number, rate: number, index = 0, repair = 0): void {
    if (this.#records.at(-RECORD_SIZE) === this.#count) this.#records.length -= RECORD_SIZE;
    this.#records.push(this.#count, origin, rate, index, repair);
  }

  write(values: Samples, from: number, to: number): void {
    if (to <= from) return;
    const needed = this.#count + to - from;
    // A track whose records differ in type, as miniSEED's may, widens to doubles.
    const same = this.#count === 0 || this.#values.constructor === values.constructor;
    const Type = same ? (values.constructor as SamplesType) : Float64Array;
    if (needed > this.#values.length || this.#values.constructor !== Type) {
      const grown = new Type(borrow(2 * needed * Type.BYTES_PER_ELEMENT));
      copy(this.#values.subarray(0, this.#count), grown, 0);
      giveBack(this.#values);
      this.#values = grown;
    }
    copy(values.subarray(from, to), this.#values, this.#count);
    this.#count = needed;
  }

  point(time: number, value: number, repair = 0): void {
    this.record(time, Infinity, 0, repair);
    this.write(Float64Array.of(value), 0, 1);
  }

  take(copies: boolean): ChunkTrack {
    const values = this.#values.subarray(0, this.#count);
    const taken = { values: copies ? values.slice() : values, records: new Float64Array(this.#records) };
    if (copies) giveBack(values);
    this.#values = NO_SAMPLES;
    // More samples of the latest record may follow.
    const [first = 0, origin, rate, index = 0, repair] = this.#records.splice(0).slice(-RECORD_SIZE);
    const next = index + this.#count - first;
    this.#count = 0;
    if (origin !== undefined) this.record(origin, rate!, next, repair);
    return taken;
  }
}

function copy(source: Samples, target: Samples, at: number): void {
  if (!isBig(target)) target.set(isBig(source) ? Array.from(source, Number) : source, at);
  else if (isBig(source)) target.set(source, at);
}

/** `count` samples from number `skip` on, record by record. */
export function recordsOf({ values, records }: ChunkTrack, skip: number, count: number): SampleRecord[] {
  const low = firstWhere(1, records.length / RECORD_SIZE, (at) => records[at * RECORD_SIZE]! > skip) - 1;
  const found: SampleRecord[] = [];
  for (let at = low * RECORD_SIZE, from = skip; from < skip + count; at += RECORD_SIZE) {
    const to = Math.min(skip + count, records[at + RECORD_SIZE] ?? Infinity);
    found.push({
      values: values.subarray(from, to),
      origin: records[at + 1]!,
      rate: records[at + 2]!,
      index: records[at + 3]! + from - records[at]!,
      repair: records[at + 4]!,
    });
    from = to;
  }
  return found;
}
