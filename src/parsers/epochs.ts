import type { Finding, Place } from '../model/finding';
import { DAY_US, MINUTE_US, plainTime, type Span, unite } from '../model/time';

/** Where clocks start that were never set: that of C's calendar, Unix time and GPS time. */
const EPOCHS_US = [Date.UTC(1900, 0, 1), Date.UTC(1970, 0, 1), Date.UTC(1980, 0, 6)].map((ms) => ms * 1000);

/** A filter's delay can put the first sample a little before the epoch. */
function isAtEpoch(timeUs: number): boolean {
  return EPOCHS_US.some((epochUs) => timeUs >= epochUs - MINUTE_US && timeUs < epochUs + DAY_US);
}

/** A file, or one channel of it, and the time that it covers. */
export interface Dated {
  file: string;
  span: Span;
}

/** An archive may pass through such a day, so only a recording that begins on it is doubted. */
export function epochFindings(parts: readonly Dated[]): Finding[] {
  const first = parts.reduce<Dated | undefined>((a, b) => (a && a.span.start <= b.span.start ? a : b), undefined);
  if (!first || !isAtEpoch(first.span.start)) return [];
  const { start } = first.span;
  const message = `The recording begins at ${plainTime(start)}, on a day where clocks start that were never set. The date cannot be right.`;
  const place: Place = { file: first.file, span: { start, end: start } };
  return [{ kind: 'clock', severity: 'warning', message, channels: [], count: 1, places: [place] }];
}

/** The time that they cover, without those at an epoch or in the future, unless there are no others. */
export function believedSpan(parts: readonly Dated[]): Span | undefined {
  const latestUs = Date.now() * 1000 + DAY_US;
  const believed = parts.filter(({ span }) => !isAtEpoch(span.start) && span.end <= latestUs);
  return (believed.length > 0 ? believed : parts).map(({ span }) => span).reduce<Span | undefined>(unite, undefined);
}
