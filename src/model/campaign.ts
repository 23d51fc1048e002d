import type { Span } from './time';
import type { Reason, Verdict } from './verdict';
import type { Position } from './vitals';

export type KeptReason = Pick<Reason, 'level' | 'text' | 'advice' | 'when'>;

/** What stays of a recording once its card is out. Times are UTC. */
export interface CampaignRow extends Omit<Verdict, 'reasons'> {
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
  /** The user's. */
  note: string;
  typedPosition?: Position;
}

export type Measure = 'length' | 'completeness' | 'driftPpm' | 'batteryVolts';

/** For each measure in which a row stands out among like instruments, what is usual, in words. */
export type Outliers = Partial<Record<Measure, string>>;

export function measureOf(row: CampaignRow, measure: Measure): number | undefined {
  return measure === 'length' ? row.span && row.span.end - row.span.start : row[measure];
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
