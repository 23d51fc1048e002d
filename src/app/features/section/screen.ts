import { ALL_STATIONS, type SectionLayout } from '../../../export/section/figure';
import type { Section } from '../../../model/section';
import { lengthOf, type Span } from '../../../model/time';
import { changeSection, GAIN, MAX_SECONDS, settingsInUse } from '../../core/events/shown';

/** Zooming and panning, for keys, buttons and gestures. */

const MIN_SECONDS = 0.05;
const MIN_PART = 0.02;

/** The plot that is on screen, and where the pointer is over it. */
export const screen: { plot?: { section: Section; layout: SectionLayout }; pointer?: { x: number; y: number } } = {};

/** At least `least` long, and moved as far as it must be to lie within `bounds`. */
function fitted(span: Span, least: number, bounds: Span): Span {
  const length = Math.max(least, Math.min(lengthOf(bounds), lengthOf(span)));
  const start = Math.max(bounds.start, Math.min(bounds.end - length, (span.start + span.end - length) / 2));
  const rounded = (value: number) => Number(value.toFixed(4));
  return { start: rounded(start), end: rounded(start + length) };
}

/** A zoom belongs to its event, which therefore stays when a likelier one is added. */
export function showPart(change: { window?: Span; part?: Span }): void {
  const { event, window, part } = { ...settingsInUse(), ...change };
  changeSection({
    event,
    window: window && fitted(window, MIN_SECONDS, { start: -MAX_SECONDS, end: MAX_SECONDS }),
    part: part && lengthOf(part) < 1 ? fitted(part, MIN_PART, ALL_STATIONS) : undefined,
  });
}

export function showAll(): void {
  changeSection({ window: undefined, part: undefined, gain: 1 });
}

export function shownPart(): { window?: Span; part: Span } {
  const { window = screen.plot?.section.window, part = ALL_STATIONS } = settingsInUse();
  return { window, part };
}

/** The point at `share` of its length stays where it is. */
export function zoomed(span: Span, factor: number, share: number): Span {
  const still = span.start + share * lengthOf(span);
  return { start: still + (span.start - still) * factor, end: still + (span.end - still) * factor };
}

export function moved(span: Span, share: number): Span {
  return { start: span.start + share * lengthOf(span), end: span.end + share * lengthOf(span) };
}

export function zoomTime(factor: number, share = 0.5): void {
  const { window } = shownPart();
  if (window && (factor > 1 || lengthOf(window) > MIN_SECONDS + 1e-3))
    showPart({ window: zoomed(window, factor, share) });
}

export function panTime(share: number): void {
  const { window } = shownPart();
  if (window) showPart({ window: moved(window, share) });
}

export function changeGain(factor: number): void {
  changeSection({ gain: Math.max(GAIN.min, Math.min(GAIN.max, settingsInUse().gain * factor)) });
}
