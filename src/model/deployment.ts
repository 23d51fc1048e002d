import { correct, correctSpan, NO_CORRECTION, uncorrect } from './correction';
import { axisOn, type Recording } from './recording';
import { type Clock, plainDuration, plainTime, SECOND_US, type Span } from './time';
import { listed } from './wording';

/** What showed that an instrument was not yet, or no longer, at its site. */
export type Sign = 'temperature' | 'tilt' | 'signal';

/** The deployed window: when an instrument stood at its site. Times are on the recording's own clock. */
export interface Deployment {
  span: Span;
  /** All that was recorded. */
  whole: Span;
  /** `whole` where nothing shows that it was handled, and `typed` where the user set it. */
  source: 'whole' | 'found' | 'typed';
  signs: Sign[];
}

type Timed = Pick<Recording, 'correction'>;

export function utcSpan({ correction }: Timed, { start, end }: Span): Span {
  return { start: correct(correction, start), end: correct(correction, end) };
}

export function ownSpan({ correction }: Timed, { start, end }: Span): Span {
  return { start: uncorrect(correction, start), end: uncorrect(correction, end) };
}

/** The time that both cover, if there is any. */
export function overlapOf(a: Span, b: Span): Span | undefined {
  const both = { start: Math.max(a.start, b.start), end: Math.min(a.end, b.end) };
  return both.start < both.end ? both : undefined;
}

/** What was recorded before the window and after it, if anything. */
export function outsideOf({ span, whole }: Deployment): Span[] {
  return [
    { start: whole.start, end: span.start },
    { start: span.end, end: whole.end },
  ].filter(({ start, end }) => end > start);
}

export function isTrimmed(deployment: Deployment | undefined): deployment is Deployment {
  return deployment !== undefined && outsideOf(deployment).length > 0;
}

/**
 * A deployed window on the clock that is shown, or nothing where it is all of the recording. An edge at the recording's
 * own is infinite, so that it holds what a followed recording gains.
 */
export function shownDeployment(
  recording: Recording,
  clock: Clock,
  deployment: Deployment | undefined,
): Span | undefined {
  if (!isTrimmed(deployment) || axisOn(recording, clock) !== 'time') return undefined;
  const { span, whole } = deployment;
  const { start, end } = correctSpan(clock === 'utc' ? recording.correction : NO_CORRECTION, span.start, span.end);
  return { start: span.start > whole.start ? start : -Infinity, end: span.end < whole.end ? end : Infinity };
}

export function edgeText(utc: number): string {
  return plainTime(Math.round(utc / SECOND_US) * SECOND_US);
}

/** `2025-06-03 07:41:00 to 16:39:00 UTC`. An edge that is left out is the recording's own. */
export function windowText({ start, end }: Partial<Span>): string {
  if (start === undefined) return end === undefined ? 'the whole recording' : `up to ${edgeText(end)} UTC`;
  const from = edgeText(start);
  if (end === undefined) return `from ${from} UTC on`;
  return `${from} to ${edgeText(end).replace(from.slice(0, from.indexOf(' ') + 1), '')} UTC`;
}

export function sourceText({ source, signs }: Deployment): string {
  return source === 'typed' ? 'set by hand' : source === 'found' ? `found by ${listed(signs)}` : 'the whole recording';
}

/** `2025-06-03 07:41:00 to 16:39:00 UTC (8 h 58 min), found by temperature and signal`. */
export function deploymentText(recording: Timed, deployment: Deployment): string {
  const utc = utcSpan(recording, deployment.span);
  return `${windowText(utc)} (${plainDuration(utc.end - utc.start)}), ${sourceText(deployment)}`;
}
