import type { Finding, Place } from '../../../model/finding';
import type { Recording } from '../../../model/recording';
import { type Clock, intersects, type Span } from '../../../model/time';
import { shownSpan } from './frame';

export interface TimedPlace {
  recording: Recording;
  finding: Finding;
  place: Place;
  /** On the clock that is shown. */
  span: Span;
}

/** The findings' places within a window, the worst last so that they are drawn on top. */
export function timedPlaces(recording: Recording, clock: Clock, window: Span, channel?: string): TimedPlace[] {
  return recording.findings
    .filter(({ channels }) => channel === undefined || channels.includes(channel))
    .reverse()
    .flatMap((finding) =>
      finding.places.flatMap((place) =>
        place.span ? { recording, finding, place, span: shownSpan(recording, clock, place.span) } : [],
      ),
    )
    .filter(({ span }) => intersects(span, window));
}
