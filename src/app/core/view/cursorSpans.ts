import type { Axis, Span } from '../../../model/time';

/** Frames are shown to six decimals, and a sample that reads the same as an end belongs to the span. */
const FRAME_ROUNDING = 5e-7;
/** Any further out, a line that was fitted to the view says little about the samples. */
const MIN_SHARE_IN_VIEW = 0.5;

/** What is measured, and exported, for a span as it is shown. Both ends belong to it. */
export function samplesSpan({ start, end }: Span, axis: Axis): Span {
  const slack = axis === 'frames' ? FRAME_ROUNDING : 0;
  return { start: Number.isInteger(start) ? start : start - slack, end: end + slack };
}

/** Whether both cursors are on screen. They are rounded, so one that was set on an edge can lie just beyond it. */
export function isInView(cursors: Span, view: Span, axis: Axis): boolean {
  const slack = axis === 'frames' ? FRAME_ROUNDING : 0.5;
  return cursors.start >= view.start - slack && cursors.end <= view.end + slack;
}

/**
 * What a mean or trend is fitted over for the samples between the cursors: the view, as in the lanes. Nothing if they
 * lie mostly outside it, and so have a fit of their own.
 */
export function fittedFor(cursors: Span, view: Span | undefined): Span | undefined {
  const seen = view ? Math.min(cursors.end, view.end) - Math.max(cursors.start, view.start) : -1;
  return seen >= MIN_SHARE_IN_VIEW * (cursors.end - cursors.start) ? view : undefined;
}
