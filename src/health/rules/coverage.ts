import type { Channel } from '../../model/channel';
import { groupBy, sumOf } from '../../model/collections';
import { HOUR_US, MINUTE_US, plainDuration, SECOND_US, type Span, unite } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { listed, plainRate, plainShare } from '../../model/wording';
import { lengthOf, nameOf, type Rule, type Subject } from '../subject';
import { lossLevel } from './findings';

/** Bursts have stopped once this many in a row are overdue. */
const OVERDUE_BURSTS = 3;

export const noSamples: Rule = ({ complete, recording }) => {
  if (!complete || recording.channels.some(({ role, stats }) => role === 'signal' && stats.samples > 0)) return [];
  const advice = 'Recording never began, or its files were not copied. Look at the card itself before it is reused.';
  return [
    { check: 'no-samples', level: 'bad', text: 'There are no samples.', advice, channels: [], places: [], share: 1 },
  ];
};

export const absentChannels: Rule = (subject) => {
  const { complete, vitals, sensors } = subject;
  const { absent = [], layout } = vitals;
  const empty = complete ? sensors.filter(({ stats }) => stats.samples === 0) : [];
  const reasons: Reason[] = [];
  if (absent.length > 0)
    reasons.push({
      check: 'absent-channel',
      level: 'bad',
      text: `No data at all from ${listed(absent)}, of the channels that were switched on.`,
      advice: 'Its folder was not copied, or the input failed. Look on the card; if it is not there, record again.',
      channels: [],
      places: layout ? [layout.place] : [],
      share: 1,
    });
  if (empty.length > 0 && empty.length < sensors.length)
    reasons.push({
      check: 'absent-channel',
      level: 'note',
      text: `No samples of ${listed(empty.map((one) => nameOf(subject, one)))}, which the files name.`,
      advice: 'Files often list more channels than they hold. If you need it, look for another file.',
      channels: [],
      places: [],
    });
  return reasons;
};

/** Unbroken channels with samples, by rate, each group with the time that any of them covers. */
function likeChannels<One extends Channel>(channels: readonly One[]): { group: One[]; whole: Span }[] {
  const unbroken = channels.filter(({ sampling, stats }) => sampling === 'continuous' && stats.span);
  return Array.from(groupBy(unbroken, ({ rate }) => rate.toPrecision(2)).values(), (group) => ({
    group,
    whole: group.map(({ stats }) => stats.span!).reduce((a, b) => unite(a, b)!),
  }));
}

/** A channel that starts late or ends early leaves no gap, but its data is missing all the same. */
export const shortChannels: Rule = (subject, thresholds) =>
  likeChannels(subject.complete ? subject.sensors : []).flatMap(({ group, whole }) =>
    group.flatMap((sensor): Reason[] => {
      const { start, end } = sensor.stats.span!;
      const lacks = [
        { words: 'starts %s after', span: { start: whole.start, end: start } },
        { words: 'ends %s before', span: { start: end, end: whole.end } },
      ].filter(
        ({ span }) => lengthOf(span) > Math.max(thresholds.shortfallMinutes * MINUTE_US, SECOND_US / sensor.rate),
      );
      if (lacks.length === 0) return [];
      const share = sumOf(lacks, ({ span }) => lengthOf(span)) / lengthOf(whole);
      const how = listed(lacks.map(({ words, span }) => words.replace('%s', plainDuration(lengthOf(span)))));
      return [
        {
          check: 'short-channel',
          level: lossLevel(share, thresholds),
          text: `${nameOf(subject, sensor)} ${how} the other channels of its rate (${plainShare(share)}).`,
          advice: 'Some of its files were not copied, or the input stopped. Look for them on the card.',
          channels: [sensor.id],
          places: lacks.map(({ span }) => ({ span })),
          share,
        },
      ];
    }),
  );

export const stoppedBursts: Rule = (subject, { shortfallMinutes }) => {
  const end = Math.max(...subject.sensors.map(({ stats }) => stats.span?.end ?? -Infinity));
  const stopped = subject.sensors.filter(({ id, sampling }) => {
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

export const earlyStop: Rule = ({ vitals: { recovery } }, { earlyStopHours }) => {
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

/** With several rates, the recording's length does not say how much there is of each. */
export const timeAtEachRate: Rule = ({ sensors, profiles }) => {
  const byRate = groupBy(
    sensors.filter(({ id, rate }) => rate > 0 && profiles.has(id)),
    ({ rate }) => plainRate(rate),
  );
  if (byRate.size < 2 && !sensors.some(({ id, sampling }) => sampling === 'bursts' && profiles.has(id))) return [];
  const parts = Array.from(byRate, ([rate, group]) => {
    const filled = Math.max(...group.map(({ id }) => profiles.get(id)!.filled));
    return `${plainDuration(filled)} at ${rate}${group[0]!.sampling === 'bursts' ? ' in bursts' : ''}`;
  });
  const advice = 'Compare this with what the survey needs. Pauses between bursts are planned, and are no gaps.';
  return [{ check: 'rates', level: 'note', text: `Recorded ${listed(parts)}.`, advice, channels: [], places: [] }];
};

/** The share of the unbroken channels' time that has samples. Absent until all is read, and for bursts alone. */
export function completenessOf({ complete, recording, sensors, profiles, vitals }: Subject): number | undefined {
  if (!complete) return undefined;
  const signals = sensors.length > 0 ? sensors : recording.channels.filter(({ role }) => role === 'signal');
  if (signals.every(({ stats }) => stats.samples === 0)) return 0;
  const shares = likeChannels(signals).flatMap(({ group, whole }) =>
    group.map(({ id, stats }) => (lengthOf(stats.span!) - (profiles.get(id)?.missing ?? 0)) / lengthOf(whole)),
  );
  if (shares.length === 0) return undefined;
  const cut = recording.findings.find(({ kind, share }) => kind === 'truncated' && share)?.share ?? 0;
  return (sumOf(shares, (share) => Math.max(0, share)) / (shares.length + (vitals.absent?.length ?? 0))) * (1 - cut);
}
