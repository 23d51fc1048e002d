import type { HeaderField } from '../../model/structure';
import { plainTime } from '../../model/time';
import { plainCount, plainNumber } from '../../model/wording';
import { viewOf } from '../../io/bytes';
import { FieldList } from '../fields';
import { BCD_BYTES, bcdTime } from './bcd';
import { AFTER_TIME_AT, COUNTS_PER_G, FRAME, METADATA_BYTES, PAYLOAD_AT } from './frames';

interface FrameKind {
  title: string;
  payload(list: FieldList, frame: Uint8Array): void;
}

const hundredths = (unit: string) => ({ unit, show: (value: number) => (value / 100).toFixed(2) });
const inG = { unit: 'g', show: (value: number) => plainNumber(value / COUNTS_PER_G) };

function time(list: FieldList, frame: Uint8Array, name = 'time'): FieldList {
  const timeUs = bcdTime(frame, PAYLOAD_AT);
  if (timeUs === undefined) return list.raw(name, PAYLOAD_AT, BCD_BYTES);
  return list.add(name, PAYLOAD_AT, BCD_BYTES, () => plainTime(timeUs));
}

function triple(list: FieldList, names: string[], how: Parameters<FieldList['number']>[3]): void {
  for (const [i, name] of names.entries()) list.number(name, PAYLOAD_AT + 2 * i, 'i16', how);
}

/** Older firmware keeps a sample counter in this frame, which makes no date. */
function logEntry(list: FieldList, frame: Uint8Array): void {
  if (bcdTime(frame, PAYLOAD_AT) === undefined)
    list.add('sample counter', PAYLOAD_AT, 8, () => String(viewOf(frame).getBigUint64(PAYLOAD_AT)));
  else time(list, frame).number('code', AFTER_TIME_AT, 'u16').number('value', 12, 'i32');
}

const KINDS: Record<number, FrameKind | undefined> = {
  [FRAME.timestamp]: {
    title: 'Timestamp',
    payload: (list) => list.number('seconds', 4, 'u32').number('microseconds', 8, 'u32'),
  },
  [FRAME.supply]: {
    title: 'Battery and humidity',
    payload: (list) => list.number('battery', 4, 'u16', hundredths('V')).number('humidity', 6, 'u16', { unit: '%' }),
  },
  [FRAME.temperature]: {
    title: 'Temperature',
    payload: (list) => list.number('temperature', 4, 'i16', hundredths('°C')),
  },
  [FRAME.loss]: {
    title: 'Lost samples',
    payload: (list, frame) => time(list, frame).number('samples', AFTER_TIME_AT, 'u32', { show: plainCount }),
  },
  [FRAME.recordingId]: { title: 'Recording id', payload: (list, frame) => time(list, frame, 'start') },
  [FRAME.reboot]: {
    title: 'Reboot',
    payload: (list, frame) => time(list, frame).number('battery', AFTER_TIME_AT, 'u16', hundredths('V')),
  },
  [FRAME.end]: { title: 'End of recording', payload: time },
  [FRAME.log]: { title: 'Log entry', payload: logEntry },
  [FRAME.seismometerClimate]: {
    title: 'Seismometer climate',
    payload: (list) => list.number('temperature', 4, 'i16').number('humidity', 6, 'u16'),
  },
  [FRAME.caseAcceleration]: { title: 'Case accelerometer', payload: (list) => triple(list, ['x', 'y', 'z'], inG) },
  [FRAME.stageAcceleration]: { title: 'Stage accelerometer', payload: (list) => triple(list, ['x', 'y', 'z'], inG) },
  [FRAME.massPositions]: {
    title: 'Mass positions',
    payload: (list) => triple(list, ['mass 1', 'mass 2', 'mass 3'], { unit: 'mV' }),
  },
  [FRAME.seismometerEvent]: { title: 'Seismometer event', payload: (list) => list.number('code', 4, 'u16') },
};

const UNKNOWN: FrameKind = {
  title: 'Unknown metadata',
  payload: (list) => list.raw('payload', PAYLOAD_AT, METADATA_BYTES - PAYLOAD_AT),
};

function kindOf(frame: Uint8Array): FrameKind {
  return KINDS[viewOf(frame).getInt32(0)] ?? UNKNOWN;
}

export function frameTitle(frame: Uint8Array): string {
  return kindOf(frame).title;
}

/** The id and the payload of a metadata frame that lies at `offset`. */
export function frameFields(frame: Uint8Array, offset: number): HeaderField[] {
  const list = new FieldList(frame, offset, 'big').number('id', 0, 'i32');
  kindOf(frame).payload(list, frame);
  return list.fields;
}

/** The payload in a line: `battery 14.71 V, humidity 21 %`. */
export function frameText(frame: Uint8Array): string {
  const payload = frameFields(frame, 0).slice(1);
  return payload.map(({ name, value, unit }) => `${name} ${value}${unit ? ` ${unit}` : ''}`).join(', ');
}
