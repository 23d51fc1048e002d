import { correct, uncorrect } from '../../../model/correction';
import { axisOn, type Recording } from '../../../model/recording';
import type { Clock, Span } from '../../../model/time';
import { samplesSpan } from '../../core/view/cursorSpans';

/** A span on the `shown` clock, both ends included, as a window without its end on `clock`. */
export function windowOn(recording: Recording, shown: Clock, clock: Clock, span: Span): Span {
  const { correction } = recording;
  let { start, end } = samplesSpan(span, axisOn(recording, shown));
  if (clock !== shown && correction.length > 0) {
    // Times are rounded to microseconds on either clock, which must cost no sample at an end.
    const rounding = axisOn(recording, shown) === 'time' ? 0.5 : 0;
    const convert = clock === 'utc' ? correct : uncorrect;
    [start, end] = [convert(correction, start - rounding), convert(correction, end + rounding)];
    if (axisOn(recording, clock) === 'time') [start, end] = [Math.floor(start), Math.ceil(end)];
  }
  if (axisOn(recording, clock) === 'time') return { start: Math.ceil(start), end: Math.floor(end) + 1 };
  // The view can reach before frame 0, which a command does not take.
  return { start: Math.max(0, start), end };
}
