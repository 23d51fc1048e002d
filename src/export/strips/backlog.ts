import type { NumberSamples } from '../../model/samples';
import { Row, ROW_SIZE, samplesLike, type Strip } from './strip';

/** The strips of one channel, joined, as far as they are still needed. Samples are numbered from the channel's first. */
export class Backlog {
  /** Holds samples `base` up to `end`. It widens to doubles if strips differ in type. */
  values: NumberSamples = new Int32Array(0);
  clock: Float64Array = new Float64Array(0);
  base = 0;
  end = 0;
  #rows = this.clock;

  /** Adds a strip, and forgets the samples before `keptSample` and the pieces before `keptPiece`, which becomes 0. */
  append(strip: Strip, keptSample: number, keptPiece: number): void {
    const from = Math.max(this.base, keptSample);
    const kept = this.values.subarray(from - this.base, this.end - this.base);
    const length = kept.length + strip.values.length;
    const alike = this.end === 0 || strip.values.length === 0 || kept.constructor === strip.values.constructor;
    const model = !alike ? new Float64Array(0) : this.end === 0 ? strip.values : kept;
    if (length > this.values.length || model.constructor !== kept.constructor)
      this.values = samplesLike(model, Math.ceil(1.25 * length));
    this.values.set(kept);
    this.values.set(strip.values, kept.length);

    const keptRows = this.clock.subarray(keptPiece);
    const size = keptRows.length + strip.clock.length;
    if (size > this.#rows.length) this.#rows = new Float64Array(2 * size);
    this.#rows.set(keptRows);
    this.#rows.set(strip.clock, keptRows.length);
    this.clock = this.#rows.subarray(0, size);
    for (let piece = keptRows.length; piece < size; piece += ROW_SIZE) this.clock[piece + Row.first]! += this.end;
    this.base = from;
    this.end += strip.values.length;
  }
}
