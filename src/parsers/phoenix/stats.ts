import type { ByteWindow } from '../../io/byteWindow';
import { fieldText } from '../../io/text';
import { viewOf } from '../../io/bytes';
import { HEADER_BYTES, type Identity, parseHeader, type Status } from './header';
import type { Notes } from './notes';

/** The `stats` file: a native header for each channel and minute, or since 2024 one compact entry a minute. */

type Recording = Pick<Identity, 'serial' | 'recordingId'>;

const COMPACT_MARK = [0x16, 0x01];
export const COMPACT_BYTES = { head: 16, minute: 32, channel: 17 };
/** Where the fields start in each of those parts. */
export const HEAD_AT = { serial: 2, recordingId: 10, channels: 14 };
export const MINUTE_AT = { longitude: 4, latitude: 8, elevation: 12, satellites: 25, temperature: 28, battery: 29 };
export const CHANNEL_AT = { min: 1, max: 5, mean: 9, saturated: 13, lost: 15 };
/** The head, and the number of the first minute. */
export const LAYOUT_BYTES = COMPACT_BYTES.head + 4;
const SERIAL_BYTES = 8;
/** No receiver runs on less. */
const MIN_BATTERY_MV = 1000;
const MAX_SKIPPED_MINUTES = 24 * 60;

export interface StatsLayout {
  /** Set for the compact layout, whose head names it. */
  recording?: Recording;
  /** Where the entries start. */
  from: number;
  entryBytes: number;
  /** One status for each channel, and none if the entry is damaged. */
  parse(entry: Uint8Array, index: number, recording: Recording): Status[];
}

const NATIVE_HEADERS: StatsLayout = {
  from: 0,
  entryBytes: HEADER_BYTES,
  parse(entry) {
    const header = parseHeader(entry);
    return header ? [header] : [];
  },
};

/** A file that is not compact is tried as native headers, since its first may be damaged. */
export function statsLayoutOf(head: Uint8Array): StatsLayout {
  const channels = head[HEAD_AT.channels];
  const isCompact = head.length >= COMPACT_BYTES.head && COMPACT_MARK.every((byte, i) => head[i] === byte);
  if (!isCompact || !channels) return NATIVE_HEADERS;
  const view = viewOf(head);
  const firstMinute = head.length >= LAYOUT_BYTES ? view.getUint32(COMPACT_BYTES.head, true) : 0;
  return {
    recording: {
      serial: fieldText(head, HEAD_AT.serial, SERIAL_BYTES),
      recordingId: view.getUint32(HEAD_AT.recordingId, true),
    },
    from: COMPACT_BYTES.head,
    entryBytes: COMPACT_BYTES.minute + channels * COMPACT_BYTES.channel,
    parse: (entry, index, recording) => parseMinute(entry, index, firstMinute, recording),
  };
}

function parseMinute(
  entry: Uint8Array,
  index: number,
  firstMinute: number,
  { serial, recordingId }: Recording,
): Status[] {
  const view = viewOf(entry);
  // A recording that was cut keeps its old numbers. Phoenix's own reader goes by the entry's place alone.
  const numbered = view.getUint32(0, true) - firstMinute;
  const isNumbered = numbered >= index && numbered <= index + MAX_SKIPPED_MINUTES && entry[0] !== 0xff;
  const minute = {
    serial,
    recordingId,
    layout: 'native' as const,
    sequence: isNumbered ? numbered : index,
    periodS: 60,
    longitude: view.getFloat32(MINUTE_AT.longitude, true),
    latitude: view.getFloat32(MINUTE_AT.latitude, true),
    elevationM: view.getFloat32(MINUTE_AT.elevation, true),
    satellites: view.getUint8(MINUTE_AT.satellites),
    temperatureC: view.getInt8(MINUTE_AT.temperature),
    batteryMv: view.getUint16(MINUTE_AT.battery, true),
  };
  const statuses: Status[] = [];
  for (let at = COMPACT_BYTES.minute; at < entry.length; at += COMPACT_BYTES.channel)
    statuses.push({
      ...minute,
      channel: view.getUint8(at),
      saturatedFrames: view.getUint16(at + CHANNEL_AT.saturated, true),
      lostFrames: view.getUint16(at + CHANNEL_AT.lost, true),
    });
  // An erased sector is longer than any entry, so it covers the start or the end of each that it touches.
  const startsBlank = entry[3] === 0xff || entry.subarray(0, MINUTE_AT.battery).every((byte) => byte === 0);
  const isErased = startsBlank || entry.at(-1) === 0xff || minute.batteryMv < MIN_BATTERY_MV;
  return isErased || new Set(statuses.map(({ channel }) => channel)).size < statuses.length ? [] : statuses;
}

export async function decodeStats(window: ByteWindow, to: number, recording: Recording, notes: Notes): Promise<void> {
  await window.need(LAYOUT_BYTES);
  const layout = statsLayoutOf(window.bytes.subarray(window.at, window.end));
  const { from, entryBytes } = layout;
  notes.minutes = [];
  window.at += from;
  for (let index = 0; window.position < to && (await window.need(entryBytes)); index++) {
    const offset = window.position;
    const statuses = layout.parse(window.bytes.subarray(window.at, (window.at += entryBytes)), index, recording);
    const previous = notes.faults.at(-1);
    if (statuses.length > 0) notes.minutes.push(...statuses);
    else if (previous && previous.offset + previous.length === offset) previous.length += entryBytes;
    else notes.faults.push({ kind: 'bad-header', offset, length: entryBytes });
  }
  notes.isUnknownLayout = !layout.recording && notes.minutes.length === 0 && window.size > 0;
}
