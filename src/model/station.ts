import * as v from 'valibot';
import { finiteNumber, jsonObject, numberFrom } from './schema';
import { plainTime } from './time';
import type { Vitals } from './vitals';

/** One comparison of an instrument's clock with UTC. */
export interface Sync {
  /** When it was made. The instrument's clock read this, and UTC was `timeUs + skewUs`. */
  timeUs: number;
  /** UTC minus the instrument's clock: positive if the clock was slow. */
  skewUs: number;
  /** Set if the user gave it, since the files have none. */
  typed?: boolean;
}

export const POSITION_FIELDS = { latitude: numberFrom(-90, 90), longitude: numberFrom(-180, 180) };
export const SyncSchema = jsonObject({ timeUs: finiteNumber, skewUs: finiteNumber });

/** The columns of the station sheet. */
export const STATION_FIELDS = {
  cruise: v.string(),
  network: v.string(),
  station: v.string(),
  position: jsonObject(POSITION_FIELDS),
  /** Negative on the seafloor. */
  elevationM: finiteNumber,
  /** A built-in sensor's name, a response file's path, or `NO_SENSOR`. */
  seismometer: v.string(),
  hydrophone: v.string(),
  /** Stands in for a second synchronisation that the files lack. */
  skew: SyncSchema,
};

export const StationFactsSchema = jsonObject(v.partial(v.object(STATION_FIELDS)).entries);

/** What the station sheet says of one recording. It goes before what the files say. */
export type StationFacts = v.InferOutput<typeof StationFactsSchema>;
export type StationField = keyof typeof STATION_FIELDS;
export type StationValues = { [Field in StationField]-?: Exclude<StationFacts[Field], undefined> };

export const SHEET_FIELDS = Object.keys(STATION_FIELDS) as StationField[];
export const SHEET_SENSORS = ['seismometer', 'hydrophone'] as const;
export type SheetSensor = (typeof SHEET_SENSORS)[number];

export const NO_SENSOR = 'none';
/** The `positionFrom` of a site that the sheet placed. */
export const STATION_SHEET = 'station sheet';

/** The channels that a sensor's column is for. An accelerometer is meant only where there is no other seismometer. */
export function sheetChannels(vitals: Vitals | undefined, sensor: SheetSensor): string[] {
  const ofTypes = (...types: string[]) =>
    (vitals?.sensors ?? []).flatMap(({ channel, sensing }) => (types.includes(sensing?.type ?? '') ? channel : []));
  if (sensor === 'hydrophone') return ofTypes('hydrophone');
  const seismometers = ofTypes('broadband', 'seismometer');
  return seismometers.length > 0 ? seismometers : ofTypes('lowGain');
}

/** `+77.263 ms at 2025-06-04 06:40:00`, which `parseSkew` reads again. */
export function syncText({ timeUs, skewUs }: Sync): string {
  return `${skewUs > 0 ? '+' : ''}${skewUs / 1000} ms at ${plainTime(timeUs)}`;
}

/** Why a skew cannot be the second synchronisation after this first one, as a sentence. */
export function skewMisfit(first: Sync, { timeUs, skewUs }: Sync): string | undefined {
  if (timeUs <= first.timeUs) return `Its time must be after the first synchronisation, ${plainTime(first.timeUs)}.`;
  const isAbsurd = Math.abs(skewUs - first.skewUs) >= (timeUs - first.timeUs) / 100;
  return isAbsurd ? 'No clock drifts by 1 % or more. Check its unit and its time.' : undefined;
}
