import type { Rails, Samples } from '../model/samples';

/**
 * Takes what a decoder finds. The scan summarises it and a read collects it, so one decoder serves both.
 * A track is a decoder's name for a series of samples; `describe` later says which channel each is.
 */
export interface Sink {
  /** Evenly sampled data. Look a track up once, not for each record, and again only if its rails change. */
  track(key: string, rails?: Rails): TrackWriter;
  /** Readings at uneven times, such as housekeeping. A line joins two that are at most `hold` apart. */
  points(key: string, hold: number): PointWriter;
  /**
   * Offers a place to start again: decoding from `position` gives all that is written after this call, and decoding
   * up to it gives all before, on every track. `resume` comes back in the range. Cheap: call it for each record.
   */
  mark(position: number, resume?: number): void;
}

export interface TrackWriter {
  /**
   * Starts a record, whose first sample lies `index` samples after `origin`, at `rate` a second or a frame. Keep
   * `origin` a stamp from the file and count in `index`: their sum would not hold fractions of a microsecond.
   * `repair` is added where the instrument's stamp is known to be wrong.
   * More than half a sample from where the last record ended is a gap or an overlap.
   */
  record(origin: number, rate: number, index?: number, repair?: number): void;
  /** Appends `values[from]` up to `values[to]` to the record. The array can be reused at once. */
  write(values: Samples, from: number, to: number): void;
  /** From here on, this value marks missing data. Summaries leave it out, as they do NaN; reads keep it. */
  setFill?(value: number): void;
}

export interface PointWriter {
  point(time: number, value: number, repair?: number): void;
}
