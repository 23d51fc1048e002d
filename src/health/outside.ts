import { groupBy, sumOf } from '../model/collections';
import { type Deployment, isTrimmed, outsideOf, overlapOf } from '../model/deployment';
import { MAX_PLACES } from '../model/finding';
import { lengthOf, plainDuration, type Span } from '../model/time';
import type { Reason } from '../model/verdict';
import { listed } from '../model/wording';
import { clipLevel, lossLevel } from './rules/findings';
import { type DeployedSubject, nameOf, type Sensor } from './subject';
import type { Thresholds } from './thresholds';

/** What a format reports that handling explains, in words. Damaged bytes and a failing card count wherever they are. */
const HANDLING = new Map([
  ['gap', 'samples are missing'],
  ['saturation', 'an input saturated'],
  ['flatline', 'a channel rested at one value'],
  ['position', 'there was no position'],
]);

/**
 * Weighs what formats report by how much of it lies within the deployed window, and tells all trouble outside in one
 * note. The rules on samples have seen nothing but the window.
 */
export function withOutsideNote(
  reasons: readonly Reason[],
  subject: DeployedSubject,
  deployment: Deployment | undefined,
  thresholds: Thresholds,
): Reason[] {
  if (!isTrimmed(deployment)) return [...reasons];
  const weighed = reasons.map((reason) => weighedWithin(reason, deployment, thresholds));
  const left = reasons.filter((_, i) => !weighed[i]);
  const kept = weighed.filter((reason) => reason !== undefined);
  const troubled = subject.whole.sensors.flatMap((sensor) => {
    const trouble = troubleOutside(sensor, subject, deployment.span);
    return trouble ? { sensor, trouble } : [];
  });
  const troubles = [
    ...Array.from(
      groupBy(troubled, ({ trouble }) => trouble),
      ([trouble, group]) =>
        `${listed(
          group.map(({ sensor }) => nameOf(subject, sensor)),
          6,
        )} ${trouble}`,
    ),
    ...new Set(left.map(({ check }) => HANDLING.get(check)!)),
  ];
  if (troubles.length === 0) return kept;
  const outside = outsideOf(deployment);
  const where = outside.map(
    (span) => `the ${plainDuration(lengthOf(span))} ${span.start < deployment.span.start ? 'before' : 'after'}`,
  );
  const note: Reason = {
    check: 'outside',
    level: 'note',
    text: `In ${listed(where)} the deployed window, ${troubles.join('; ')}.`,
    advice: 'Handling does that, so it does not count. If the instrument stood at its site then, correct the window.',
    channels: [...new Set([...troubled.map(({ sensor }) => sensor.id), ...left.flatMap(({ channels }) => channels)])],
    places: outside.map((span) => ({ span })),
  };
  return [...kept, note];
}

/** Nothing if all of it lies outside. One whose times are not all known stays as it is. */
function weighedWithin(reason: Reason, { span: window }: Deployment, thresholds: Thresholds): Reason | undefined {
  const { check, places, count, share, incompleteCopy } = reason;
  const spans = places.flatMap(({ span }) => span ?? []);
  // Only a finding has a count. Beyond the places that it lists, its times are unknown.
  const isPlaced =
    count !== undefined && spans.length > 0 && spans.length === places.length && spans.length < MAX_PLACES;
  if (!HANDLING.has(check) || !isPlaced || incompleteCopy) return reason;
  if (!spans.some(({ start, end }) => start < window.end && end > window.start)) return undefined;
  const within = sumOf(spans, (span) => lengthOf(overlapOf(span, window) ?? { start: 0, end: 0 }));
  const all = sumOf(spans, lengthOf);
  if (share === undefined || within === all || reason.level === 'note') return reason;
  if (check === 'gap') return { ...reason, level: lossLevel(within / lengthOf(window), thresholds) };
  return check === 'saturation' ? { ...reason, level: clipLevel((share * within) / all, thresholds) } : reason;
}

function troubleOutside(sensor: Sensor, { whole, channels }: DeployedSubject, window: Span): string | undefined {
  const profile = whole.profiles.get(sensor.id);
  const isOutside = ({ start, end }: Span) => start < window.start || end > window.end;
  const clips = sensor.stats.clipped > channels.get(sensor.id)!.stats.clipped;
  if (clips || (profile?.ceiling?.moments ?? profile?.clipMoments)?.some(isOutside)) return 'clipped';
  return profile?.flat.some(({ start, end }) => end <= window.start || start >= window.end) ? 'rested' : undefined;
}
