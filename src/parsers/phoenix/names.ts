import { SECOND_US, isoTime } from '../../model/time';
import { decimatedLayout, type Identity } from './header';

const DATA_NAME = /^([^_]+)_([0-9a-f]{8})_([0-9a-f]{1,2})_([0-9a-f]{8})\.(?:bin|td_(\d+)(k?))$/i;

/** In the order in which they are trusted. */
export const RECMETA_NAMES = ['empower_recmeta.json', 'recmeta.json', 'recmeta.json.bak'];

/** Common names, which mean something only beside a recording. */
export const COMPANION_NAMES = ['config.json', 'backend.log', 'executor.log', 'stats'];

/** `10766.rxcal.json`, `53880_63B7A1F0_scal.json`, and a browser's `59239.scal (1).json`, but not `fiscal.json`. */
export function isCalibrationName(name: string): boolean {
  return /(?<![a-z])(rxcal|scal)( ?\(\d+\))?\.json$/i.test(name) || /^[^_]+_.*(rxcal|scal)\.json$/i.test(name);
}

export function isBinaryCalibrationName(name: string): boolean {
  return /\.(rxcal|scal)$/i.test(name);
}

export function parseDataName(name: string): Identity | undefined {
  const [, serial, id = '', channel = '', number = '', rate, kilo] = DATA_NAME.exec(name) ?? [];
  if (serial === undefined) return undefined;
  const rateHz = rate === undefined ? undefined : Number(rate) * (kilo ? 1000 : 1);
  return {
    serial: serial.toUpperCase(),
    recordingId: Number.parseInt(id, 16),
    channel: Number.parseInt(channel, 16),
    layout: rateHz === undefined ? 'native' : decimatedLayout(rateHz),
    rateHz,
    // Native names count from 1, but their headers from 0.
    sequence: Number.parseInt(number, 16) - (rateHz === undefined ? 1 : 0),
  };
}

/** The number that a file with this sequence has in its name. */
export function nameNumber({ layout, sequence }: Pick<Identity, 'layout' | 'sequence'>): number {
  return layout === 'native' ? sequence + 1 : sequence;
}

export function extensionOf({ layout, rateHz = 0 }: Pick<Identity, 'layout' | 'rateHz'>): string {
  if (layout === 'native') return 'bin';
  return rateHz >= 10_000 && rateHz % 1000 === 0 ? `td_${rateHz / 1000}k` : `td_${rateHz}`;
}

/** As the receiver names the recording's folder: `10128_2021-04-27-032436`. */
export function recordingName({ serial, recordingId }: Pick<Identity, 'serial' | 'recordingId'>): string {
  return `${serial}_${isoTime(recordingId * SECOND_US)
    .slice(0, 19)
    .replace('T', '-')
    .replaceAll(':', '')}`;
}
