import type { ByteWindow } from '../../io/byteWindow';
import { Batch, BATCH_SAMPLES, BATCHES_PER_ID, type BatchVisitor, digest, stampTime } from './batch';
import { HEALTHY } from './gps';
import { CR, type Encoding, fieldsOf, LF, lineAt, MAX_LINE_BYTES } from './textLines';

const MAX_DIGITS = 10;
const DIGIT_ZERO = 48;

/** A word written as an unsigned or a signed decimal. */
function wordOf(text: string | undefined): number | undefined {
  const value = /^[+-]?\d+$/.test(text ?? '') ? Number(text) : NaN;
  return value >= -(2 ** 31) && value < 2 ** 32 ? value | 0 : undefined;
}

type Reference = Pick<Batch, 'number' | 'stampUs' | 'status' | 'latitudeText' | 'longitudeText' | 'checksum'>;

function referenceOf(fields: string[]): Reference | undefined {
  if (fields.length !== 8 || fields[0] !== 'R' || wordOf(fields[1]) !== BATCH_SAMPLES) return undefined;
  const [number = -1, status = -1, checksum] = [fields[2], fields[4], fields[7]].map(wordOf);
  const sound = number >= 0 && number < BATCHES_PER_ID && status >= 0 && status <= HEALTHY;
  if (!sound || checksum === undefined || !/^-?\d{1,20}$/.test(fields[3]!)) return undefined;
  const stampUs = stampTime(BigInt(fields[3]!));
  return { number, stampUs, status, latitudeText: fields[5]!, longitudeText: fields[6]!, checksum };
}

/** Takes samples for as long as the lines are bare digits, as nearly all are. */
function readPlainSamples(window: ByteWindow, batch: Batch): void {
  const { bytes, end } = window;
  const { values } = batch;
  let { samples } = batch;
  let value = 0;
  let lineStart = window.at;
  for (let at = lineStart; at < end && samples < BATCH_SAMPLES; at++) {
    const byte = bytes[at]!;
    if ((byte - DIGIT_ZERO) >>> 0 <= 9) {
      value = value * 10 + (byte - DIGIT_ZERO);
      continue;
    }
    if ((byte !== LF && byte !== CR) || at - lineStart > MAX_DIGITS || value >= 2 ** 32) break;
    if (at > lineStart) values[samples++] = value;
    value = 0;
    lineStart = at + 1;
  }
  window.at = lineStart;
  batch.samples = samples;
}

/** Gathers lines into batches. */
class Assembler {
  readonly batch = new Batch();
  /** Whether the batch still takes samples. */
  open = false;
  #skippingFrom: number | undefined;
  readonly #visitor: BatchVisitor;

  constructor(visitor: BatchVisitor) {
    this.#visitor = visitor;
  }

  begin(reference: Reference, offset: number): void {
    this.finish(offset);
    Object.assign(this.batch, reference, { offset, samples: 0 });
    this.open = true;
  }

  sample(fields: string[], offset: number): void {
    const word = this.open ? this.#wordIn(fields) : undefined;
    if (word === undefined) this.unreadable(offset);
    else this.batch.values[this.batch.samples++] = word;
  }

  unreadable(offset: number): void {
    this.close(true);
    this.#skippingFrom ??= offset;
  }

  /** A last line without a line end may lack digits. Only a checksum can vouch for it. */
  unfinished(fields: string[], offset: number): void {
    const { batch } = this;
    const word = this.#wordIn(fields);
    if (this.open && word !== undefined && batch.samples === BATCH_SAMPLES - 1) {
      batch.values[batch.samples] = word;
      if (batch.values.reduce((all, one) => all ^ one) === batch.checksum) batch.samples += 1;
    } else if (!this.open && this.#skippingFrom === undefined) this.#visitor.cut?.(offset);
  }

  close(brokenOff = false): void {
    if (!this.open) return;
    const { batch } = this;
    this.open = false;
    batch.brokenOff = brokenOff;
    digest(batch);
    if (batch.samples > 0) this.#visitor.batch(batch);
    else if (!brokenOff) this.#visitor.cut?.(batch.offset);
  }

  finish(offset: number): void {
    this.close();
    if (this.#skippingFrom !== undefined) this.#visitor.skipped?.(this.#skippingFrom, offset - this.#skippingFrom);
    this.#skippingFrom = undefined;
  }

  #wordIn(fields: string[]): number | undefined {
    return fields.length === 1 ? wordOf(fields[0]) : undefined;
  }
}

/** Visits the batches of a DTT that start before `to`. */
export async function walkRadio(window: ByteWindow, to: number, encoding: Encoding, visitor: BatchVisitor) {
  const assembler = new Assembler(visitor);
  let insideLongLine = false;
  if (window.position < encoding.start) window.seek(encoding.start);
  for (;;) {
    if (assembler.open && encoding.characterBytes === 1) readPlainSamples(window, assembler.batch);
    if (assembler.batch.samples === BATCH_SAMPLES) assembler.close();
    if (!assembler.open && window.position >= to) break;
    if (window.available < MAX_LINE_BYTES) await window.need(MAX_LINE_BYTES);
    if (window.available === 0) break;

    const offset = window.position;
    const { text, length, ended } = lineAt(window.bytes, window.at, window.end, encoding);
    const tooLong = !ended && length === MAX_LINE_BYTES;
    const fields = tooLong || insideLongLine ? [] : fieldsOf(text);
    const reference = ended ? referenceOf(fields) : undefined;
    if (reference && offset >= to) break;
    if (reference) assembler.begin(reference, offset);
    else if (tooLong) assembler.unreadable(offset);
    else if (fields.length > 0 && ended) assembler.sample(fields, offset);
    else if (fields.length > 0) assembler.unfinished(fields, offset);
    insideLongLine = tooLong;
    window.at += length;
  }
  assembler.finish(window.position);
}
