import type { Position } from './vitals';

/** One comparison of an instrument's clock with UTC. */
export interface Sync {
  /** When it was made. The instrument's clock read this, and UTC was `timeUs + skewUs`. */
  timeUs: number;
  /** UTC minus the instrument's clock: positive if the clock was slow. */
  skewUs: number;
  /** Set if the user gave it, since the files have none. */
  typed?: boolean;
}

/** What the station sheet says of one recording. It goes before what the files say. */
export interface StationFacts {
  cruise?: string;
  network?: string;
  station?: string;
  position?: Position;
  /** Negative on the seafloor. */
  elevationM?: number;
  /** Stands in for a second synchronisation that the files lack. */
  skew?: Sync;
}
