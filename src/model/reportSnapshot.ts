import type { Finding } from './finding';
import type { FactSection } from './recording';
import type { Level } from './verdict';

/** The characters that stand for heights, lowest first. */
export const HEIGHTS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** A column without data, which no line may bridge. */
export const BLANK = ' ';
/** A column between two samples. */
export const BETWEEN = '.';
/** Places along a sparkline count in these parts of its width. */
export const PARTS = 1000;

/** One channel over the whole recording. */
export interface Sparkline {
  name: string;
  unit: string;
  /** The values of the highest and the lowest of `HEIGHTS`, in words. */
  high: string;
  low: string;
  /** A character for each column: its greatest value, and its least. */
  top: string;
  bottom: string;
  faults: { level: Level; start: number; end: number }[];
}

/** What a report shows of a recording besides its row. It needs no card, and a small one is kept with the row. */
export interface ReportSnapshot {
  /** At even distances along the sparklines, in words. */
  times: string[];
  signals: Sparkline[];
  housekeeping: Sparkline[];
  /** Housekeeping with too little to draw, in words. */
  readings: string[];
  findings: Pick<Finding, 'severity' | 'kind' | 'message'>[];
  setup: FactSection[];
  notes: string[];
  /** What there was no room for: `3 channels`. */
  omitted: string[];
}
