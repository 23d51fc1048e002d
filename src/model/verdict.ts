import type { Place } from './finding';
import type { Corrections } from './sounding';
import type { Span } from './time';
import { plainShare } from './wording';

/** `bad`: the data cannot serve. `check`: someone should look. `note`: worth knowing, and no fault. */
export type Level = 'bad' | 'check' | 'note';

export const LEVELS: readonly Level[] = ['bad', 'check', 'note'];

/** `pending`: nothing wrong was seen, but not all has been read. */
export type Grade = 'bad' | 'check' | 'pending' | 'good';

export const GRADES: readonly Grade[] = ['bad', 'check', 'pending', 'good'];

/** The picture that shows a reason. Coherence takes its first channel as the reference. */
export interface Proof {
  view: 'traces' | 'spectra' | 'spectrogram' | 'coherence' | 'sounding';
  channels: string[];
  /** On the recording's own clock. Without it, the deployed window. */
  span?: Span;
}

export interface Reason {
  /** The check that gave it, as the field guide names it. */
  check: string;
  level: Level;
  /** What was seen, with its size. */
  text: string;
  /** What that usually means, and what to do. */
  advice: string;
  channels: string[];
  places: Place[];
  /** How often it happened, where that is more often than `places` lists. */
  count?: number;
  /** The share of the data that it concerns, where known. It orders the reasons of one level. */
  share?: number;
  /** The fault is the copy's, and says nothing about the instrument. */
  incompleteCopy?: true;
  /** Without it, the traces or the bytes of its places show it. */
  proof?: Proof;
  /** What mends a sounding for the wiring that it diagnoses. */
  corrections?: Corrections;
  /** From its first place to its last, in words. */
  when?: string;
}

export interface Verdict {
  grade: Grade;
  provisional: boolean;
  /** The share of the recording that was read. */
  examined: number;
  /** Worst first. */
  reasons: Reason[];
  /** What was looked at, in a few words each. */
  checked: string[];
  /** What was not, each with the cause in brackets. */
  unchecked: string[];
}

export const GRADE_NAMES: Record<Grade | Level, string> = {
  bad: 'Bad',
  check: 'Check',
  note: 'Note',
  pending: 'Nothing wrong so far',
  good: 'Good',
};

export function provisionalText({ examined }: Pick<Verdict, 'examined'>): string {
  return `provisional, ${examined > 0 ? `${plainShare(examined)} examined` : 'from headers alone'}`;
}

/** `Checked: damage, gaps.` and `Not checked: tilt (not recorded).`, as far as there is anything to say. */
export function checkedLines({
  checked = [],
  unchecked = [],
}: Partial<Pick<Verdict, 'checked' | 'unchecked'>>): string[] {
  const lines = { Checked: checked, 'Not checked': unchecked };
  return Object.entries(lines).flatMap(([title, all]) => (all.length > 0 ? `${title}: ${all.join('; ')}.` : []));
}

/** `Good`, or `Check (provisional, 2 % examined)`. */
export function verdictText(verdict: Pick<Verdict, 'grade' | 'provisional' | 'examined'>): string {
  return GRADE_NAMES[verdict.grade] + (verdict.provisional ? ` (${provisionalText(verdict)})` : '');
}
