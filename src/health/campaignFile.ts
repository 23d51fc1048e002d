import type { CampaignRow } from '../model/campaign';
import type { Portrait } from '../model/portrait';
import { intersects } from '../model/time';
import { GRADES, LEVELS } from '../model/verdict';
import type { Position } from '../model/vitals';
import { causeOf } from '../model/wording';
import { parseVersioned } from './savedFile';
import { isNumber, isText, listOf, oneOf, optional, parseFields, shaped, type Test, within } from './shapes';

/** Rows of version 1 have no portraits. */
const VERSION = 2;
const KIND = 'campaign';

export type SavedRow = CampaignRow & { portrait?: Portrait };

const isSpan = shaped({ start: isNumber, end: isNumber });
export const isPosition = shaped({ latitude: within(90), longitude: within(180) });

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
  note: isText,
  typedPosition: optional(isPosition),
};

const isTexts = listOf(isText);
const isSketch = shaped({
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

const PORTRAIT_FIELDS: Record<keyof Portrait, Test> = {
  times: isTexts,
  signals: listOf(isSketch),
  housekeeping: listOf(isSketch),
  readings: isTexts,
  findings: listOf(shaped({ severity: isText, kind: isText, message: isText })),
  setup: listOf((section) => isFacts(section) || isTable(section)),
  notes: isTexts,
  omitted: isTexts,
};

export function parseRow(value: unknown): CampaignRow {
  return parseFields(value, FIELDS);
}

export function parsePortrait(value: unknown): Portrait {
  return parseFields(value, PORTRAIT_FIELDS);
}

/** All rows, or an error that says which one is damaged. */
export function parseCampaignFile(text: string): SavedRow[] {
  const { rows } = parseVersioned(text, KIND, VERSION);
  if (!Array.isArray(rows)) throw new Error('it has no "rows" list');
  return rows.map((row: unknown, i) => {
    try {
      return parseFields<SavedRow>(row, { ...FIELDS, portrait: optional(shaped(PORTRAIT_FIELDS)) });
    } catch (error) {
      throw new Error(`row ${i + 1} ${causeOf(error)}`, { cause: error });
    }
  });
}

export function campaignFile(rows: readonly SavedRow[]): string {
  const lines = rows.map((row) => JSON.stringify(row)).join(',\n');
  return `{"tracedrop":"${KIND}","version":${VERSION},"rows":[\n${lines}\n]}\n`;
}

/** Where a format's ids name only the station, its cards from two visits are told apart by their time. */
export function isSameRecording(a: CampaignRow, b: CampaignRow): boolean {
  if (a.recordingId !== b.recordingId) return false;
  if (a.span && b.span) return intersects(a.span, b.span);
  return a.span === b.span || (a.span ? b : a).provisional;
}

/** A final verdict beats a provisional one, and otherwise the later one wins. */
export function isBetter(row: CampaignRow, than: CampaignRow): boolean {
  return row.provisional === than.provisional ? row.judgedAt > than.judgedAt : than.provisional;
}

/** The better verdict, and what both users wrote. Merging the same row again changes nothing. */
export function mergeRows(mine: CampaignRow, theirs: CampaignRow): CampaignRow {
  const note = mine.note.includes(theirs.note)
    ? mine.note
    : theirs.note.includes(mine.note)
      ? theirs.note
      : `${mine.note} | ${theirs.note}`;
  return {
    ...(isBetter(theirs, mine) ? theirs : mine),
    note,
    typedPosition: mine.typedPosition ?? theirs.typedPosition,
  };
}

const ANGLE = String.raw`([-+]?\d+(?:\.\d+)?)\s*°?\s*(?:(\d+(?:\.\d+)?)\s*['′]\s*)?`;
const POSITION = new RegExp(String.raw`^${ANGLE}([NS])?\s*[,;\s]\s*${ANGLE}([EW])?$`, 'i');

/** `54.33, -10.2` or `54°19.6' N 10°12' W`. */
export function parsePosition(text: string): Position | undefined {
  const match = POSITION.exec(text.trim().replaceAll('−', '-'));
  if (!match) return undefined;
  const angle = ([degrees = '', minutes = '0', side = '']: (string | undefined)[]) => {
    if (Number(minutes) >= 60 || (side && degrees.startsWith('-'))) return NaN;
    return (Math.abs(Number(degrees)) + Number(minutes) / 60) * (/^-|[SW]/i.test(degrees + side) ? -1 : 1);
  };
  const position = { latitude: angle(match.slice(1, 4)), longitude: angle(match.slice(4, 7)) };
  return isPosition(position) ? position : undefined;
}
