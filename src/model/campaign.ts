import type { Span } from './time';
import type { Reason, Verdict } from './verdict';
import type { Contents, Visit } from './visit';
import type { Position } from './vitals';

export type KeptReason = Pick<Reason, 'level' | 'text' | 'advice' | 'when'>;

/** What the user may type about a visit. Each field has a line in `TYPED_FIELDS`. */
export interface Typed {
  note: string;
  typedPosition?: Position;
}

export type TypedField = keyof Typed;

/** The user's part of a row. */
export interface Remarks extends Typed {
  /** Values that a merge brought for a field that had another, kept until the user chooses. */
  rivals?: { [Field in TypedField]?: NonNullable<Typed[Field]>[] };
  /** Text that was typed into a field and is no value of it yet. */
  drafts?: { [Field in TypedField]?: string };
  /** Tells a merge which values were edited away: see `health/campaignTyped.ts`. */
  history?: Record<string, number>;
}

/** What stays of a visit once its card is out. Times are UTC. */
export interface CampaignRow extends Omit<Verdict, 'reasons'>, Remarks {
  /** Without a copy number. */
  recordingId: string;
  name: string;
  formatTitle: string;
  station?: string;
  instrument?: string;
  serial?: string;
  /** Absent without samples, and for frames that no channel times. */
  span?: Span;
  coverage: Span[];
  completeness?: number;
  driftPpm?: number;
  batteryVolts?: number;
  position?: Position;
  track: Position[];
  reasons: KeptReason[];
  /** The thresholds that were not at their defaults, in words. */
  judgedWith: string[];
  /** Milliseconds since 1970. */
  judgedAt: number;
  /** What was judged. Rows of release 0.1.0 do not say. */
  contents?: Contents;
}

export type Measure = 'length' | 'completeness' | 'driftPpm' | 'batteryVolts';

/** For each measure in which a row stands out among like instruments, what is usual, in words. */
export type Outliers = Partial<Record<Measure, string>>;

export function measureOf(row: CampaignRow, measure: Measure): number | undefined {
  return measure === 'length' ? row.span && row.span.end - row.span.start : row[measure];
}

export function visitOf({ recordingId, span }: CampaignRow): Visit {
  return { id: recordingId, span };
}

export function positionOf({ position, typedPosition }: CampaignRow): Position | undefined {
  return position ?? typedPosition;
}

export function stationOf({ station, name }: CampaignRow): string {
  return station ?? name;
}

/** Notes are no faults, so a Good recording has none. */
export function worstReason({ reasons }: CampaignRow): string {
  return reasons.find(({ level }) => level !== 'note')?.text ?? '';
}
