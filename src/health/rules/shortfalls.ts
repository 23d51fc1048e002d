import type { Channel } from '../../model/channel';
import { sumOf } from '../../model/collections';
import { HOUR_US, lengthOf, MINUTE_US, plainDuration, SECOND_US, type Span, unite } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { listed, plainShare } from '../../model/wording';
import { nameOf, type Rule, type Subject } from '../subject';
import { likeChannels, wholeOf } from './coverage';
import { lossLevel } from './findings';

/** Bursts have stopped once this many in a row are overdue. */
const OVERDUE_BURSTS = 3;
/** A quiet stretch packs into records this much longer than the usual one. */
const MAX_RECORD_FACTOR = 2;

/** How far apart sound channels may start or end. Files are cut between records, and a slow one can last hours. */
function slackOf({ vitals: { records = {} } }: Subject, channels: readonly Channel[], minutes: number): number {
  const recordTimes = channels.map(({ id, rate, stats }) => {
    const count = records[id] ?? 0;
    return (SECOND_US / rate) * (count > 1 ? (MAX_RECORD_FACTOR * stats.samples) / count : 1);
  });
  return Math.max(minutes * MINUTE_US, ...recordTimes);
}

function lacksOf({ start, end }: Span, whole: Span, slack: number) {
  return [
    { words: 'starts %s after', span: { start: whole.start, end: start } },
    { words: 'ends %s before', span: { start: end, end: whole.end } },
  ].filter(({ span }) => lengthOf(span) > slack);
}

/** A channel that starts late or ends early leaves no gap, but its data is missing all the same. */
export const shortChannels: Rule = (subject, thresholds) =>
  likeChannels(subject.complete ? subject.sensors : []).flatMap(({ group }) => {
    const slack = slackOf(subject, group, thresholds.shortfallMinutes);
    return group.flatMap((sensor): Reason[] => {
      const own = sensor.stats.span!;
      // Only channels that overlap this one in time are compared. Any other is its successor, or from another visit.
      const beside = group.filter(({ stats: { span } }) => span!.start < own.end && own.start < span!.end);
      const whole = wholeOf([sensor, ...beside]);
      const lacks = lacksOf(own, whole, slack);
      if (lacks.length === 0) return [];
      const share = sumOf(lacks, ({ span }) => lengthOf(span)) / lengthOf(whole);
      const how = listed(lacks.map(({ words, span }) => words.replace('%s', plainDuration(lengthOf(span)))));
      // If all components of a sensor start late and end early together, it was switched on for just that time.
      const components = beside.filter(({ kind }) => kind === sensor.kind);
      const triggered = components.length > 1 && lacksOf(wholeOf(components), whole, slack).length === 2;
      return [
        {
          check: 'short-channel',
          level: triggered ? 'note' : lossLevel(share, thresholds),
          text: `${nameOf(subject, sensor)} ${how} the other channels of its rate (${plainShare(share)}).`,
          advice: triggered
            ? 'A sensor that is triggered records only events. If this one is not, look for its other files.'
            : 'Some of its files were not copied, or the input stopped. Look for them on the card.',
          channels: [sensor.id],
          places: lacks.map(({ span }) => ({ span })),
          share,
        },
      ];
    });
  });

/** Rates may follow a schedule, so only those count that began together with another and ran for long. */
export const stoppedRates: Rule = (subject, { shortfallMinutes, trendHours }) => {
  const rates = likeChannels(subject.complete ? subject.sensors : []);
  return rates.flatMap(({ group, whole }): Reason[] => {
    const outlasting = rates.filter((other) => {
      const slack = slackOf(subject, [...group, ...other.group], shortfallMinutes);
      return Math.abs(other.whole.start - whole.start) <= slack && other.whole.end - whole.end > slack;
    });
    const goesOn = ({ label }: Channel) =>
      subject.sensors.some((other) => other.label === label && (other.stats.span?.end ?? 0) > whole.end);
    if (outlasting.length === 0 || lengthOf(whole) < trendHours * HOUR_US || group.some(goesOn)) return [];
    const span = { start: whole.end, end: Math.max(...outlasting.map((other) => other.whole.end)) };
    const share = lengthOf(span) / (span.end - whole.start);
    return [
      {
        check: 'short-channel',
        level: 'check',
        text: `${listed(group.map((one) => nameOf(subject, one)))} ${group.length > 1 ? 'end' : 'ends'} ${plainDuration(lengthOf(span))} before the channels of other rates (${plainShare(share)}).`,
        advice: 'Unless that was planned, later files were not copied or the input stopped. Look for them on the card.',
        channels: group.map(({ id }) => id),
        places: [{ span }],
        share,
      },
    ];
  });
};

export const stoppedBursts: Rule = (subject, { shortfallMinutes }) => {
  const end = Math.max(...subject.sensors.map(({ stats }) => stats.span?.end ?? -Infinity));
  const stopped = (subject.complete ? subject.sensors : []).filter(({ id, sampling }) => {
    const { span, longestPause = 0 } = subject.profiles.get(id) ?? {};
    const allowed = Math.max(OVERDUE_BURSTS * longestPause, shortfallMinutes * MINUTE_US);
    return sampling === 'bursts' && span && longestPause > 0 && end - span.end > allowed;
  });
  if (stopped.length === 0) return [];
  const span = { start: Math.min(...stopped.map(({ stats }) => stats.span!.end)), end };
  return [
    {
      check: 'short-channel',
      level: 'check',
      text: `The bursts of ${listed(stopped.map((one) => nameOf(subject, one)))} stop ${plainDuration(lengthOf(span))} before the recording does.`,
      advice: 'Their later files were not copied, or the card filled up. Look for them on the card.',
      channels: stopped.map(({ id }) => id),
      places: [{ span }],
    },
  ];
};

/** A copy that lacks the last files of every channel has no gap. */
export const shortCopy: Rule = ({ complete, vitals: { statedLength }, sensors, profiles }, { shortfallMinutes }) => {
  const all = sensors.flatMap(({ id }) => profiles.get(id) ?? []);
  if (!complete || !statedLength || all.length === 0) return [];
  const stated = statedLength.seconds * SECOND_US;
  const held = lengthOf(all.map(({ span }) => span).reduce((a, b) => unite(a, b)!));
  const pause = Math.min(...all.map(({ longestPause }) => longestPause));
  if (stated - held <= Math.max(shortfallMinutes * MINUTE_US, OVERDUE_BURSTS * pause)) return [];
  return [
    {
      check: 'short-copy',
      level: 'check',
      text: `The files span ${plainDuration(held)} of the ${plainDuration(stated)} that the instrument says it recorded (${plainShare(held / stated)}).`,
      advice: 'The copy stopped early, or the card filled up. Copy it again before it is reused.',
      channels: [],
      places: [statedLength.place],
      share: 1 - held / stated,
    },
  ];
};

export const earlyStop: Rule = ({ recording, vitals: { recovery } }, { earlyStopHours }) => {
  // An incomplete copy also seems to stop early, and is reported instead.
  if (recording.findings.some(({ kind, incompleteCopy }) => incompleteCopy || kind === 'unreadable')) return [];
  if (!recovery || recovery.recoveredAt - recovery.stoppedAt <= earlyStopHours * HOUR_US) return [];
  const { stoppedAt, recoveredAt, place } = recovery;
  return [
    {
      check: 'early-stop',
      level: 'check',
      text: `Recording stopped ${plainDuration(recoveredAt - stoppedAt)} before the second synchronisation.`,
      advice: 'Unless that was planned, the battery ran out or the card filled up. Look at the last battery readings.',
      channels: [],
      places: [{ ...place, span: { start: stoppedAt, end: stoppedAt } }],
    },
  ];
};
