import * as v from 'valibot';
import { correct, uncorrect } from './correction';
import { axisOn, type Recording } from './recording';
import { jsonObject, tryParse } from './schema';
import type { Axis, Clock, Span } from './time';
import { contentIdOf } from './visit';

export const MARKER_VERSION = 1;
export const MAX_NOTE_LENGTH = 2000;

const MarkerSchema = jsonObject({
  /**
   * The content id of the recording that it is kept with. Its times are then on that recording's own clock, so they stay
   * with the samples whatever corrects that clock. Without one, they are UTC, and it shows on every recording that covers them.
   */
  recording: v.optional(v.pipe(v.string(), v.transform(contentIdOf))),
  start: v.number(),
  end: v.number(),
  note: v.string(),
});

/** A note at a time, or over a span. */
export type Marker = v.InferOutput<typeof MarkerSchema>;

type Clocked = Pick<Recording, 'axis' | 'correction'>;

/** Reads a stored marker whole, or gives nothing. */
export function parseMarker(stored: unknown): Marker | undefined {
  const marker = tryParse(MarkerSchema, stored);
  return marker && marker.start <= marker.end ? marker : undefined;
}

function converted({ start, end }: Span, axis: Axis, convert: (time: number) => number): Span {
  const [a = 0, b = 0] = [start, end].map((time) => (axis === 'time' ? Math.round(convert(time)) : convert(time)));
  return { start: a, end: Math.max(a, b) };
}

/** Where a marker lies on a recording's axis. One in UTC lies nowhere in a recording that only counts frames. */
export function markerSpan(marker: Marker, recording: Clocked, clock: Clock): Span | undefined {
  const isOwn = marker.recording !== undefined;
  if (!isOwn && axisOn(recording, 'utc') !== 'time') return undefined;
  const convert = isOwn === (clock === 'utc') ? (isOwn ? correct : uncorrect) : undefined;
  return converted(marker, axisOn(recording, clock), (time) => convert?.(recording.correction, time) ?? time);
}

/** A span as it is shown, on the recording's own clock. It is not rounded, so that it is shown the same again. */
export function ownSpan(span: Span, { correction }: Clocked, clock: Clock): Span {
  return converted(span, 'frames', (time) => (clock === 'utc' ? uncorrect(correction, time) : time));
}
