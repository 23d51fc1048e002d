import { create } from 'zustand';
import { momentText } from '../../../health/subject';
import { correct } from '../../../model/correction';
import { axisOn, type Recording } from '../../../model/recording';
import { familyName } from '../../../model/telemetry';
import { type Span, unite } from '../../../model/time';
import { worseOf } from '../../../model/limits';
import { type Alarm, isOpen } from './alarm';

const MAX_ALARMS = 200;
/** Like channels that go wrong within this time share an alarm. Of very many, each look reads only some. */
const TOGETHER_MS = 10_000;
/** After a pause all comes at once, so the samples must lie together too. */
const TOGETHER = { time: TOGETHER_MS * 1000, frames: 100 };

interface Alarms {
  /** The oldest first. */
  alarms: Alarm[];
  /** By recording: how far on its own clock its channels have been watched, and when. A reload goes on from there. */
  watched: Record<string, { until: number; at: number }>;
  /** Watched channels whose samples cannot be had, each with the cause. */
  blind: string[];
}

export const useAlarms = create<Alarms>(() => ({ alarms: [], watched: {}, blind: [] }));

export type Fault = Pick<Alarm, 'kind' | 'span' | 'excess' | 'crossings' | 'cause'>;

/** The oldest go first, and of those the ones that are acknowledged and over. */
export function bounded(alarms: Alarm[]): Alarm[] {
  const worth = (alarm: Alarm) => 2 * Number(isOpen(alarm)) + Number(!alarm.acknowledged);
  const leaving = new Set(alarms.toSorted((a, b) => worth(a) - worth(b)).slice(0, -MAX_ALARMS));
  return leaving.size > 0 ? alarms.filter((alarm) => !leaving.has(alarm)) : alarms;
}

export function openAlarm(alarms: readonly Alarm[], recording: string, channel: string, kind: Alarm['kind']) {
  return alarms.findLast((one) => one.kind === kind && one.recording === recording && one.open.includes(channel));
}

function worseExcess({ kind, excess }: Alarm, next: Fault['excess']): Fault['excess'] {
  if (!excess || !next || (kind !== 'too low' && kind !== 'too high')) return next;
  return worseOf(kind, excess.worst, next.worst) === next.worst ? next : excess;
}

/** The alarms after a fault of one channel, which raises a new one unless it belongs to one that is there. */
export function withFault(
  alarms: Alarm[],
  recording: Recording,
  channel: string,
  fault: Fault,
  nowMs: number,
): Alarm[] {
  const { kind, span } = fault;
  const isNear = ({ start }: Span) =>
    Math.abs(correct(recording.correction, start) - correct(recording.correction, span.start)) <=
    TOGETHER[axisOn(recording, 'utc')];
  const isAlike = (one: Alarm) =>
    one.kind === kind &&
    one.recording === recording.id &&
    !one.acknowledged &&
    nowMs - one.raisedAt <= TOGETHER_MS &&
    !one.channels.includes(channel) &&
    (kind === 'stale' || (familyName(one.channels[0]!) === familyName(channel) && isNear(one.span)));
  const known = openAlarm(alarms, recording.id, channel, kind) ?? alarms.findLast(isAlike);
  if (!known) {
    const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
    const own = { id, recording: recording.id, channels: [channel], open: [channel], raisedAt: nowMs };
    return bounded([...alarms, { ...fault, ...own, acknowledged: false, when: momentText(recording, span.start) }]);
  }
  const including = (ids: string[]) => (ids.includes(channel) ? ids : [...ids, channel]);
  return alarms.with(alarms.indexOf(known), {
    ...known,
    channels: including(known.channels),
    open: including(known.open),
    span: unite(known.span, span)!,
    when: span.start < known.span.start ? momentText(recording, span.start) : known.when,
    excess: worseExcess(known, fault.excess),
    crossings: fault.crossings && Math.max(known.crossings ?? 0, fault.crossings),
    cause: fault.cause,
  });
}

/** The same list, if nothing is over. */
export function withoutOver(alarms: Alarm[], isOver: (alarm: Alarm, channel: string) => boolean): Alarm[] {
  const next = alarms.map((alarm) => {
    const open = alarm.open.filter((channel) => !isOver(alarm, channel));
    return open.length < alarm.open.length ? { ...alarm, open } : alarm;
  });
  return next.some((alarm, i) => alarm !== alarms[i]) ? next : alarms;
}

export function changeAlarms(change: (alarms: Alarm[]) => Alarm[]): void {
  const alarms = change(useAlarms.getState().alarms);
  if (alarms !== useAlarms.getState().alarms) useAlarms.setState({ alarms });
}

export function acknowledge(some: readonly Alarm[]): void {
  const ids = new Set(some.map(({ id }) => id));
  changeAlarms((alarms) => alarms.map((alarm) => (ids.has(alarm.id) ? { ...alarm, acknowledged: true } : alarm)));
}

/** So that no reload takes up the watch where it was left. */
export function forgetWatch(): void {
  useAlarms.setState({ watched: {}, blind: [] });
}
