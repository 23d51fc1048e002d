import { fieldText } from '../../io/text';
import { SECOND_US } from '../../model/time';
import { viewOf } from '../../io/bytes';

export const HEADER_BYTES = 128;
export const FRAME_BYTES = 64;
export const SAMPLES_PER_FRAME = 20;
export const SEGMENT_HEADER_BYTES = 32;
export const FULL_SCALE_COUNTS = 2 ** 23;
export const FULL_SCALE_VOLTS = 5;
/** Nothing in the header tells continuous from segmented files; only `td_150` and `td_30` are continuous. */
const FASTEST_CONTINUOUS_HZ = 150;

export type Layout = 'native' | 'continuous' | 'segmented';

/** What places a file in a recording. A standard name says the same as the header. */
export interface Identity {
  serial: string;
  /** The recording's start in GPS seconds since 1970. */
  recordingId: number;
  channel: number;
  layout: Layout;
  /** Unknown for a native file whose header has not been read. */
  rateHz: number | undefined;
  /** As in the header: native files count from 0, decimated ones from 1. */
  sequence: number;
}

/** How the receiver and one channel fared in one period, as a header or `stats` tells it. */
export interface Status extends Omit<Identity, 'rateHz'> {
  periodS: number;
  longitude: number;
  latitude: number;
  elevationM: number;
  satellites: number;
  temperatureC: number;
  saturatedFrames: number;
  lostFrames: number;
  batteryMv: number;
}

export interface Header extends Status {
  rateHz: number;
  version: number;
  instrument: string;
  board: string;
  /** The eight bytes of hardware settings. */
  settings: number[];
  /**
   * Set where id and sequence come from the name of a cut recording: how many files were cut off before it, and by how
   * much the new id is later than their end.
   */
  cut?: { files: number; lateS: number };
}

export function isHeader(status: Status): status is Header {
  return 'version' in status;
}

export function decimatedLayout(rateHz: number): Layout {
  return rateHz <= FASTEST_CONTINUOUS_HZ ? 'continuous' : 'segmented';
}

export function firstSequence(layout: Layout): number {
  return layout === 'native' ? 0 : 1;
}

export function hasSignature(bytes: Uint8Array): boolean {
  const [type, version = 0] = bytes;
  const native = type === 1 && (version === 3 || version === 4) && bytes[62] === 3;
  const decimated = type === 2 && (version === 2 || version === 3) && bytes[62] === 4;
  return (native || decimated) && bytes[2] === HEADER_BYTES && bytes[3] === 0;
}

export function saturatedFramesOf(field: number): number {
  return field & 0x8000 ? (field & 0x7fff) * 16 : field;
}

export function parseHeader(bytes: Uint8Array): Header | undefined {
  if (bytes.length < HEADER_BYTES || !hasSignature(bytes)) return undefined;
  const view = viewOf(bytes);
  const rateHz = Number(`${view.getUint16(59, true)}e${view.getInt8(61)}`);
  const periodS = view.getUint16(29, true);
  if (!(rateHz >= 1e-3 && rateHz <= 1e6) || periodS === 0) return undefined;
  return {
    layout: bytes[0] === 1 ? 'native' : decimatedLayout(rateHz),
    version: view.getUint8(1),
    instrument: fieldText(bytes, 4, 8),
    serial: fieldText(bytes, 12, 8),
    recordingId: view.getUint32(20, true),
    channel: view.getUint8(24),
    sequence: view.getUint32(25, true),
    periodS,
    board: fieldText(bytes, 31, 8),
    settings: Array.from(bytes.subarray(51, 59)),
    rateHz,
    longitude: view.getFloat32(71, true),
    latitude: view.getFloat32(75, true),
    elevationM: view.getFloat32(79, true),
    satellites: view.getUint8(92),
    temperatureC: view.getInt8(95),
    saturatedFrames: saturatedFramesOf(view.getUint16(101, true)),
    lostFrames: view.getUint16(103, true),
    batteryMv: view.getUint16(105, true),
  };
}

export function recordingKey({ serial, recordingId }: Pick<Identity, 'serial' | 'recordingId'>): string {
  return `${serial}_${recordingId}`;
}

/** Where the period of a file begins. */
export function periodStartUs(header: Status, sequence = header.sequence): number {
  return (header.recordingId + (sequence - firstSequence(header.layout)) * header.periodS) * SECOND_US;
}

/** The file's sequence in the recording as the receiver wrote it, before any cut. */
export function originalSequence({ sequence, cut }: Header): number {
  return sequence + (cut?.files ?? 0);
}

/** Before firmware 2.0, stamps were one second early. */
export function stampsAreEarly({ layout, version }: Header): boolean {
  return version < (layout === 'native' ? 4 : 3);
}
