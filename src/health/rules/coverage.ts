import type { Channel } from '../../model/channel';
import { groupBy, sumOf } from '../../model/collections';
import { type Finding, hasFailedRead } from '../../model/finding';
import type { Recording } from '../../model/recording';
import { lengthOf, plainDuration, type Span, unite } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { listed, plainRate } from '../../model/wording';
import { nameOf, type Rule, type Subject } from '../subject';

/** Samples that Tracedrop cannot read may be sound, and their finding says so. */
function holdsUnsupported({ findings }: Recording): boolean {
  return findings.some(({ kind, severity }) => kind === 'unsupported' && severity !== 'info');
}

export const noSamples: Rule = ({ complete, recording }) => {
  if (!complete || recording.channels.some(({ role, stats }) => role === 'signal' && stats.samples > 0)) return [];
  if (holdsUnsupported(recording)) return [];
  const [text, advice] = recording.findings.some(({ kind }) => kind === 'corrupt')
    ? ['No samples could be read.', 'The other reasons say why. Keep the card until its data is safe.']
    : [
        'There are no samples.',
        'Recording never began, or its files were not copied. Look at the card itself before it is reused.',
      ];
  const places = recording.findings.flatMap((finding) => finding.places).slice(0, 1);
  return [{ check: 'no-samples', level: 'bad', text, advice, channels: [], places, share: 1 }];
};

export const absentChannels: Rule = (subject) => {
  const { complete, vitals, sensors } = subject;
  const { absent = [], layout } = vitals;
  const empty = complete ? sensors.filter(({ stats }) => stats.samples === 0) : [];
  const reasons: Reason[] = [];
  if (absent.length > 0 && !hasFailedRead(subject.recording.findings))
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

/** The time that any of them covers. Each must have samples. */
export function wholeOf(channels: readonly Channel[]): Span {
  return channels.map(({ stats }) => stats.span!).reduce((a, b) => unite(a, b)!);
}

/** Unbroken channels with samples, by rate, each group with the time that any of them covers. */
export function likeChannels<One extends Channel>(channels: readonly One[]): { group: One[]; whole: Span }[] {
  const unbroken = channels.filter(({ sampling, stats }) => sampling === 'continuous' && stats.span);
  return Array.from(groupBy(unbroken, ({ rate }) => rate.toPrecision(2)).values(), (group) => ({
    group,
    whole: wholeOf(group),
  }));
}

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
  if (signals.every(({ stats }) => stats.samples === 0)) return holdsUnsupported(recording) ? undefined : 0;
  const shares = likeChannels(signals).flatMap(({ group, whole }) =>
    group.map(({ id, stats }) => ({
      filled: Math.max(0, lengthOf(stats.span!) - (profiles.get(id)?.missing ?? 0)) / lengthOf(whole),
      reached: (stats.span!.end - whole.start) / lengthOf(whole),
    })),
  );
  if (shares.length === 0) return undefined;
  // Gaps already count the losses between samples, so a cut copy counts here only for what it lost at the end.
  const { end } = wholeOf(signals.filter(({ stats }) => stats.span));
  const losesEnd = ({ places }: Finding) => places.some(({ span }) => !span || span.end >= end);
  const cut = recording.findings.find((one) => one.incompleteCopy && one.share && losesEnd(one))?.share ?? 0;
  // An end that one channel lacks and another has is counted already too.
  const kept = Math.min(1, ((1 - cut) * shares.length) / sumOf(shares, ({ reached }) => reached));
  return (sumOf(shares, ({ filled }) => filled) / (shares.length + (vitals.absent?.length ?? 0))) * kept;
}
