import { SECOND_US, type Span } from '../../model/time';
import { type Burst, findBursts } from '../../signal/bursts';
import { type Window, windowOf, type WindowSetup } from './window';

/** A burst of one channel. Its `at`, `length` and `step` are in microseconds. */
export interface ChannelBurst extends Burst {
  channel: number;
}

/** What is kept of samples that follow each other without a gap. */
export interface Excerpt {
  span: Span;
  bursts: ChannelBurst[];
  windows: Window[];
}

export interface ExcerptSetup extends WindowSetup {
  /** The middles of the windows that are wanted, in this excerpt or in others. */
  middles: number[];
}

/** `values` holds equally many samples of each channel, which fill `span`. */
export function excerptOf(values: readonly Float64Array[], span: Span, setup: ExcerptSetup): Excerpt {
  const { length, rateHz, middles } = setup;
  const count = values[0]!.length;
  const sampleUs = (span.end - span.start) / count || SECOND_US / rateHz;
  const timeAt = (sample: number) => span.start + sample * sampleUs;
  const bursts = values.flatMap((series, channel) =>
    findBursts(series, rateHz).map((burst) => {
      return { ...burst, channel, at: timeAt(burst.at), length: burst.length * sampleUs, step: burst.step * sampleUs };
    }),
  );
  const windows = middles
    .filter((middle) => count >= length && middle >= span.start && middle < span.end)
    .map((middle) => {
      const from = Math.max(0, Math.min(count - length, Math.round((middle - span.start) / sampleUs - length / 2)));
      const samples = values.map((series) => series.subarray(from, from + length));
      return windowOf(samples, { start: timeAt(from), end: timeAt(from + length) }, setup);
    });
  return { span, bursts, windows };
}
