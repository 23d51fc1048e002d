import * as v from 'valibot';
import { LIMITS } from '../../../model/lane';
import { BREACHES, excessText } from '../../../model/limits';
import { fieldsText } from '../../../model/telemetry';
import { plainCount } from '../../../model/wording';

/** As the browser keeps it: names here never change. */
export const AlarmSchema = v.object({
  id: v.string(),
  recording: v.string(),
  /** `stale` is a channel that stopped while others go on, `stalled` a whole recording, and `frozen` the verdict's word. */
  kind: v.picklist([...BREACHES, 'stale', 'stalled', 'frozen']),
  /** Like channels that went wrong together. A stalled recording has its name here. */
  channels: v.array(v.string()),
  /** Those for which it is not over. */
  open: v.array(v.string()),
  /** By this computer's clock, in milliseconds since 1970. */
  raisedAt: v.number(),
  acknowledged: v.boolean(),
  /** On the recording's own clock. */
  span: v.object({ start: v.number(), end: v.number() }),
  /** The start of that in words, since the recording may no longer be open. */
  when: v.string(),
  excess: v.optional(v.object({ worst: v.number(), limits: v.object(LIMITS), unit: v.string() })),
  crossings: v.optional(v.number()),
  cause: v.optional(v.string()),
});

export type Alarm = v.InferOutput<typeof AlarmSchema>;

const WORDS: Record<Alarm['kind'], string> = {
  'too low': 'too low',
  'too high': 'too high',
  'no number': 'NaN',
  stale: 'stale',
  stalled: 'has no new data',
  frozen: 'dead',
};

/** `gyro_1 and gyro_2 too high`. */
export function headlineOf({ channels, kind }: Alarm): string {
  return `${fieldsText(channels)} ${WORDS[kind]}`;
}

/** With its worst value or its cause. */
export function alarmText(alarm: Alarm): string {
  const { kind, excess, crossings = 1, cause } = alarm;
  const isBeyond = excess && (kind === 'too low' || kind === 'too high');
  const details = [
    isBeyond && excessText(kind, excess.worst, excess.limits, excess.unit),
    crossings > 1 && `${plainCount(crossings)} times`,
    cause,
  ].filter(Boolean);
  return headlineOf(alarm) + (details.length > 0 ? `: ${details.join(', ')}` : '');
}

export function isOpen({ open }: Alarm): boolean {
  return open.length > 0;
}
