import type { Span } from '../../model/time';
import type { ChannelState, Definition, SampleFormat } from './channelTable';
import type { Fault, Tallies } from './faults';
import type { DayBase, Layout } from './layout';
import type { Skip } from './skips';
import type { PacketKind } from './walker';

export interface Params {
  layout: Layout;
  dayBase: DayBase;
  /** As they stand at the piece's start. */
  channels: ChannelState;
  /** Whether a packet is known to start there. If not, the first one is searched for. */
  inStep: boolean;
  /** The channels that are known to clip at the value that is otherwise a fill value. */
  clipping?: string[];
}

/** A channel that was defined or had packets. */
export interface ChannelUse {
  definition: Definition;
  /** As read, so perhaps guessed. */
  format?: SampleFormat;
  /** Whether some Info packet gave it no known format, although it needs one. */
  lacksFormat?: boolean;
  /** Samples of the packets that their own stamps time, and how long those last. */
  stampedSamples: number;
  stampedUs: number;
  /** Where it has fill values, and how many. */
  fills?: { samples: number; spans: Span[] };
  /** Whether it clips at that value instead. */
  clips?: true;
}

/** A packet, as the count of its streamlet sees it. */
export interface Numbered {
  sequence: number;
  position: number;
  length: number;
  /** NaN where undefined. */
  startUs: number;
  endUs: number;
}

interface Streamlet {
  first: Numbered;
  last: Numbered;
  channels: string[];
}

/** A log or InfoExtra packet, for the time axis. */
export interface Remark {
  position: number;
  time: number;
  text: string;
}

export const MAX_REMARKS = 500;

export type Counts = Record<PacketKind | 'Log', number>;

export function noCounts(): Counts {
  return { Info: 0, InfoExtra: 0, Data: 0, Log: 0, Unsupported: 0 };
}

/** What the scan of a piece found besides samples. Positions are in the packet stream. */
export interface Notes {
  /** The first packet at or after the piece's start, if one was found. */
  began?: number;
  /** Where the next piece must take over: at a packet, or else in the middle of a search. */
  exit: { position: number; inStep: boolean };
  /** The search with which it began, and the one that it left unfinished. They count only joined to their neighbours. */
  lead?: Skip;
  tail?: Skip;
  /** As they stand at its end, if they changed. */
  channels?: ChannelState;
  uses: Map<string, ChannelUse>;
  streamlets: Map<number, Streamlet>;
  tallies: Tallies;
  counts: Counts;
  /** Type codes, packings and sample format codes that were met, in words. */
  codes: Set<string>;
  remarks: Remark[];
  dayClues: number;
  span?: Span;
}

/** The packets that are missing between two of one streamlet. A count that steps back or repeats is an append. */
export function lossBetween(last: Numbered, next: Numbered, streamlet: number, channels: string[]): Fault | undefined {
  const amount = next.sequence - last.sequence - 1;
  if (amount <= 0) return undefined;
  const span = last.endUs <= next.startUs ? { start: last.endUs, end: next.startUs } : undefined;
  const detail = `streamlet ${streamlet} jumps from number ${last.sequence} to ${next.sequence}`;
  return { topic: 'lost', position: next.position, length: next.length, amount, span, channels, detail };
}
