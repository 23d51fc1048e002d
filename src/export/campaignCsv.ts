import { type CampaignRow, measureOf, type Outliers, positionOf, stationOf, worstReason } from '../model/campaign';
import { correctionsText } from '../model/sounding';
import { isoTime, SECOND_US } from '../model/time';
import { verdictText } from '../model/verdict';
import { csvCell } from './csv';

type Value = string | number | undefined;

const scaled = (value: number | undefined, by: number) =>
  value === undefined ? undefined : Number((value * by).toPrecision(10));

const COLUMNS: Record<string, (row: CampaignRow, outliers: Outliers) => Value> = {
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

/** These follow, and only where a row has a value. */
const FURTHER_COLUMNS: typeof COLUMNS = {
  good_to_s: (row) => row.goodTo,
  contact_ohm: (row) => row.contactOhms,
  remote: (row) => row.remote?.station,
  corrected: (row) => correctionsText(row.corrections ?? {}) || undefined,
};

/** The mark at its start tells spreadsheets that it is UTF-8. */
export function campaignCsv(rows: readonly CampaignRow[], outliers: ReadonlyMap<CampaignRow, Outliers>): string {
  const further = Object.entries(FURTHER_COLUMNS).filter(([, valueOf]) =>
    rows.some((row) => valueOf(row, {}) !== undefined),
  );
  const columns = { ...COLUMNS, ...Object.fromEntries(further) };
  const lines = rows.map((row) =>
    Object.values(columns).map((valueOf) => textCell(String(valueOf(row, outliers.get(row) ?? {}) ?? ''))),
  );
  return `\ufeff${[Object.keys(columns), ...lines].map((cells) => cells.join(',')).join('\r\n')}\r\n`;
}

/** Some spreadsheets split at semicolons or tabs, which would let a formula start in the middle of a note. */
export function textCell(text: string): string {
  return csvCell(text.replace(/([;\t\r\n]\s*)(?=[=+\-@])/g, "$1'"));
}
