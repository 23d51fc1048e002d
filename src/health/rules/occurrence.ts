import { sumOf } from '../../model/collections';
import { ownSpan } from '../../model/deployment';
import type { Place } from '../../model/finding';
import type { Occurrence } from '../../model/sensorChecks';
import { lengthOf, plainDuration, type Span } from '../../model/time';
import type { Proof } from '../../model/verdict';
import { plainShare } from '../../model/wording';
import type { DeployedSubject } from '../subject';

/** The sensor checks work in UTC, and reasons are on the recording's own clock. */

export function placesOf({ recording }: DeployedSubject, spans: readonly Span[]): Place[] {
  return spans.map((span) => ({ span: ownSpan(recording, span) }));
}

export function proofOf({ recording }: DeployedSubject, view: Proof['view'], channels: string[], span?: Span): Proof {
  return { view, channels, span: span && ownSpan(recording, span) };
}

/** `throughout`, or `for about the last 4 h 40 min (52 %)`. */
export function occurrenceText(subject: DeployedSubject, { spans, share }: Omit<Occurrence, 'example'>): string {
  if (share > 0.995) return 'throughout';
  const time = `${plainDuration(sumOf(spans, lengthOf))} (${plainShare(share)})`;
  if (spans.length > 1) return `for about ${time} in ${spans.length} stretches`;
  const [{ start, end }, deployed] = [ownSpan(subject.recording, spans[0]!), subject.deployed!];
  const slack = lengthOf(deployed) / 200;
  return `for about ${end > deployed.end - slack ? 'the last ' : start < deployed.start + slack ? 'the first ' : ''}${time}`;
}
