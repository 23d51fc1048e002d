import {
  type CampaignRow,
  elevationOf,
  measureOf,
  networkOf,
  type Outliers,
  positionOf,
  stationOf,
  worstReason,
} from '../model/campaign';
import type { NoiseSummary } from '../model/reportSnapshot';
import { correctionsText } from '../model/sounding';
import { isoTime, SECOND_US } from '../model/time';
import { verdictText } from '../model/verdict';
import { csvCell } from './csv';
import { kindOf, levelAt, SENSOR_KINDS, type SensorKind } from './fleetNoise';

/** Local earthquakes, the microseism, and the notch in which distant ones are seen. */
const NOISE_PERIODS_S = [0.2, 5, 30];

type Value = string | number | undefined;

const scaled = (value: number | undefined, by: number) =>
  value === undefined ? undefined : Number((value * by).toPrecision(10));

const COLUMNS: Record<string, (row: CampaignRow, outliers: Outliers, noise: readonly NoiseSummary[]) => Value> = {
  verdict: verdictText,
  station: stationOf,
  recording: (row) => row.name,
  format: (row) => row.formatTitle,
  serial: (row) => row.serial,
  start: ({ span }) => span && isoTime(span.start),
  end: ({ span }) => span && isoTime(span.end),
  length_s: (row) => scaled(measureOf(row, 'length'), 1 / SECOND_US),
  complete_percent: (row) => scaled(row.completeness, 100),
  drift_ppm: (row) => scaled(row.driftPpm, 1),
  battery_v: (row) => row.batteryVolts,
  latitude: (row) => positionOf(row)?.latitude,
  longitude: (row) => positionOf(row)?.longitude,
  outliers: (_, outliers) => Object.keys(outliers).join(' '),
  worst_finding: worstReason,
  note: (row) => row.note,
};

/** Of the louder channel, where there are two. Counts are left out, since they compare with nothing. */
function noiseColumn(kind: SensorKind, period: number): (typeof COLUMNS)[string] {
  return (_, __, noise) => {
    const own = noise.filter((one) => kindOf(one) === kind && one.unit === (kind === 'Hydrophone' ? 'Pa' : 'm/s²'));
    const levels = own.flatMap((one) => levelAt(one, period) ?? []);
    return levels.length > 0 ? Math.round(Math.max(...levels)) : undefined;
  };
}

/** These follow, and only where a row has a value. */
const FURTHER_COLUMNS: typeof COLUMNS = {
  good_to_s: (row) => row.goodTo,
  contact_ohm: (row) => row.contactOhms,
  remote: (row) => row.remote?.station,
  corrected: (row) => correctionsText(row.corrections ?? {}) || undefined,
  cruise: (row) => row.cruise,
  network: networkOf,
  elevation_m: elevationOf,
  depth_m: (row) => (elevationOf(row)! < 0 ? -elevationOf(row)! : undefined),
  typed_skew_ms: ({ skew, loneSync }) => loneSync && scaled(skew?.skewUs, 1e-3),
  ...Object.fromEntries(
    SENSOR_KINDS.flatMap((kind) =>
      NOISE_PERIODS_S.map((period) => [`${kind.toLowerCase()}_${period}s_db`, noiseColumn(kind, period)]),
    ),
  ),
};

/** The mark at its start tells spreadsheets that it is UTF-8. */
export function campaignCsv(
  rows: readonly CampaignRow[],
  outliers: ReadonlyMap<CampaignRow, Outliers>,
  noise: ReadonlyMap<CampaignRow, readonly NoiseSummary[] | undefined> = new Map(),
): string {
  const further = Object.entries(FURTHER_COLUMNS).filter(([, valueOf]) =>
    rows.some((row) => valueOf(row, {}, noise.get(row) ?? []) !== undefined),
  );
  const columns = { ...COLUMNS, ...Object.fromEntries(further) };
  const lines = rows.map((row) =>
    Object.values(columns).map((valueOf) =>
      textCell(String(valueOf(row, outliers.get(row) ?? {}, noise.get(row) ?? []) ?? '')),
    ),
  );
  return `\ufeff${[Object.keys(columns), ...lines].map((cells) => cells.join(',')).join('\r\n')}\r\n`;
}

/** Some spreadsheets split at semicolons or tabs, which would let a formula start in the middle of a note. */
export function textCell(text: string): string {
  return csvCell(text.replace(/([;\t\r\n]\s*)(?=[=+\-@])/g, "$1'"));
}
