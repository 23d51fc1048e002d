import type { SeismicEvent } from './event';
import type { Band, PlacedStation } from './section';

/** 1 is up, or rising pressure. */
export type Polarity = 1 | -1;

/** A station's first arrival. */
export interface ArrivalPick {
  /** UTC. */
  time: number;
  /** Seconds, as a standard deviation. */
  uncertainty: number;
  quality: 'good' | 'fair' | 'poor';
  by: 'onset' | 'correlation' | 'hand';
  /** The channel that it was read on, and its peak over the noise before it. A pick by hand has neither. */
  channel?: string;
  snr?: number;
  /** The vertical's first motion, where it is clear. */
  polarity?: Polarity;
}

export interface MeasuredStation extends PlacedStation {
  pick?: ArrivalPick;
  /** Why there is no pick: `no clear first arrival`, `no data at this time`. */
  problem?: string;
  /** The channels that were read. */
  vertical?: string;
  pressure?: string;
  /** The hydrophone's first motion, where it is clear. */
  pressurePolarity?: Polarity;
  /** 1 if the vertical and the hydrophone move together in the P wave, as they should, and −1 if against each other. */
  agreement?: Polarity;
}

/** What the `arrivals` analysis measures of one event. */
export interface MeasuredEvent {
  event: SeismicEvent;
  band: Band;
  model: string;
  /** By distance, and then by name. */
  stations: MeasuredStation[];
}

/** A user's correction. What it leaves out stays as it was measured, and null takes a value away. */
export interface HandPick {
  event: string;
  recording: string;
  /** UTC. */
  time?: number | null;
  polarity?: Polarity | null;
}

/** Seconds after the time that the other stations lead one to expect, and the standard deviation of that. */
export interface Residual {
  seconds: number;
  uncertainty: number;
}

export interface ComparedStation extends MeasuredStation {
  residual?: Residual;
}

export interface ComparedEvent extends MeasuredEvent {
  stations: ComparedStation[];
}

export interface StationFinding {
  recording: string;
  name: string;
  /** `off` is late or early, on too few events to blame the clock. */
  kind: 'late' | 'early' | 'drift' | 'reversed' | 'off';
  /** How late it is, negative if early. For a drift, at the last event. */
  seconds?: number;
  /** Those that are reversed. Absent where it is one of two, and nothing tells which. */
  channels?: string[];
  /** The ids of the events that show it. */
  events: string[];
  /** Whole sentences, which name the station. */
  text: string;
}

export interface Comparison {
  /** In the order given. */
  events: ComparedEvent[];
  /** What is pointed out. */
  findings: StationFinding[];
  /** Stations that are off, but on too few events to blame them. */
  unconfirmed: StationFinding[];
  /** Sentences on what could not be checked, and on what holds for all stations. */
  notes: string[];
}
