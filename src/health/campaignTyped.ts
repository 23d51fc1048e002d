import type { Remarks, TypedField, TypedValues } from '../model/campaign';
import { positionText } from '../model/campaignText';
import { windowText } from '../model/deployment';
import { correctionsText } from '../model/sounding';
import { syncText } from '../model/station';
import { contentHash } from '../parsers/contentId';
import { choiceText } from './campaignSensors';

/**
 * Merges what users typed. Each value that was ever in a file has a count in its row's `history`, which is odd while the
 * row holds the value and even once it has been edited away. The higher count decides, so an edit replaces what it
 * was made from, values that were typed apart are both kept, and no clock is needed.
 */

type Value<Field extends TypedField> = TypedValues[Field];
type History = Record<string, number>;

interface FieldRule<One> {
  label: string;
  /** Values with one text are the same. */
  text(value: One): string;
  /** For a field that can hold several values itself. Any other keeps the first, and the rest as `rivals`. */
  parts?: { split(value: One): One[]; join(parts: One[]): One };
}

const NOTE_SEPARATOR = ' | ';

/** A new field needs only a line here and one in `TYPED` of `model/campaign.ts` to be stored, saved and merged. */
export const TYPED_FIELDS: { [Field in TypedField]: FieldRule<Value<Field>> } = {
  note: {
    label: 'Note',
    text: (note) => note.trim(),
    parts: {
      split: (note) => note.split(NOTE_SEPARATOR).filter((part) => part.trim()),
      join: (parts) => parts.join(NOTE_SEPARATOR),
    },
  },
  typedPosition: { label: 'Position', text: positionText },
  typedDeployed: { label: 'Deployed window', text: windowText },
  sensors: {
    label: 'Sensors',
    text: (choices) => choices.map(choiceText).join(NOTE_SEPARATOR),
    // Choices for different channels do not compete. Of two for one channel, the first holds.
    parts: { split: (choices) => choices.map((one) => [one]), join: (parts) => parts.flat() },
  },
  remote: { label: 'Remote reference', text: (remote) => remote?.station ?? 'none' },
  corrections: { label: 'Correction of the wiring', text: (corrections) => correctionsText(corrections) || 'none' },
  neededPeriod: { label: 'Longest period needed', text: (period) => `${period} s` },
  cruise: { label: 'Cruise', text: String },
  typedNetwork: { label: 'Network', text: String },
  typedStation: { label: 'Station', text: String },
  typedElevation: { label: 'Elevation', text: (metres) => `${metres} m` },
  seismometer: { label: 'Seismometer', text: String },
  hydrophone: { label: 'Hydrophone', text: String },
  skew: { label: 'Skew', text: syncText },
};

const FIELDS = Object.keys(TYPED_FIELDS) as TypedField[];

/** What a merge found in one field, or in the verdict, and what it made of that. */
export interface Difference {
  what: string;
  mine: string;
  theirs: string;
  outcome: string;
}

/** The user's part of a row. Every field is there, so that it can be spread over another row. */
export function remarksOf(row: Remarks): Remarks {
  const fields = [...FIELDS, 'rivals', 'drafts', 'listed', 'history'] as const;
  return { note: '', ...Object.fromEntries(fields.map((field) => [field, row[field]])) };
}

export function hasRemarks(row: Remarks): boolean {
  return FIELDS.some((field) => valuesOf(row, field).size > 0 || row.drafts?.[field]);
}

/** By hash, the field's own value first. */
function valuesOf<Field extends TypedField>(row: Remarks, field: Field): Map<string, Value<Field>> {
  const rule: FieldRule<Value<Field>> = TYPED_FIELDS[field];
  const own = row[field] as Value<Field> | undefined;
  const values = own === undefined ? [] : (rule.parts?.split(own) ?? [own]);
  const rivals = (row.rivals?.[field] ?? []) as Value<Field>[];
  return new Map([...values, ...rivals].map((one) => [contentHash(field, rule.text(one)), one]));
}

function withValues<Field extends TypedField>(row: Remarks, field: Field, values: Value<Field>[]): Remarks {
  const { parts }: FieldRule<Value<Field>> = TYPED_FIELDS[field];
  if (parts) return { ...row, [field]: parts.join(values) };
  const [first, ...others] = values;
  return { ...row, [field]: first, rivals: { ...row.rivals, [field]: others.length > 0 ? others : undefined } };
}

function textOf<Field extends TypedField>(row: Remarks, field: Field): string {
  const rule: FieldRule<Value<Field>> = TYPED_FIELDS[field];
  return Array.from(valuesOf(row, field).values(), (value) => rule.text(value)).join(NOTE_SEPARATOR);
}

/** The history, updated to the row's present values. Call it when a row is saved to a file or loaded from one. */
export function historyOf(row: Remarks, history: History = row.history ?? {}): History {
  const held = FIELDS.flatMap((field) => [...valuesOf(row, field).keys()]);
  const counts = new Map(Object.entries(history).map(([hash, count]) => [hash, count + (count % 2)]));
  for (const hash of held) counts.set(hash, (history[hash] ?? 0) | 1);
  return Object.fromEntries(counts);
}

/** Applies an edit. A row without a history gets one first, since its old values may already be in a file. */
export function edited(row: Remarks, changes: Partial<Remarks>): Remarks {
  return { ...remarksOf(row), history: row.history ?? historyOf(row), ...changes };
}

function highest(a: History, b: History): History {
  return { ...a, ...Object.fromEntries(Object.entries(b).filter(([hash, count]) => !(a[hash]! > count))) };
}

function combined(mine: Remarks, theirs: Remarks, history: History, isKept: (hash: string) => boolean): Remarks {
  let result = remarksOf(mine);
  for (const field of FIELDS) {
    const own = valuesOf(mine, field);
    const kept = [...new Map([...own, ...valuesOf(theirs, field), ...own])].filter(([hash]) => isKept(hash));
    const isSame = kept.length === own.size && kept.every(([hash]) => own.has(hash));
    // A deletion by someone else never leaves a field empty.
    if (!isSame && kept.length > 0) result = withValues(result, field, [...new Map(kept).values()]);
  }
  const listed = mine.listed && theirs.listed ? { ...theirs.listed, ...mine.listed } : (mine.listed ?? theirs.listed);
  return { ...result, listed, history: historyOf(result, history) };
}

/** For two versions of one row. Merging the same again changes nothing. */
export function mergeRemarks(mine: Remarks, theirs: Remarks): Remarks {
  const theirCounts = historyOf(theirs);
  const own = historyOf(mine);
  const history = highest(own, theirCounts);
  // The other side cannot have deleted a value that never left this browser, even if they once typed the same.
  for (const hash of Object.keys(own)) if (mine.history && !(hash in mine.history)) history[hash]! |= 1;
  return combined(mine, theirs, history, (hash) => history[hash]! % 2 === 1);
}

/** For two rows that turn out to be one visit. All that either holds is kept. */
export function joinRemarks(mine: Remarks, theirs: Remarks): Remarks {
  const joined = combined(mine, theirs, highest(historyOf(mine), historyOf(theirs)), () => true);
  return { ...joined, drafts: mine.drafts ?? theirs.drafts };
}

/** For two tabs: each field from the one that changed it since `base`, and from both where both did. */
export function reconcileRemarks(base: Remarks | undefined, mine: Remarks, theirs: Remarks): Remarks {
  const known = base ? historyOf(base) : {};
  const since = (row: Remarks) => ({ ...row, history: highest(known, row.history ?? {}) });
  let result = mergeRemarks(since(mine), since(theirs));
  for (const field of FIELDS) {
    const isUnchanged = (row: Remarks) => base && textOf(row, field) === textOf(base, field);
    const latest = isUnchanged(theirs) ? mine : isUnchanged(mine) && theirs;
    if (latest)
      result = { ...result, [field]: latest[field], rivals: { ...result.rivals, [field]: latest.rivals?.[field] } };
  }
  return {
    ...result,
    drafts: JSON.stringify(mine.drafts) === JSON.stringify(base?.drafts) ? theirs.drafts : mine.drafts,
  };
}

/** The fields in which the file said something else than the row did. */
export function typedDifferences(mine: Remarks, theirs: Remarks, merged: Remarks): Difference[] {
  const theirCounts = historyOf(theirs);
  return FIELDS.flatMap((field) => {
    const [own, other] = [valuesOf(mine, field), valuesOf(theirs, field)];
    const now = valuesOf(merged, field);
    const brings = [...other.keys()].some((hash) => !own.has(hash));
    const removes = [...own.keys()].some((hash) => !other.has(hash) && hash in theirCounts);
    if (!brings && !removes) return [];
    const gained = [...now.keys()].some((hash) => !own.has(hash));
    const lost = [...own.keys()].some((hash) => !now.has(hash));
    let outcome = brings ? 'Yours stays: the file has an earlier one' : 'Yours stays';
    if (lost) outcome = "The file's is an edit of yours, and replaces it";
    else if (gained) outcome = own.size === 0 ? "The file's is taken" : 'Both are kept';
    return { what: TYPED_FIELDS[field].label, mine: textOf(mine, field), theirs: textOf(theirs, field), outcome };
  });
}
