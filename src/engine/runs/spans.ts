import { MAX_PLACES } from '../../model/finding';
import type { Span } from '../../model/time';

/** Adds a span to a list, or extends the last entry if the span lies within `reach` of it. */
export function extend(spans: Span[], start: number, end: number, reach: number): void {
  const last = spans.at(-1);
  if (last && start <= last.end + reach && end >= last.start - reach) {
    last.start = Math.min(last.start, start);
    last.end = Math.max(last.end, end);
  } else if (spans.length < MAX_PLACES) spans.push({ start, end });
}
