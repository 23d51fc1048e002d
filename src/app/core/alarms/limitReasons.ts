import { breachReasons, type Breached } from '../../../health/limits';
import type { Judged } from '../../../health/judge';
import { applyScale, scaleOf } from '../../../model/channel';
import { breach, type Limits } from '../../../model/limits';
import type { Reason } from '../../../model/verdict';
import { findChannel } from '../library/store';
import type { BoardEntry } from '../view/store';
import { type Alarm, alarmText, isOpen } from './alarm';

const ADVICE = 'This is an alarm. It counts until it is over and acknowledged.';

/** What the scan shows without a read: the latest value, and unless only the present matters, the extremes. */
function breachesOf({ recording, examination }: Judged, id: string, limits: Limits, isLive: boolean): Breached[] {
  const channel = findChannel(recording, id);
  if (!channel) return [];
  const { latest, fill } = channel.stats;
  const { min, max, span } = examination.inside?.get(id)?.stats ?? channel.stats;
  const stored = isLive
    ? [latest === fill && fill !== undefined ? NaN : latest]
    : [min, max, Number.isNaN(latest) ? NaN : undefined];
  const values = stored.flatMap((one) =>
    one === undefined ? [] : applyScale(scaleOf(channel, 'physical'), Number(one)),
  );
  const places = span ? [isLive ? { start: span.end, end: span.end } : span] : [];
  return values.flatMap((worst) => {
    const fault = breach(worst, limits);
    return fault ? { channel, limits, breach: fault, worst, spans: places } : [];
  });
}

/** What keeps a recording from being Good on the page: its alarms, and values beyond the board's limits. */
export function limitReasons(
  judged: Judged,
  board: readonly BoardEntry[],
  alarms: readonly Alarm[],
  isLive: boolean,
): Reason[] {
  const { id } = judged.recording;
  // The verdict tells of dead fields itself.
  const counted = alarms.filter(
    (alarm) => alarm.recording === id && alarm.kind !== 'frozen' && (!alarm.acknowledged || (isLive && isOpen(alarm))),
  );
  const told = new Set(counted.flatMap(({ channels, kind }) => channels.map((channel) => `${kind} ${channel}`)));
  const breaches = board
    .flatMap(({ recording, channel, limits }) => (recording === id ? breachesOf(judged, channel, limits, isLive) : []))
    .filter((one) => !told.has(`${one.breach} ${one.channel.id}`));
  const ofAlarms = counted.toReversed().map(
    (alarm): Reason => ({
      check: 'limit',
      level: 'check',
      text: `${alarmText(alarm)}.`,
      advice: ADVICE,
      channels: alarm.kind === 'stalled' ? [] : alarm.channels,
      places: [{ span: alarm.span }],
      when: alarm.when,
    }),
  );
  return [...ofAlarms, ...breachReasons(breaches)];
}
