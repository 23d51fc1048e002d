import type { Calibration } from './calibration';
import type { Equation } from './equation/equation';
import type { Orientation } from './inventory';
import type { Rails } from './samples';
import type { Span } from './time';
import { typeset } from './typeset';

/** A stored value is `value × times / per` in `unit`. Dividing keeps 1234 hundredths at exactly 12.34. */
export interface Scale {
  unit: string;
  /** The file's own spelling of the unit, where that differs: `^oC` for `°C`. */
  written?: string;
  times: number;
  per: number;
  /** Set where it is a response's sensitivity, which is right only in the sensor's pass band. */
  bySensitivity?: true;
}

/** `stored`: as in the file. `physical`: at the instrument's input. `field`: at the sensor, such as mV/km. */
export type Units = 'stored' | 'physical' | 'field';

export function scale(unit: string, times = 1, per = 1): Scale {
  return { unit, times, per };
}

/** For a unit that a file or a user spells, perhaps with marks such as `^oC`. */
export function writtenScale(written: string): Scale {
  const unit = typeset(written);
  return unit === written ? scale(unit) : { ...scale(unit), written };
}

/** For what programs read, which keeps the file's spelling. */
export function asWritten(by: Scale): Scale {
  return { ...by, unit: by.written ?? by.unit };
}

export function applyScale({ times, per }: Scale, stored: number): number {
  return (stored * times) / per;
}

/** A line of text about a recording or a channel. */
export interface Fact {
  label: string;
  value: string;
}

/** What one value of a state channel means. */
export interface State {
  value: number;
  label: string;
  tone?: 'good' | 'bad';
}

/** A channel among all that are open: its recording's id, and its own. */
export interface ChannelRef {
  recording: string;
  channel: string;
}

export function refKey({ recording, channel }: ChannelRef): string {
  return `${recording}\n${channel}`;
}

export function sameRef(a: ChannelRef, b: ChannelRef): boolean {
  return a.recording === b.recording && a.channel === b.channel;
}

/** What a format says about a channel. */
export interface ChannelInfo {
  id: string;
  /** Short, for a lane: `E1`. */
  label: string;
  /** What it measures, in a few words: `electric field Ex`. */
  quantity?: string;
  role: 'signal' | 'housekeeping';
  /** Nominal samples a second or a frame; 0 if irregular. */
  rate: number;
  /** Missing time is a gap only in `continuous` channels. */
  sampling: 'continuous' | 'bursts' | 'irregular';
  scales: { stored: Scale; physical?: Scale; field?: Scale };
  rails?: Rails;
  /** Channels of a recording that share this are one signal at several rates, which a spectrum can join. */
  sensor?: string;
  /** The sensor that this one should be coherent with, and what users call the pair: `Ex–Hy`. */
  follows?: { sensor: string; name: string };
  /** Set where there is a response or a reason for none, and wherever the format has calibration files. */
  calibration?: Calibration;
  /** From a response file. */
  orientation?: Orientation;
  /** Plotted after a drop. If no channel says so, the engine takes the signal channels of one rate. */
  main?: boolean;
  /** Left out of lists until asked for. */
  hidden?: boolean;
  /** Values are states, drawn as a labelled band. Unlisted values show as numbers. */
  states?: State[];
  /** Its format computes it from other channels. */
  derived?: boolean;
  /** The values only pick a label, so the command line does not offer the channel. */
  labelsOnly?: boolean;
  /** A jump in time below this is worded as a step of the clock, not as lost data. */
  clockStepBelow?: number;
  /** The stored type or kind of field, for lists: `Int24`, `LINCOM`. */
  type?: string;
  /** The included file that defines it, as a path from the recording's folder. */
  definedIn?: string;
  details?: Fact[];
  /** Set for an equation. */
  computed?: {
    /** Changes with what it computes. */
    version: string;
    /** The recorded channels behind it. The first gives it its times. */
    inputs: ChannelRef[];
    /** Its own, and then all that it uses. */
    equations: Equation[];
  };
}

/** What has been read of a channel so far, in stored values and on the recording's own clock. */
export interface ChannelStats {
  samples: number;
  /** Of the finite values other than `fill`; absent when there is none. 64-bit integers stay exact. */
  min?: number | bigint;
  max?: number | bigint;
  /** The value that marks missing data, if any sample has it. It lies below all others. */
  fill?: number;
  /** The last value in row order. */
  latest?: number | bigint;
  span?: Span;
  /** Samples on the rails, and from the first to the last of them. */
  clipped: number;
  clippedSpan?: Span;
}

export interface Channel extends ChannelInfo {
  stats: ChannelStats;
}

/** The scale asked for, or the nearest that the files allow. */
export function scaleOf({ scales }: Pick<ChannelInfo, 'scales'>, units: Units): Scale {
  if (units === 'stored') return scales.stored;
  return (units === 'field' ? scales.field : undefined) ?? scales.physical ?? scales.stored;
}

/** A stored value in a scale's unit. 64-bit integers stay exact where the scale is 1. */
export function scaledValue(by: Scale, stored: number | bigint): number | bigint {
  return by.times === by.per ? stored : applyScale(by, Number(stored));
}

/** A unit for a label or a heading. It says so where the values are right only in the sensor's pass band. */
export function unitText({ unit, bySensitivity }: Scale): string {
  return bySensitivity ? `${unit} by sensitivity` : unit;
}
