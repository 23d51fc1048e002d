import type { NumberSamples } from '../../model/samples';
import { release } from '../../io/release';
import { Row, ROW_SIZE, samplesLike, type Strip } from './strip';

/** One after the other, in the room before the second if that will do. */
function joined(kept: NumberSamples, fresh: NumberSamples, isFirst: boolean): NumberSamples {
  if (isFirst) return fresh;
  const alike = kept.constructor === fresh.constructor;
  const length = kept.length + fresh.length;
  const fits = alike && fresh.byteOffset >= kept.byteLength;
  const all = fits
    ? new (fresh.constructor as Int32ArrayConstructor)(fresh.buffer, fresh.byteOffset - kept.byteLength, length)
    : samplesLike(alike || fresh.length === 0 ? kept : new Float64Array(0), length);
  all.set(kept);
  if (!fits) all.set(fresh, kept.length);
  return all;
}

/** The strips of one channel, joined, as far as they are still needed. Samples are numbered from the channel's first. */
export class Backlog {
  /** Holds samples `base` up to `end`. It widens to doubles if strips differ in type. */
  values: NumberSamples = new Int32Array(0);
  clock: Float64Array = new Float64Array(0);
  base = 0;
  end = 0;
  #rows = this.clock;

  /** Uses up a strip, and forgets the samples before `keptSample` and the pieces before `keptPiece`, which becomes 0. */
  append(strip: Strip, keptSample: number, keptPiece: number): void {
    const from = Math.max(this.base, keptSample);
    const before = this.values;
    this.values = joined(before.subarray(from - this.base, this.end - this.base), strip.values, this.end === 0);

    const keptRows = this.clock.subarray(keptPiece);
    const size = keptRows.length + strip.clock.length;
    if (size > this.#rows.length) this.#rows = new Float64Array(2 * size);
    this.#rows.set(keptRows);
    this.#rows.set(strip.clock, keptRows.length);
    this.clock = this.#rows.subarray(0, size);
    for (let piece = keptRows.length; piece < size; piece += ROW_SIZE) this.clock[piece + Row.first]! += this.end;
    this.base = from;
    this.end += strip.values.length;
    release(before, strip.clock);
  }
}
