import type { Incident, Tallies } from './incidents';

/** What a decoder needs of the headers. */
export interface Layout {
  /** The first header's time. Timestamps, and all `timeUs` of a decoder, count from it. */
  startUs: number;
  rateHz: number;
  channels: number;
  /** File offsets. `framesTo` is Infinity while the second header is not finalised. */
  framesFrom: number;
  framesTo: number;
}

/** A frame border, with the time of the next sample: all that decoding on needs. NaN before the first timestamp. */
export interface Anchor {
  kind: 'anchor';
  position: number;
  timeUs: number;
  /** What smoothing has added to the last timestamp that was believed, if anything. */
  smoothingUs?: number;
}

/** The frames were lost before `position`, and the next timestamp is still to be found. */
export interface Adrift {
  kind: 'adrift';
  position: number;
}

export interface Ending {
  kind: 'ending';
  position: number;
  /**
   * The end frame, another recording's id, an erased block, the second header's address, the end of the file, or blank
   * bytes in place of all the frames that the second header still promises.
   */
  cause: 'marker' | 'foreign' | 'erased' | 'address' | 'file' | 'blank';
}

/** Where a piece leaves the frames to the next. */
export type Handover = Anchor | Adrift | Ending;

export interface Params {
  layout: Layout;
  /** Where the piece before left off. Without it the decoder looks for a timestamp, and the plan checks the choice. */
  entry?: Anchor | Adrift;
}

export interface Notes {
  /** The entry, or what the search for one came to. */
  began: Handover;
  /** Whether that search passed over words that might be a timestamp. */
  passedOver: boolean;
  left: Handover;
  /** Sample frames, those before the first timestamp included. */
  frames: number;
  untimedFrames: number;
  tallies: Tallies;
  /** Damage that goes on into the next piece. */
  openDamage?: Incident;
}
