import type { Codes } from './codes';
import type { Equipment } from './extraHeaders';
import type { Leap } from './leapSeconds';
import type { Tallies } from './tally';
import type { Stretch } from './walk';

export interface Params {
  /** Timing quality is taken from the records that hold a multiple of this time; from all if it is 0. */
  timingStepUs: number;
  hindsight?: Hindsight[];
}

/** What the scan of other records has shown about a channel. */
export interface Hindsight {
  id: string;
  leaps: Leap[];
  clips: boolean;
}

/** What is wrong with a file, whichever channel it hit. */
export type FileTopic = 'skipped' | 'misdated' | 'dropped' | 'crc' | 'truncated' | 'unfinished' | 'blank';

/** What is worth saying about some of a channel's records. */
export type StreamTopic =
  | 'steim'
  | 'garbled'
  | 'json'
  | 'unsupported'
  | 'mislabelled'
  | 'saturated'
  | 'missing'
  | 'fill'
  | 'questionable'
  | 'calibration'
  | 'leap';

/** Without values, `min` is above `max`. */
export interface Range {
  min: number;
  max: number;
}

/** What the records with one set of codes say. */
export interface Traits {
  /** All that were not dropped, with or without samples. */
  records: number;
  /** Those that gave samples. The times, rates and encodings are theirs alone. */
  seriesRecords: number;
  samples: number;
  /** On the recording's own clock. */
  timeUs: Range;
  /** Of the earliest record. */
  firstRateHz: number;
  rateHz: Range;
  /** A bit for each encoding's code. */
  encodings: number;
  version: Range;
  recordBytes: Range;
  timingQuality: Range;
  correctionUs: Range;
  /** Every flag that any record has. */
  flags: number;
  /** Version 2's letters and version 3's publication versions, as in `Header.quality`. */
  qualities: number[];
  equipment?: Equipment;
}

export interface StreamNotes {
  codes: Codes;
  traits: Traits;
  tallies: Tallies<StreamTopic>;
  /** The offsets between which its text records lie. */
  text?: Range;
  leaps?: Leap[];
  /** Whether it clips at the value that is otherwise a fill value. */
  clips?: true;
}

export interface Notes {
  streams: StreamNotes[];
  tallies: Tallies<FileTopic>;
  /** The bytes before the first header. Only the piece before can tell whether they are the rest of its last record. */
  lead?: Stretch;
  firstHeader?: number;
  /** A later stretch that may go on in the next piece. */
  tail?: Stretch;
  /** Where the next piece must begin. */
  end: number;
}

export function signalTrack(id: string): string {
  return `samples ${id}`;
}

export function timingTrack(id: string): string {
  return `timing ${id}`;
}

const RANGES = ['timeUs', 'rateHz', 'version', 'recordBytes', 'timingQuality', 'correctionUs'] as const;

export function noTraits(): Traits {
  const none = () => ({ min: Infinity, max: -Infinity });
  return {
    records: 0,
    seriesRecords: 0,
    samples: 0,
    timeUs: none(),
    firstRateHz: 0,
    rateHz: none(),
    encodings: 0,
    version: none(),
    recordBytes: none(),
    timingQuality: none(),
    correctionUs: none(),
    flags: 0,
    qualities: [],
    equipment: undefined,
  };
}

export function widen(range: Range, min: number, max = min): void {
  if (min < range.min) range.min = min;
  if (max > range.max) range.max = max;
}

/** `next` comes later in the order of files and offsets, and so loses ties. */
export function appendTraits(into: Traits, next: Traits): void {
  if (next.timeUs.min < into.timeUs.min) into.firstRateHz = next.firstRateHz;
  for (const name of RANGES) widen(into[name], next[name].min, next[name].max);
  into.records += next.records;
  into.seriesRecords += next.seriesRecords;
  into.samples += next.samples;
  into.encodings |= next.encodings;
  into.flags |= next.flags;
  into.equipment ??= next.equipment;
  for (const quality of next.qualities) if (!into.qualities.includes(quality)) into.qualities.push(quality);
}
