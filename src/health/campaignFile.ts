import type { CampaignRow, TypedField } from '../model/campaign';
import type { ReportSnapshot } from '../model/reportSnapshot';
import { GRADES, LEVELS } from '../model/verdict';
import { causeOf } from '../model/wording';
import { TYPED_FIELDS } from './campaignTyped';
import { parseVersioned } from './savedFile';
import {
  isNumber,
  isPosition,
  isText,
  listOf,
  oneOf,
  optional,
  parseFields,
  recordOf,
  shaped,
  type Test,
  within,
} from './shapes';

/** Rows of version 1 have no snapshots. */
const VERSION = 2;
const KIND = 'campaign';

export type SavedRow = CampaignRow & { portrait?: ReportSnapshot };

const isSpan = shaped({ start: isNumber, end: isNumber });
const isCount: Test = (value) => Number.isInteger(value) && Number(value) >= 0;
const isTrack: Test = (value) => Array.isArray(value) && isText(value[0]) && isNumber(value[1]);

function forTypedFields(testOf: (isValid: Test) => Test): Record<TypedField, Test> {
  const tests = Object.entries(TYPED_FIELDS).map(([field, { isValid }]) => [field, optional(testOf(isValid))]);
  return Object.fromEntries(tests) as Record<TypedField, Test>;
}

const FIELDS: Record<keyof CampaignRow, Test> = {
  recordingId: isText,
  name: isText,
  formatTitle: isText,
  station: optional(isText),
  instrument: optional(isText),
  serial: optional(isText),
  grade: oneOf(GRADES),
  provisional: oneOf([true, false]),
  examined: within(1),
  span: optional(isSpan),
  coverage: listOf(isSpan),
  completeness: optional(isNumber),
  driftPpm: optional(isNumber),
  batteryVolts: optional(isNumber),
  position: optional(isPosition),
  track: listOf(isPosition),
  reasons: listOf(shaped({ level: oneOf(LEVELS), text: isText, advice: isText, when: optional(isText) })),
  judgedWith: listOf(isText),
  judgedAt: isNumber,
  contents: optional(shaped({ tracks: listOf(isTrack), sampleFiles: isCount, metadataFiles: isCount })),
  ...forTypedFields((isValid) => isValid),
  note: isText,
  rivals: optional(shaped(forTypedFields(listOf))),
  drafts: optional(shaped(forTypedFields(() => isText))),
  history: optional(recordOf(isCount)),
};

const isTexts = listOf(isText);
const isSparkline = shaped({
  name: isText,
  unit: isText,
  high: isText,
  low: isText,
  top: isText,
  bottom: isText,
  faults: listOf(shaped({ level: oneOf(LEVELS), start: isNumber, end: isNumber })),
});
const isFacts = shaped({ title: isText, facts: listOf(shaped({ label: isText, value: isText })) });
const isTable = shaped({ title: isText, facts: oneOf([undefined]), columns: isTexts, rows: listOf(isTexts) });

const SNAPSHOT_FIELDS: Record<keyof ReportSnapshot, Test> = {
  times: isTexts,
  signals: listOf(isSparkline),
  housekeeping: listOf(isSparkline),
  readings: isTexts,
  findings: listOf(shaped({ severity: isText, kind: isText, message: isText })),
  setup: listOf((section) => isFacts(section) || isTable(section)),
  notes: isTexts,
  omitted: isTexts,
};

export function parseRow(value: unknown): CampaignRow {
  return parseFields(value, FIELDS);
}

export function parseSnapshot(value: unknown): ReportSnapshot {
  return parseFields(value, SNAPSHOT_FIELDS);
}

/** All rows, or an error that says which one is damaged. */
export function parseCampaignFile(text: string): SavedRow[] {
  const { rows } = parseVersioned(text, KIND, VERSION);
  if (!Array.isArray(rows)) throw new Error('it has no "rows" list');
  return rows.map((row: unknown, i) => {
    try {
      return parseFields<SavedRow>(row, { ...FIELDS, portrait: optional(shaped(SNAPSHOT_FIELDS)) });
    } catch (error) {
      throw new Error(`row ${i + 1} ${causeOf(error)}`, { cause: error });
    }
  });
}

export function campaignFile(rows: readonly SavedRow[]): string {
  const lines = rows.map((row) => JSON.stringify(row)).join(',\n');
  return `{"tracedrop":"${KIND}","version":${VERSION},"rows":[\n${lines}\n]}\n`;
}
