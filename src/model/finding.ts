import type { Span } from './time';

export type FindingKind =
  | 'gap'
  | 'overlap'
  | 'lost-samples'
  | 'missing-file'
  | 'truncated'
  | 'corrupt'
  | 'checksum'
  | 'saturation'
  | 'reboot'
  | 'clock'
  | 'position'
  | 'header'
  | 'syntax'
  | 'unsupported'
  | 'flatline'
  | 'battery'
  | 'unreadable';

/** `error`: data is lost or unusable. `warning`: someone should look. `info`: worth knowing. */
export type Severity = 'error' | 'warning' | 'info';

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

/** Where something happened, as far as is known. */
export interface Place {
  /** On the recording's own clock, before its correction. */
  span?: Span;
  /** The file's path. */
  file?: string;
  /** For a jump in time between two files, the path of the one before it. */
  fileBefore?: string;
  offset?: number;
  length?: number;
  /** From 1. */
  line?: number;
  /** What happened here, where that differs between a finding's places. */
  note?: string;
}

export interface Finding {
  kind: FindingKind;
  severity: Severity;
  /** A plain sentence. It calls files by name, not path, so that it survives a renamed folder. */
  message: string;
  /** Channel ids; none when it concerns the whole recording. */
  channels: string[];
  /** How often it happened. */
  count: number;
  /** The first `MAX_PLACES` of those times. */
  places: Place[];
  /** The share of the data that it concerns, where the channels' statistics do not tell. */
  share?: number;
  /** Set where the bytes show that the copy lacks what the card held: a cut end, or blank bytes in place of data. */
  incompleteCopy?: true;
}

export const MAX_PLACES = 1000;

export interface FindingDraft extends Pick<Finding, 'kind' | 'severity' | 'message' | 'incompleteCopy'> {
  channels?: string[];
  place?: Place;
  /** Drafts of one kind, topic and channels merge. Without a topic only equal messages do. */
  topic?: string;
  /** A size that adds up over repeats, such as bytes or samples. */
  amount?: number;
  /** The message once there are repeats. Without it the first message stays. */
  summary?: (count: number, amount: number) => string;
}

/** Collects findings and merges their repeats. */
export class FindingList {
  readonly #entries = new Map<string, { first: FindingDraft; count: number; amount: number; places: Place[] }>();

  add(draft: FindingDraft): void {
    const key = `${draft.kind}\n${draft.channels?.join() ?? ''}\n${draft.topic ?? draft.message}`;
    let entry = this.#entries.get(key);
    if (!entry) this.#entries.set(key, (entry = { first: draft, count: 0, amount: 0, places: [] }));
    entry.count += 1;
    entry.amount += draft.amount ?? 0;
    if (draft.place && entry.places.length < MAX_PLACES) entry.places.push({ note: draft.message, ...draft.place });
  }

  toArray(): Finding[] {
    return Array.from(this.#entries.values(), ({ first, count, amount, places }) => ({
      kind: first.kind,
      severity: first.severity,
      message: count > 1 && first.summary ? first.summary(count, amount) : first.message,
      channels: first.channels ?? [],
      count,
      places,
      ...(first.incompleteCopy && { incompleteCopy: true }),
    }));
  }
}

export function hasFailedRead(findings: readonly Finding[]): boolean {
  return findings.some(({ kind }) => kind === 'unreadable');
}

export function worstFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}
