import { applyScale, type Channel, scaleOf } from '../model/channel';
import { correct } from '../model/correction';
import { hasFailedRead } from '../model/finding';
import type { Analysed, Examination, Profile } from '../model/profile';
import { axisOn, type Recording } from '../model/recording';
import type { Telemetry } from '../model/telemetry';
import { plainMoment, SECOND_US, type Span } from '../model/time';
import type { Reason } from '../model/verdict';
import type { Sensing, Vitals } from '../model/vitals';
import { listed, plainNumber } from '../model/wording';
import type { Neighbour } from './neighbours';
import type { Thresholds } from './thresholds';

/** A channel that must carry a live signal. */
export interface Sensor extends Channel {
  kind: string;
  sensing?: Sensing;
}

/** What the rules look at. */
export interface Subject {
  recording: Recording;
  vitals: Vitals;
  /** Whether all has been read. Until then, and after a read that failed, nothing may be called absent. */
  complete: boolean;
  channels: ReadonlyMap<string, Channel>;
  sensors: Sensor[];
  /** Empty until the scan is over. */
  profiles: ReadonlyMap<string, Profile>;
}

/** A recording as it was within its deployed window: `channels`, `sensors` and `profiles` are cut to that. */
export interface DeployedSubject extends Subject {
  /** On the recording's own clock. */
  deployed: Span | undefined;
  /** The recording itself shows that the instrument was moved before or after that time. */
  handled: boolean;
  whole: Subject;
  analysed: Analysed | undefined;
  telemetry: Telemetry | undefined;
  /** They only say which of two suspect channels is at fault. */
  neighbours: readonly Neighbour[];
}

export type Rule = (subject: DeployedSubject, thresholds: Thresholds) => Reason[];

export function subjectOf(recording: Recording, { profiles }: Examination): Subject {
  const { vitals = { sensors: [] } } = recording;
  const channels = new Map(recording.channels.map((channel) => [channel.id, channel]));
  const isScanned = recording.state === 'exact' && profiles !== undefined;
  const complete = isScanned && !hasFailedRead(recording.findings);
  const sensors = vitals.sensors.flatMap(({ channel, ...traits }) =>
    channels.has(channel) ? { ...channels.get(channel)!, ...traits } : [],
  );
  return { recording, vitals, complete, channels, sensors, profiles: isScanned ? profiles : new Map() };
}

export function deployedSubjectOf(
  recording: Recording,
  examination: Examination,
  neighbours: readonly Neighbour[] = [],
): DeployedSubject {
  const { deployed, inside, analysed, telemetry } = examination;
  const whole = subjectOf(recording, examination);
  const subject = {
    ...whole,
    deployed: deployed?.span,
    handled: deployed?.source === 'found',
    whole,
    analysed,
    telemetry,
    neighbours,
  };
  if (!inside) return subject;
  const cut = <One extends Channel>(one: One): One => ({ ...one, stats: inside.get(one.id)?.stats ?? one.stats });
  const profiles = [...whole.profiles.keys()].flatMap((id) => {
    const profile = inside.get(id)?.profile;
    return profile ? [[id, profile] as const] : [];
  });
  return {
    ...subject,
    channels: new Map(Array.from(whole.channels, ([id, channel]) => [id, cut(channel)])),
    sensors: whole.sensors.map(cut),
    profiles: new Map(profiles),
  };
}

/** For a rule about the card, the clock or the housing, which matter wherever the instrument was. */
export function overWhole(rule: Rule): Rule {
  return (subject, thresholds) => rule({ ...subject, ...subject.whole }, thresholds);
}

/** The label, unless another channel has it too, as at two rates. */
export function nameOf({ recording }: Pick<Subject, 'recording'>, { id, label }: Channel): string {
  return recording.channels.some((other) => other.label === label && other.id !== id) ? id : label;
}

/** `X, Y and Z`, from ids. */
export function namesOf(subject: Subject, ids: readonly string[]): string {
  return listed(ids.map((id) => nameOf(subject, subject.channels.get(id)!)));
}

export function physical(channel: Channel, stored: number | bigint): number {
  return applyScale(scaleOf(channel, 'physical'), Number(stored));
}

export function valueText(channel: Channel, stored: number | bigint): string {
  return `${plainNumber(physical(channel, stored))} ${scaleOf(channel, 'physical').unit}`.trim();
}

/** A time of the recording's own clock, to the second of UTC where it has that. */
export function momentText(recording: Recording, time: number): string {
  const axis = axisOn(recording, 'utc');
  const utc = correct(recording.correction, time);
  return plainMoment(axis === 'time' ? Math.round(utc / SECOND_US) * SECOND_US : Math.round(utc), axis);
}
