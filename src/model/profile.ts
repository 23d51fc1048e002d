import type { ChannelStats } from './channel';
import type { Deployment } from './deployment';
import type { SensorChecks } from './sensorChecks';
import type { Telemetry } from './telemetry';
import { MINUTE_US, type Span } from './time';
import type { Wiring } from './wiring';

/** Clipping with shorter pauses than this is one moment: an earthquake, or a line of shots. */
export const MOMENT_US = 5 * MINUTE_US;

/** Fewer equal samples than this in a row happen by chance in a quiet channel. */
export const MIN_FLAT_SAMPLES = 100;

/** Samples that hold one value, or stay on a rail. */
export interface FlatStretch extends Span {
  samples: number;
  /** NaN where none is finite. */
  value: number;
}

/** A channel's span in equal slots. Each array holds NaN where a slot has no finite value. */
export interface Slots {
  min: Float64Array;
  max: Float64Array;
  /** The usual distance from trough to peak, where the signal moves at all. */
  swing: Float64Array;
}

/** The level at which a signal's extremes pile up. */
export interface Ceiling {
  level: number;
  /** Of the word whose full scale lies there, if one does. */
  bits?: number;
  /** Of the bins that reach it. */
  shareOfTime: number;
  spans: Span[];
  moments: Span[];
}

/** A channel over time, in a few kilobytes: stored values, on the recording's own clock, exact to a summary bin. */
export interface Profile {
  span: Span;
  slots: Slots;
  /** Some of the scan's bins are wider than a slot, so that neighbouring slots repeat each other. */
  coarse?: boolean;
  /** The time that its samples fill. */
  filled: number;
  /** The time in its gaps. Pauses between bursts and steps of the clock are none. */
  missing: number;
  longestPause: number;
  /** Where it has samples, without the breaks too short to draw. */
  covered: Span[];
  /** The longest, in order of time. */
  flat: FlatStretch[];
  /** Where it touches its rails. Neighbours are joined. */
  clipped: Span[];
  /** The same, joined within `MOMENT_US` however long the channel is. */
  clipMoments: Span[];
  /** Set if the format names no rails, and yet the values end exactly at the limit of a word of this many bits. */
  fullScale?: { bits: number; shareOfTime: number };
  /** Set if a sensor clips short of any exact limit. */
  ceiling?: Ceiling;
}

/** What is known of a channel within the deployed window. */
export interface Inside {
  stats: ChannelStats;
  /** Absent until all has been read. */
  profile?: Profile;
}

/** The results of the analyses that the rules need, over the deployed window. */
export interface Analysed {
  sensorChecks?: SensorChecks;
  /** Of a recording with electric or magnetic channels. */
  wiring?: Wiring;
  /** Why they could not be run. */
  problem?: string;
}

/** What is known of a recording beyond its description. */
export interface Examination {
  /** Of the recording's bytes, from 0 to 1. */
  share: number;
  /** By channel id. Absent until all has been read. */
  profiles?: ReadonlyMap<string, Profile>;
  /** Absent without samples, and for frames that no channel times. */
  deployed?: Deployment;
  /** By channel id, where the deployed window is less than the whole. */
  inside?: ReadonlyMap<string, Inside>;
  analysed?: Analysed;
  /** Of a recording that has such fields, once all has been read. */
  telemetry?: Telemetry;
  /** The analyses are still to be run for this window. */
  pending?: boolean;
  /** The recording has grown since they were run. Their results stand until they are run again. */
  outdated?: boolean;
  /** They need samples from a web host, which the user has not agreed to fetch. */
  awaitsConsent?: boolean;
}

export function slotSpan({ span, slots }: Profile, from: number, to = from): Span {
  const width = (span.end - span.start) / slots.min.length;
  return { start: span.start + from * width, end: span.start + (to + 1) * width };
}

export function slotAt({ span, slots }: Pick<Profile, 'span' | 'slots'>, time: number): number {
  const count = slots.min.length;
  return Math.max(0, Math.min(count - 1, Math.floor(((time - span.start) / (span.end - span.start)) * count) || 0));
}

/** The middle one of the finite values; NaN without any. */
export function median(values: Iterable<number>): number {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}
