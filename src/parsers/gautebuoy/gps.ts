import type { State } from '../../model/channel';
import type { Batch } from './batch';

const STATUS = { time: 1, pulse: 2, synchronised: 4, position: 8 } as const;
export const HEALTHY = 15;
export const CLOCK_BITS = STATUS.time | STATUS.pulse | STATUS.synchronised;

const LACKS = [
  [STATUS.time, 'no GPS time'],
  [STATUS.pulse, 'no pulse'],
  [STATUS.synchronised, 'not set by pulse'],
  [STATUS.position, 'no position'],
] as const;

/** What a status lacks, in words. */
export function statusText(status: number): string {
  const lacking = LACKS.filter(([bit]) => !(status & bit)).map(([, text]) => text);
  return lacking.join(', ') || 'healthy';
}

export const STATUS_STATES: State[] = Array.from({ length: HEALTHY + 1 }, (_, value) => ({
  value,
  label: statusText(value),
  tone: value === HEALTHY ? 'good' : 'bad',
}));

/** Decimal degrees. */
export interface Position {
  latitude: number;
  longitude: number;
}

const NMEA_ANGLE = /^(\d{0,3})([0-5]\d\.\d*)([NSEW])$/;

function degreesOf(text: string, sides: 'NS' | 'EW', most: number): number | undefined {
  const match = NMEA_ANGLE.exec(text);
  if (!match || !sides.includes(match[3]!)) return undefined;
  const degrees = Number(match[1]) + Number(match[2]) / 60;
  if (degrees > most) return undefined;
  return match[3] === sides[0] ? degrees : 0 - degrees;
}

/** Without the status bit, the texts may be those of an old fix. */
export function positionOf({ status, latitudeText, longitudeText }: Batch): Position | undefined {
  if (!(status & STATUS.position)) return undefined;
  const latitude = degreesOf(latitudeText, 'NS', 90);
  const longitude = degreesOf(longitudeText, 'EW', 180);
  return latitude === undefined || longitude === undefined ? undefined : { latitude, longitude };
}
