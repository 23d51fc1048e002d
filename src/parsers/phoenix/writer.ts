import { hex } from '../../model/wording';
import { viewOf } from '../../io/bytes';
import { FRAME_BYTES, type Header, HEADER_BYTES, SEGMENT_HEADER_BYTES } from './header';
import { extensionOf, nameNumber, recordingName } from './names';

/** Writes Phoenix files for the sample, the tests and the benchmarks. */

export const ELECTRIC_SETTINGS = [0x10, 0x28, 0, 0, 0, 0, 0, 0];
export const MAGNETIC_SETTINGS = [0x04, 0x03, 0, 0, 0, 0, 0, 0];

/** A healthy header, with `changes`. */
export function makeHeader(changes: Partial<Header> & Pick<Header, 'layout' | 'rateHz'>): Header {
  const native = changes.layout === 'native';
  return {
    version: native ? 4 : 3,
    instrument: 'MTU-5C',
    serial: '10421',
    recordingId: 1_715_342_418,
    channel: 0,
    sequence: native ? 0 : 1,
    periodS: native ? 60 : 360,
    board: 'BCM01-I',
    settings: MAGNETIC_SETTINGS,
    longitude: 15.9214,
    latitude: -23.6137,
    elevationM: 912,
    satellites: 9,
    temperatureC: 31,
    saturatedFrames: 0,
    lostFrames: 0,
    batteryMv: 12_600,
    ...changes,
  };
}

/** Where the receiver puts the file, from the card's root. */
export function dataPath(header: Header): string {
  const channel = hex(header.channel, 1);
  const name = [header.serial, hex(header.recordingId, 8), channel, hex(nameNumber(header), 8)].join('_');
  return `recdata/${recordingName(header)}/${channel}/${name}.${extensionOf(header)}`;
}

/** A file of `payloadBytes` zeros behind its header. */
export function writeHeader(header: Header, payloadBytes = 0): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(HEADER_BYTES + payloadBytes);
  const view = viewOf(bytes);
  const native = header.layout === 'native';
  const exponent = header.rateHz > 0xffff ? 1 : 0;
  const text = new TextEncoder();
  bytes.set([native ? 1 : 2, header.version, HEADER_BYTES, 0]);
  bytes.set(text.encode(header.instrument), 4);
  bytes.set(text.encode(header.serial), 12);
  view.setUint32(20, header.recordingId, true);
  view.setUint8(24, header.channel);
  view.setUint32(25, header.sequence, true);
  view.setUint16(29, header.periodS, true);
  bytes.set(text.encode(header.board.padEnd(8)), 31);
  bytes.set(text.encode(hex(0x42000 + header.channel, 6)), 39);
  bytes.set(header.settings, 51);
  view.setUint16(59, header.rateHz / 10 ** exponent, true);
  bytes.set([exponent, native ? 3 : 4, FRAME_BYTES], 61);
  view.setFloat32(71, header.longitude, true);
  view.setFloat32(75, header.latitude, true);
  view.setFloat32(79, header.elevationM, true);
  bytes.set([0x37, header.satellites], 91);
  view.setInt8(95, header.temperatureC);
  view.setUint16(
    101,
    header.saturatedFrames > 0x7fff ? 0x8000 | (header.saturatedFrames >> 4) : header.saturatedFrames,
    true,
  );
  view.setUint16(103, header.lostFrames, true);
  view.setUint16(105, header.batteryMv, true);
  return bytes;
}

export function writeContinuous(header: Header, volts: ArrayLike<number>): Uint8Array<ArrayBuffer> {
  const bytes = writeHeader(header, 4 * volts.length);
  new Float32Array(bytes.buffer, HEADER_BYTES).set(volts);
  return bytes;
}

export function writeSegmented(
  header: Header,
  segments: { stamp: number; volts: ArrayLike<number> }[],
): Uint8Array<ArrayBuffer> {
  const bytes = writeHeader(
    header,
    segments.reduce((sum, { volts }) => sum + SEGMENT_HEADER_BYTES + 4 * volts.length, 0),
  );
  let at = HEADER_BYTES;
  for (const { stamp, volts } of segments) {
    new Uint32Array(bytes.buffer, at, 2).set([stamp, volts.length]);
    new Float32Array(bytes.buffer, at + SEGMENT_HEADER_BYTES, volts.length).set(volts);
    at += SEGMENT_HEADER_BYTES + 4 * volts.length;
  }
  return bytes;
}

/** A `recmeta.json` whose channels have the ids of their places in `tags`. */
export function makeRecmeta(header: Header, tags: readonly string[], durationS: number, coil = 'MTC-150') {
  const sensor = (tag: string, i: number) =>
    tag.startsWith('E')
      ? { ty: 'E', pg: 4, ga: 1, pot_p: 820 + 45 * i, pot_n: 1140 - 60 * i, length1: 50, length2: 50 }
      : { ty: 'M', pg: 1, ga: 4, type_name: coil, type_name_detected: coil, serial: 53_870 + i };
  return {
    name: 'recording',
    instid: header.serial,
    receiver_commercial_name: header.instrument,
    sw_version: 'v2.0.0',
    start: header.recordingId,
    stop: header.recordingId + durationS,
    acqtime: durationS,
    bat_ext: header.batteryMv / 1000,
    layout: { Station_Name: 'NMB-12', Survey_Name: 'Synthetic sample', Notes: '' },
    timing: {
      gps_lat: header.latitude,
      gps_lon: header.longitude,
      gps_alt: header.elevationM,
      tm_timeset: 1,
      tm_utcset: 1,
      tm_leapSecAtRecStart: 18,
      tm_satcount: header.satellites,
    },
    channel_map: { mapping: tags.map((tag, idx) => ({ idx, tag })) },
    chconfig: {
      chans: tags.map((tag, i) => ({
        tag,
        on: 1,
        at: 0,
        lp: 10_000,
        sampleRate: 24_000,
        frameSat: 0,
        frameDrop: 0,
        ...sensor(tag, i),
      })),
    },
  };
}
