// What the package promises. Fields and options may be added, but none is removed or changed. It imports nothing, so
// that no change elsewhere can reach it.

/** Microseconds since 1970, or a frame number where a recording's `axis` is `frames`. */
export type Time = number;

export interface OpenOptions {
  /**
   * `physical`, the default, is at the instrument's input. `stored` is as in the file. `field` is at the sensor, such as
   * mV/km, where the files allow it.
   */
  units?: 'physical' | 'stored' | 'field';
  /** `utc`, the default, corrects drift, skew and GPS time. `instrument` is the time as it was written. */
  clock?: 'utc' | 'instrument';
}

/** A path that has been scanned. It holds no file or thread open, so there is nothing to close. */
export interface Card {
  readonly path: string;
  /** The files that no recording uses, by their paths from `path`. */
  readonly skipped: readonly { path: string; reason: string }[];
}

export interface Recording {
  /** From content: the same for a renamed, nested or grown copy. */
  id: string;
  name: string;
  /** Such as `miniseed`. */
  format: string;
  axis: 'time' | 'frames';
  /** What its signal channels cover. Absent without samples. */
  start?: Time;
  end?: Time;
  station?: string;
  instrument?: string;
  serial?: string;
  /** Decimal degrees. */
  latitude?: number;
  longitude?: number;
  channels: Channel[];
  findings: Finding[];
  /** A sentence on how its times were decided. */
  clock: string;
  /** Microseconds that its clock loses in a second, where two synchronisations tell. */
  driftPpm?: number;
  /** What the page's Summary shows, such as synchronisations, gains and comments. */
  summary: SummarySection[];
}

/** Labelled values, or a small table. For people: the wording may change. */
export type SummarySection =
  { title: string; facts: { label: string; value: string }[] } | { title: string; columns: string[]; rows: string[][] };

export interface Channel {
  id: string;
  role: 'signal' | 'housekeeping';
  unit: string;
  /** Nominal samples a second or a frame; 0 if irregular. */
  rate: number;
  samples: number;
}

/** Where something happened, as far as is known. */
export interface Place {
  start?: Time;
  end?: Time;
  /** From the card's `path`. */
  file?: string;
  /** In bytes. */
  offset?: number;
  line?: number;
}

export interface Finding {
  /** As `tracedrop info --json` has it, such as `gap`. Later releases may add kinds. */
  kind: string;
  severity: 'error' | 'warning' | 'info';
  /** For people. Its wording may change. */
  message: string;
  /** Channel ids; none when it concerns the whole recording. */
  channels: string[];
  /** How often it happened. `places` holds the first 1,000. */
  count: number;
  places: Place[];
}

export interface Selection {
  /** Its id or name. Needed when the card holds several. */
  recording?: string;
  /** Its id. */
  channel: string;
  /** By default, from the first sample. */
  start?: Time;
  /** A sample at `end` is left out. By default, to the last sample. */
  end?: Time;
}

/** Samples, each with its time. The arrays are the caller's own. */
export interface Samples {
  times: Float64Array;
  /** 64-bit integers stay exact unless they are scaled. */
  values: Float64Array | BigInt64Array | BigUint64Array;
}

export interface EnvelopeSelection extends Selection {
  /** How many equal parts the window is cut into, from 1 to 100,000. By default 1,000. */
  columns?: number;
}

/** The true extremes of the finite samples from `first` to `last`, both included. */
export interface Extremes {
  first: Time;
  last: Time;
  min: number;
  max: number;
  /** False where no line may lead here from the one before, as after a gap. */
  joined: boolean;
}

export interface CheckOptions {
  /** By the names that a thresholds file uses. Those left out keep their defaults. */
  thresholds?: Record<string, number>;
}

export interface Verdict {
  /** The recording's id. */
  recording: string;
  verdict: 'good' | 'check' | 'bad';
  /** Worst first. */
  reasons: Reason[];
}

export interface Reason {
  /** The check that gave it, as the field guide names it. Later releases may add checks. */
  check: string;
  /** A `note` is no fault. */
  level: 'bad' | 'check' | 'note';
  /** What was seen, and what to do. For people: their wording may change. */
  text: string;
  advice: string;
  channels: string[];
  places: Place[];
}
