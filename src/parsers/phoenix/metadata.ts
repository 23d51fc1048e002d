import type { Json } from '../../model/json';
import { jsonAt, jsonList, jsonNumber, jsonText } from '../json';
import { RECMETA_NAMES } from './names';
import type { TextFile } from './textFiles';

/** GPS sends them in a signed byte. */
const MAX_LEAP_SECONDS = 127;

/** One entry of `chconfig.chans`. */
export interface ChannelSetup {
  tag: string;
  /** From the channel map. */
  index?: number;
  on: boolean;
  electric: boolean;
  dipoleM?: number;
  /** Of the positive and the negative electrode. */
  contactOhms: number[];
  coil?: string;
  coilDetected?: string;
  coilSerial?: string;
  reversed: boolean;
  nativeRateHz?: number;
  saturatedFrames: number;
  lostFrames: number;
}

/** What Tracedrop uses of a `recmeta`. */
export interface Metadata {
  source: TextFile;
  serial?: string;
  /** GPS seconds since 1970. */
  start?: number;
  stop?: number;
  acquiredS?: number;
  station?: string;
  instrument?: string;
  firmware?: string;
  latitude?: number;
  longitude?: number;
  altitudeM?: number;
  batteryV?: number;
  timeSet?: boolean;
  /** Absent unless the receiver had it from the satellites. */
  leapSeconds?: number;
  tags: Map<number, string>;
  channels: ChannelSetup[];
}

/** Every copy that parses, the most trusted first. */
export function metadataCopies(texts: readonly TextFile[]): Metadata[] {
  return RECMETA_NAMES.flatMap((name) =>
    texts.filter(({ file, json }) => json && file.name.toLowerCase() === name),
  ).map(parseMetadata);
}

function within(value: number | undefined, least: number, most: number): number | undefined {
  return value !== undefined && value >= least && value <= most ? value : undefined;
}

function wholeWithin(value: number | undefined, least: number, most: number): number | undefined {
  return Number.isInteger(value) ? within(value, least, most) : undefined;
}

function parseMetadata(source: TextFile): Metadata {
  const { json } = source;
  const timing = jsonAt(json, 'timing');
  const tags = new Map<number, string>();
  for (const entry of jsonList(json, 'channel_map', 'mapping')) {
    const [index, tag] = [jsonNumber(entry, 'idx'), jsonText(entry, 'tag')];
    if (index !== undefined && tag && !tags.has(index)) tags.set(index, tag);
  }
  const timeSet = jsonNumber(timing, 'tm_timeset');
  const stamp = (key: string) => wholeWithin(jsonNumber(json, key), 1, 2 ** 32 - 1);
  const leapSeconds = wholeWithin(jsonNumber(timing, 'tm_leapSecAtRecStart'), 0, MAX_LEAP_SECONDS);
  return {
    source,
    serial: jsonText(json, 'instid'),
    start: stamp('start'),
    stop: stamp('stop'),
    acquiredS: jsonNumber(json, 'acqtime'),
    station: jsonText(json, 'layout', 'Station_Name'),
    instrument: jsonText(json, 'receiver_commercial_name'),
    firmware: jsonText(json, 'sw_version'),
    latitude: within(jsonNumber(timing, 'gps_lat'), -90, 90),
    longitude: within(jsonNumber(timing, 'gps_lon'), -360, 360),
    altitudeM: jsonNumber(timing, 'gps_alt'),
    batteryV: jsonNumber(json, 'bat_ext'),
    timeSet: timeSet === undefined ? undefined : timeSet !== 0,
    leapSeconds: jsonNumber(timing, 'tm_utcset') === 1 ? leapSeconds : undefined,
    tags,
    channels: jsonList(json, 'chconfig', 'chans').flatMap((entry) => parseChannel(entry, tags) ?? []),
  };
}

function parseChannel(entry: Json, tags: Metadata['tags']): ChannelSetup | undefined {
  const tag = jsonText(entry, 'tag');
  if (!tag) return undefined;
  const dipoleM = (jsonNumber(entry, 'length1') ?? 0) + (jsonNumber(entry, 'length2') ?? 0);
  const coilSerial = jsonText(entry, 'serial');
  return {
    tag,
    index: [...tags].find(([, mapped]) => mapped === tag)?.[0],
    on: Boolean(jsonNumber(entry, 'on')),
    electric: (jsonText(entry, 'ty') ?? tag).startsWith('E'),
    dipoleM: dipoleM > 0 ? dipoleM : undefined,
    contactOhms: ['pot_p', 'pot_n'].flatMap((key) => jsonNumber(entry, key) ?? []),
    coil: jsonText(entry, 'type_name'),
    coilDetected: jsonText(entry, 'type_name_detected'),
    coilSerial: coilSerial === '0' ? undefined : coilSerial,
    reversed: Boolean(jsonNumber(entry, 'polInv')),
    nativeRateHz: jsonNumber(entry, 'sampleRate'),
    saturatedFrames: jsonNumber(entry, 'frameSat') ?? 0,
    lostFrames: jsonNumber(entry, 'frameDrop') ?? 0,
  };
}
