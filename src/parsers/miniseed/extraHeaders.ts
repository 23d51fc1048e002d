import { tryJson, type Json } from '../../model/json';
import { decodeText } from '../../io/text';
import { isNestedTooDeep, jsonAt, jsonNumber, jsonText } from '../json';
import { holdsAt } from './codes';
import type { Header, Held } from './header';
import { Flag } from './layout';

export interface Equipment {
  logger?: string;
  loggerSerial?: string;
  sensor?: string;
  sensorSerial?: string;
}

/** What is used of version 3's extra headers. */
export interface Extras {
  /** False if they are not JSON. */
  parsed: boolean;
  flags: number;
  /** −1 if absent. */
  timingQuality: number;
  /** Already in the record's start. */
  correctionUs: number;
  equipment?: Equipment;
}

const NO_EXTRAS: Extras = { parsed: true, flags: 0, timingQuality: -1, correctionUs: 0 };

const FLAG_KEYS = Object.entries({
  AmplifierSaturation: Flag.amplifierSaturated,
  DigitizerClipping: Flag.digitiserClipped,
  Spikes: Flag.spikes,
  Glitches: Flag.glitches,
  MissingData: Flag.dataMissing,
  TelemetrySyncError: Flag.telemetryError,
  FilterCharging: Flag.filterCharging,
});

export function extraText({ extraAt, extraBytes }: Header, { bytes, at }: Held): string {
  return decodeText(bytes.subarray(at + extraAt, at + extraAt + extraBytes));
}

export function parseJson(text: string): Json | undefined {
  const json = tryJson(text);
  return json === undefined || isNestedTooDeep(json) ? undefined : json;
}

function extrasOf(json: Json | undefined): Extras {
  const fdsn = jsonAt(json, 'FDSN');
  const leap = jsonNumber(fdsn, 'Time', 'LeapSecond') ?? 0;
  let flags = leap > 0 ? Flag.leapSecondAdded : leap < 0 ? Flag.leapSecondRemoved : 0;
  for (const [key, flag] of FLAG_KEYS) if (jsonAt(fdsn, 'Flags', key) === true) flags |= flag;
  const equipment = {
    logger: jsonText(fdsn, 'Logger', 'Model'),
    loggerSerial: jsonText(fdsn, 'Logger', 'Serial'),
    sensor: jsonText(fdsn, 'Sensor', 'Model'),
    sensorSerial: jsonText(fdsn, 'Sensor', 'Serial'),
  };
  return {
    parsed: json !== undefined,
    flags,
    timingQuality: jsonNumber(fdsn, 'Time', 'Quality') ?? -1,
    correctionUs: (jsonNumber(fdsn, 'Time', 'Correction') ?? 0) * 1e6,
    equipment: Object.values(equipment).some(Boolean) ? equipment : undefined,
  };
}

/** Reads extra headers. Those of one channel mostly repeat, and are then not parsed again. */
export class ExtraReader {
  #bytes: Uint8Array = new Uint8Array(0);
  #extras = NO_EXTRAS;

  /** Also adds to the header what version 2 would have held in it. */
  read(header: Header, held: Held): Extras {
    const { extraBytes } = header;
    if (extraBytes === 0) return NO_EXTRAS;
    const from = held.at + header.extraAt;
    if (extraBytes !== this.#bytes.length || !holdsAt(held.bytes, from, this.#bytes)) {
      this.#bytes = held.bytes.slice(from, from + extraBytes);
      this.#extras = extrasOf(parseJson(extraText(header, held)));
    }
    header.flags |= this.#extras.flags;
    header.timingQuality = this.#extras.timingQuality;
    header.correctionUs = this.#extras.correctionUs;
    return this.#extras;
  }
}
