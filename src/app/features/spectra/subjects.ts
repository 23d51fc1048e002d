import { type Member, memberOf, type Subject } from '../../../export/plots/spectra/subject';
import type { ChannelRef, Channel } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import { everyChannel, type Recording } from '../../../model/recording';
import { isOneRate, rateOn } from '../../../model/rate';
import { hasSpectrum } from '../../../model/spectrum';
import type { Clock } from '../../../model/time';
import { soundingSets } from '../../../model/soundingChannels';
import type { Sensing } from '../../../model/vitals';
import { findChannel, findRecording, refKey } from '../../core/library/store';
import { stationLabel, withStation } from '../../core/view/Station';
import type { Pair } from './store';

export { type Member, memberOf, membersIn, type Part, type Subject } from '../../../export/plots/spectra/subject';

/** Those of `refs` that are in these recordings and have a spectrum, each once. */
export function membersOf(refs: readonly ChannelRef[], recordings: Recording[]): Member[] {
  return [...groupBy(refs, refKey).values()].flatMap(([ref]) => {
    const recording = findRecording(ref!.recording, recordings);
    const channel = findChannel(recording, ref!.channel);
    return recording && channel && hasSpectrum(channel) ? [memberOf(recording, channel)] : [];
  });
}

export function goTogether(a: Member, b: Member, clock: Clock): boolean {
  return isOneRate(rateOn(a.channel, a.recording, clock), rateOn(b.channel, b.recording, clock));
}

/** The same sensor at each of its rates, the slowest first. */
export function ratesOf({ recording, channel }: Member): Member[] {
  const others =
    channel.sensor === undefined ? [] : recording.channels.filter(({ sensor }) => sensor === channel.sensor);
  return [...groupBy([channel, ...others], ({ rate }) => rate).values()]
    .map(([first]) => memberOf(recording, first!))
    .sort((a, b) => a.channel.rate - b.channel.rate);
}

/** As short as tells it from the other channels of its recording. */
function nameOf({ recording, channel }: Member, joined: boolean): string {
  const isUnique = recording.channels.every((other) => other === channel || other.label !== channel.label);
  return (channel.sensor === undefined ? isUnique : joined) ? channel.label : channel.id;
}

export function powerSubjects(members: readonly Member[], joinRates: boolean): Subject[] {
  const subjects = members.map((member) => ({
    station: stationLabel(member.recording.id),
    name: nameOf(member, joinRates),
    parts: (joinRates ? ratesOf(member) : [member]).map((one) => ({ member: one })),
  }));
  const alike = groupBy(subjects, ({ parts }) => parts.map(({ member }) => refKey(member.ref)).join());
  return [...alike.values()].map(([first]) => first!);
}

export function pairSubject(member: Member, reference: Member, joinRates: boolean, clock: Clock): Subject {
  const otherStation = member.recording === reference.recording ? undefined : stationLabel(reference.recording.id);
  const { follows } = member.channel;
  const isNamed = member.recording === reference.recording && follows && follows.sensor === reference.channel.sensor;
  const parts = (joinRates && goTogether(member, reference, clock) ? ratesOf(member) : []).flatMap((one) => {
    const other = ratesOf(reference).find((candidate) => goTogether(one, candidate, clock));
    return other ? [{ member: one, reference: other }] : [];
  });
  return {
    station: stationLabel(member.recording.id),
    name: isNamed
      ? follows.name
      : `${nameOf(member, joinRates)} against ${withStation(otherStation, nameOf(reference, joinRates))}`,
    parts: parts.length > 0 ? parts : [{ member, reference }],
  };
}

/** The pairs that a recording's format names, at a rate that is plotted if there is one. */
export function namedPairs(recording: Recording, plotted: readonly Member[]): (Pair & { name: string })[] {
  const isPlotted = (rate: number) => Number(plotted.some(({ channel }) => channel.rate === rate));
  const pairs = recording.channels
    .filter(({ follows }) => follows)
    .sort((a, b) => isPlotted(b.rate) - isPlotted(a.rate))
    .flatMap((channel) => {
      const { sensor, name } = channel.follows!;
      const other = recording.channels.find((one) => one.sensor === sensor && one.rate === channel.rate);
      return other
        ? [{ name, channel: memberOf(recording, channel).ref, reference: memberOf(recording, other).ref }]
        : [];
    });
  return [...groupBy(pairs, ({ name }) => name).values()].map(([first]) => first!);
}

/** The pair that tells most about a kind of station, if it has one: Ex with Hy, or pressure with the vertical. */
function tellingPairs(recording: Recording): Pair[] {
  const { vitals } = recording;
  const pair = (channel: Channel, reference: Channel) => ({
    channel: memberOf(recording, channel).ref,
    reference: memberOf(recording, reference).ref,
  });
  const set = soundingSets(recording).at(-1);
  if (set) return [pair(set.ex.channel, set.hy.channel)];
  const sensing = (holds: (sensing: Sensing) => boolean | undefined) =>
    (vitals?.sensors ?? []).flatMap(
      (one) => (one.sensing && holds(one.sensing) && findChannel(recording, one.channel)) || [],
    );
  for (const pressure of sensing(({ type }) => type === 'hydrophone'))
    for (const vertical of sensing((one) => one.vertical && one.type !== 'hydrophone'))
      if (isOneRate(pressure.rate, vertical.rate)) return [pair(pressure, vertical)];
  return [];
}

/** The pair that was chosen, if it is still open; or else a named one, or the first two that go together. */
export function pairInUse(
  chosen: Pair | undefined,
  plotted: readonly Member[],
  offered: Recording[],
  clock: Clock,
  telling = false,
): [Member, Member] | undefined {
  const [lead] = plotted;
  const named = lead ? [...namedPairs(lead.recording, plotted), ...(telling ? tellingPairs(lead.recording) : [])] : [];
  for (const pair of [chosen, ...named]) {
    const [member, reference] = [pair?.channel, pair?.reference].map((ref) => ref && membersOf([ref], offered)[0]);
    if (member && reference) return [member, reference];
  }
  for (const member of plotted) {
    const reference = plotted.find((other) => other !== member && goTogether(member, other, clock));
    if (reference) return [member, reference];
  }
  return lead && [lead, partnersOf(lead, offered, clock)[0] ?? lead];
}

export function allMembers(recordings: readonly Recording[]): Member[] {
  return recordings.flatMap((recording) =>
    everyChannel(recording)
      .filter((one) => hasSpectrum(one) && !one.hidden)
      .map((one) => memberOf(recording, one)),
  );
}

/** The other channels of its rate, in any of the recordings. */
export function partnersOf(member: Member, recordings: readonly Recording[], clock: Clock): Member[] {
  return allMembers(recordings).filter((one) => one.channel !== member.channel && goTogether(member, one, clock));
}
