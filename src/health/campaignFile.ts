import type { CampaignRow } from '../model/campaign';
import { intersects } from '../model/time';
import { GRADES, LEVELS } from '../model/verdict';
import type { Position } from '../model/vitals';
import { causeOf } from '../model/wording';
import { isRecord, parseVersioned } from './savedFile';

export const CAMPAIGN_VERSION = 1;
const KIND = 'campaign';

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isNumber: Test = Number.isFinite;
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const oneOf =
  (choices: readonly unknown[]): Test =>
  (value) =>
    choices.includes(value);
const within =
  (most: number): Test =>
  (value) =>
    typeof value === 'number' && Math.abs(value) <= most;
const shaped =
  (tests: Record<string, Test>): Test =>
  (value) =>
    isRecord(value) && Object.entries(tests).every(([key, test]) => test(value[key]));

const isSpan = shaped({ start: isNumber, end: isNumber });
const isPosition = shaped({ latitude: within(90), longitude: within(180) });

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

export function parseRow(value: unknown): CampaignRow {
  if (!isRecord(value)) throw new Error('is no object');
  const wrong = Object.entries(FIELDS).find(([key, test]) => !test(value[key]));
  if (wrong) throw new Error(`has no valid "${wrong[0]}"`);
  return Object.fromEntries(Object.keys(FIELDS).map((key) => [key, value[key]])) as unknown as CampaignRow;
}

/** All rows, or an error that says which one is damaged. */
export function parseCampaignFile(text: string): CampaignRow[] {
  const { rows } = parseVersioned(text, KIND, CAMPAIGN_VERSION);
  if (!Array.isArray(rows)) throw new Error('it has no "rows" list');
  return rows.map((row: unknown, i) => {
    try {
      return parseRow(row);
    } catch (error) {
      throw new Error(`row ${i + 1} ${causeOf(error)}`, { cause: error });
    }
  });
}

export function campaignFile(rows: readonly CampaignRow[]): string {
  const lines = rows.map((row) => JSON.stringify(row)).join(',\n');
  return `{"tracedrop":"${KIND}","version":${CAMPAIGN_VERSION},"rows":[\n${lines}\n]}\n`;
}

/** Where a format's ids name only the station, its cards from two visits are told apart by their time. */
export function isSameRecording(a: CampaignRow, b: CampaignRow): boolean {
  if (a.recordingId !== b.recordingId) return false;
  if (a.span && b.span) return intersects(a.span, b.span);
  return a.span === b.span || (a.span ? b : a).provisional;
}

/** The final or else the later verdict, and what both users wrote. Merging the same row again changes nothing. */
export function mergeRows(mine: CampaignRow, theirs: CampaignRow): CampaignRow {
  const theirsIsBetter = mine.provisional === theirs.provisional ? theirs.judgedAt > mine.judgedAt : mine.provisional;
  const note = mine.note.includes(theirs.note)
    ? mine.note
    : theirs.note.includes(mine.note)
      ? theirs.note
      : `${mine.note} | ${theirs.note}`;
  return { ...(theirsIsBetter ? theirs : mine), note, typedPosition: mine.typedPosition ?? theirs.typedPosition };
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
