import { entryOf } from '../../model/collections';
import type { NumberSamples } from '../../model/samples';
import type { Codes, Quality } from '../../model/seed';
import { SECOND_US } from '../../model/time';
import { Encoding, type EncodingCode, Flag, RecordWriter, type Run, TICK_US } from '../../parsers/miniseedWriter';
import { Backlog } from '../strips/backlog';
import { pieceEnd, Row, ROW_SIZE, shiftAt, type Strip, timeAt } from '../strips/strip';
import { recordLimit } from './recordSpan';

export const RECORD_BYTES = 4096;
/** What 943 words of Steim2 can hold, and the plain encodings of four bytes. */
const MAX_SAMPLES = 943 * 7;
export const PLAIN_SAMPLES = 1008;
/** A record waits until this many samples are known, or its length would depend on how the files were read. */
const LOOK_AHEAD = MAX_SAMPLES + 2;
const MAX_WRITERS = 256;
const MAX_CORRECTION_US = (2 ** 31 - 1) * TICK_US;

export interface PackerOptions {
  codes: Codes;
  quality: Quality;
  /** Whether times come from a correction, even where it is 0. */
  corrected: boolean;
  questionable: boolean;
  /** For whole numbers. Absent for a channel of floats. */
  wholeEncoding: EncodingCode | undefined;
}

/** Where records go. */
export interface RecordTarget {
  /** Makes room for a record that starts at this time. */
  open(timeUs: number): { bytes: Uint8Array; at: number; sequence: number; untilUs: number };
  /** Told once it is written. */
  count(samples: number): void;
}

/** Turns the strips of one channel into records, each as full as its time allows. */
export class Packer {
  readonly #options: PackerOptions;
  readonly #target: RecordTarget;
  readonly #backlog = new Backlog();
  readonly #writers = new Map<number, RecordWriter[]>();
  #sample = 0;
  #piece = 0;
  /** The last sample written, and when the next is due. */
  #previous = 0;
  #dueUs = NaN;
  /** Readers split a channel where its type changes, so doubles are kept once they were needed. */
  #needsDoubles = false;

  constructor(options: PackerOptions, target: RecordTarget) {
    this.#options = options;
    this.#target = target;
  }

  add(strip: Strip): void {
    this.#backlog.append(strip, this.#sample, this.#piece);
    this.#piece = 0;
  }

  /** Writes a record if it can. Unless the strip that was added is the `last`, some samples wait for the next. */
  writeRecord(last: boolean): boolean {
    const { clock, end, base, values } = this.#backlog;
    const sample = this.#sample;
    if (end - sample < (last ? 1 : LOOK_AHEAD)) return false;
    const piece = (this.#piece = this.#pieceOf(sample));
    const timeUs = timeAt(clock, piece, sample);
    const rateHz = clock[piece + Row.rate]!;
    const { bytes, at, sequence, untilUs } = this.#target.open(timeUs);
    const most = this.#options.wholeEncoding === Encoding.steim2 ? MAX_SAMPLES : PLAIN_SAMPLES;
    const limit = recordLimit(this.#backlog, { piece, sample, timeUs, untilUs }, Math.min(end, sample + most));
    const { encoding, run } = this.#encodingFor(values, sample - base, limit - base);
    if (Math.abs(timeUs - this.#dueUs) <= SECOND_US / rateHz / 2) run.previous = this.#previous | 0;

    const stamp = { sequence, startUs: timeUs, ...this.#timing(piece, sample) };
    const writer = this.#writer(encoding, rateHz);
    const count = writer.write(bytes, at, stamp, run);
    const endsLeap = this.#isLeap(sample + count - 1) && !(sample + count < end && this.#isLeap(sample + count));
    if (endsLeap) writer.write(bytes, at, { ...stamp, flags: stamp.flags | Flag.leapSecondAdded }, run);
    this.#target.count(count);
    this.#sample += count;
    this.#previous = values[this.#sample - 1 - base]!;
    this.#dueUs = timeUs + (count * SECOND_US) / rateHz - (endsLeap && !stamp.inLeapSecond ? SECOND_US : 0);
    return true;
  }

  #pieceOf(sample: number): number {
    const { clock, end } = this.#backlog;
    let piece = this.#piece;
    while (pieceEnd(clock, piece, end) <= sample) piece += ROW_SIZE;
    return piece;
  }

  #isLeap(sample: number): boolean {
    return this.#backlog.clock[this.#pieceOf(sample) + Row.leap] === 1;
  }

  #timing(piece: number, sample: number) {
    const { clock } = this.#backlog;
    const { corrected, questionable } = this.#options;
    const shiftUs = shiftAt(clock, piece, sample);
    const applied = (corrected || Math.abs(shiftUs) >= TICK_US / 2) && Math.abs(shiftUs) <= MAX_CORRECTION_US;
    return {
      inLeapSecond: clock[piece + Row.leap] === 1,
      correctionUs: applied ? shiftUs : 0,
      flags: (applied ? Flag.correctionApplied : 0) | (questionable ? Flag.timeQuestionable : 0),
      timingQuality: questionable ? 0 : 100,
    };
  }

  /** It goes by the values and not by their array, whose type can depend on how the files were read. */
  #encodingFor(values: NumberSamples, from: number, to: number): { encoding: EncodingCode; run: Run } {
    const { wholeEncoding } = this.#options;
    if (wholeEncoding !== undefined) {
      if (values instanceof Int32Array) return { encoding: wholeEncoding, run: { values, from, to } };
      const some = values.subarray(from, to);
      const counts = new Int32Array(some);
      if (counts.every((count, i) => Object.is(count, some[i])))
        return { encoding: wholeEncoding, run: { values: counts, from: 0, to: counts.length } };
    }
    if (!(values instanceof Float32Array))
      for (let i = from; i < Math.min(to, from + PLAIN_SAMPLES) && !this.#needsDoubles; i++)
        this.#needsDoubles = !Object.is(Math.fround(values[i]!), values[i]);
    return { encoding: this.#needsDoubles ? Encoding.float64 : Encoding.float32, run: { values, from, to } };
  }

  #writer(encoding: EncodingCode, rateHz: number): RecordWriter {
    const { codes, quality } = this.#options;
    if (this.#writers.size > MAX_WRITERS) this.#writers.clear();
    return (entryOf(this.#writers, rateHz, () => [])[encoding] ??= new RecordWriter({
      codes,
      quality,
      encoding,
      rateHz,
    }));
  }
}
