import { groupBy, sumOf } from '../../model/collections';
import { utcSpan } from '../../model/deployment';
import { median, slotSpan } from '../../model/profile';
import { nearestToZero, type Reading } from '../../model/sensorChecks';
import { lengthOf, MINUTE_US, type Span } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { listed, plainNumber } from '../../model/wording';
import { type DeployedSubject, namesOf, type Rule, valueText } from '../subject';
import { occurrenceText, placesOf, proofOf } from './occurrence';

/** Levelling swings the masses and the stage for some minutes, whenever it runs. */
const MIN_DURATION_US = 30 * MINUTE_US;
/** A frame may lie far more askew than the sensor in it, which levels itself. */
const FRAME_FACTOR = 3;
/** A mass position in counts has no known stop, unless it stays at the very end of such a word. */
const WORD_LIMITS = [8, 16, 24].flatMap((bits) => [-(2 ** (bits - 1)), 1 - 2 ** (bits - 1), 2 ** (bits - 1) - 1]);

const RELEVEL_ADVICE =
  'A mass on its stop records nothing. Look at how the instrument stood, and test its levelling before it goes out again.';

/** A tilt or mass position over the deployment, in UTC: from the scan if that is over, and else from the windows. */
export function readingsOf(subject: DeployedSubject, id: string | undefined): Reading[] {
  const profile = subject.profiles.get(id ?? '');
  if (!profile) return subject.analysed?.sensorChecks?.readings[id ?? ''] ?? [];
  const { min, max } = profile.slots;
  const values = min.map((least, slot) => nearestToZero(least, max[slot]!));
  return [...values].flatMap((value, slot) =>
    Number.isNaN(value) ? [] : { ...utcSpan(subject.recording, slotSpan(profile, slot)), value },
  );
}

/** When a channel is at least `limit` from 0, if that lasts. A reading holds until halfway to the next. */
function beyond(subject: DeployedSubject, id: string | undefined, limit: number) {
  const readings = readingsOf(subject, id);
  if (readings.length === 0 || !subject.deployed) return undefined;
  const deployed = utcSpan(subject.recording, subject.deployed);
  const border = (i: number) =>
    i === 0 ? deployed.start : i === readings.length ? deployed.end : (readings[i - 1]!.end + readings[i]!.start) / 2;
  const isBeyond = (reading?: Reading) => reading !== undefined && Math.abs(reading.value) >= limit;
  const all: Span[] = [];
  for (const [i, reading] of readings.entries())
    if (isBeyond(reading) && isBeyond(readings[i - 1])) all.at(-1)!.end = border(i + 1);
    else if (isBeyond(reading)) all.push({ start: border(i), end: border(i + 1) });
  const spans = all.filter((span) => lengthOf(span) >= Math.min(MIN_DURATION_US, 0.9 * lengthOf(deployed)));
  if (spans.length === 0) return undefined;
  const value = median(readings.filter(isBeyond).map((reading) => reading.value));
  return { id: id!, spans, share: sumOf(spans, lengthOf) / lengthOf(deployed), value };
}

function seismometerOf({ sensors }: DeployedSubject): string[] {
  return sensors.flatMap(({ id, sensing }) => (sensing?.housing && sensing.type !== 'lowGain' ? id : []));
}

function gaugesOf({ vitals: { levelling }, channels }: DeployedSubject): string[] {
  const { tilt, masses = [] } = levelling ?? {};
  return [tilt?.sensor, tilt?.frame, ...masses.map(({ channel }) => channel)].flatMap((id) =>
    id && channels.has(id) ? id : [],
  );
}

export const tilted: Rule = (subject, { toppledDegrees, leanDegrees }) => {
  const { sensor, frame } = subject.vitals.levelling?.tilt ?? {};
  const knowsSensor = readingsOf(subject, sensor).length > 0;
  const askew = beyond(subject, frame, FRAME_FACTOR * toppledDegrees);
  const toppled = knowsSensor ? beyond(subject, sensor, toppledDegrees) : askew;
  const found = toppled ?? beyond(subject, sensor, leanDegrees) ?? askew;
  if (!found) return [];
  const channels = seismometerOf(subject);
  const tilt = `${plainNumber(found.value, 2)}° ${occurrenceText(subject, found)}`;
  const named = channels.length > 0 ? ` (${namesOf(subject, channels)})` : '';
  return [
    {
      check: toppled ? 'toppled' : 'lean',
      level: toppled ? 'check' : 'note',
      text: toppled
        ? `The seismometer${named} has toppled: it is tilted by ${tilt}.`
        : found === askew
          ? `The seismometer's case is tilted by ${tilt}, and it has levelled itself.`
          : `The seismometer leans by ${tilt}.`,
      advice: toppled
        ? 'It landed on a slope or fell over, and did not level itself. Test its levelling, and choose flatter ground.'
        : 'Tilt noise on the vertical can be taken out with the horizontals. See whether its levelling works.',
      channels,
      places: placesOf(subject, found.spans),
      share: toppled?.share,
      proof: proofOf(subject, 'traces', [...channels, ...gaugesOf(subject)]),
    },
  ];
};

export const massesOnStops: Rule = (subject) => {
  const stopped = (subject.vitals.levelling?.masses ?? []).flatMap(({ channel: id, stop }) => {
    if (stop !== undefined) return beyond(subject, id, stop) ?? [];
    const { min, max, span, samples } = subject.channels.get(id)?.stats ?? {};
    const isPinned = span && samples! > 1 && min === max && WORD_LIMITS.includes(Number(min));
    return isPinned ? { id, spans: [utcSpan(subject.recording, span)], share: 1, value: Number(min) } : [];
  });
  const channels = seismometerOf(subject);
  return Array.from(groupBy(stopped, ({ share }) => share.toFixed(1)).values(), (masses): Reason => {
    const first = masses[0]!;
    const values = listed(masses.map(({ id, value }) => valueText(subject.channels.get(id)!, Math.round(value))));
    const names = namesOf(
      subject,
      masses.map(({ id }) => id),
    );
    return {
      check: 'mass',
      level: 'check',
      text: `${masses.length > 1 ? 'Masses lie against their stops' : 'A mass lies against its stop'} ${occurrenceText(subject, first)}: ${names} read${masses.length > 1 ? '' : 's'} ${values}.`,
      advice: RELEVEL_ADVICE,
      channels: [...channels, ...masses.map(({ id }) => id)],
      places: placesOf(subject, first.spans),
      share: first.share,
      proof: proofOf(subject, 'traces', [...channels, ...gaugesOf(subject)]),
    };
  });
};

/** A lean shows in the signals too, and no gauge is needed for that. */
export const leaningVerticals: Rule = (subject, { leanDegrees }) =>
  (subject.analysed?.sensorChecks?.leans ?? [])
    .filter(({ degrees }) => degrees >= leanDegrees)
    .map(({ vertical, horizontal, degrees, coherence }) => ({
      check: 'lean',
      level: 'note',
      text: `${namesOf(subject, [vertical])} leans by about ${plainNumber(degrees, 2)}°: below 0.05 Hz, ${Math.round(100 * coherence)} % of its power is noise of the horizontals, most of all ${namesOf(subject, [horizontal])}.`,
      advice: 'Tilt noise on the vertical can be taken out with the horizontals. See whether its levelling works.',
      channels: [vertical],
      places: [{ span: subject.deployed }],
      proof: proofOf(subject, 'coherence', [horizontal, vertical]),
    }));
