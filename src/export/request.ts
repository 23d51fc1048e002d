import type { Units } from '../model/channel';
import type { FilterSpec } from '../model/filter';
import type { Clock, Span } from '../model/time';

export const EXPORT_KINDS = ['csv', 'mseed', 'wav', 'json'] as const;
export const MSEED_ENCODINGS = ['steim2', 'int32'] as const;
export const WAV_ENCODINGS = ['float32', 'pcm16', 'pcm24', 'pcm32'] as const;
export const WAV_GAPS = ['silence', 'skip'] as const;

/** What the user says in place of the codes that would be chosen. */
export interface CodeChoices {
  network?: string;
  station?: string;
  location?: string;
  /** One for each channel that is written; undefined leaves the choice open. */
  channels?: (string | undefined)[];
}

export interface MseedOptions {
  kind: 'mseed';
  codes: CodeChoices;
  /** Whether codes that were not chosen are those of the maker's converter, for a format that has one. */
  likeConverter?: boolean;
  /** Seconds; 0 for none. */
  cutS: number;
  /** The files' paths, with the fields of `6d6mseed`. */
  template: string;
  /** Whether the names need a network even where there is none. */
  needsNetwork?: boolean;
  encoding: (typeof MSEED_ENCODINGS)[number];
  resample?: boolean;
  /** Paths of the files to write besides. */
  auxFile?: string;
  logFile?: string;
  debugFile?: string;
}

export interface WavOptions {
  kind: 'wav';
  encoding: (typeof WAV_ENCODINGS)[number];
  speed: number;
  gaps: (typeof WAV_GAPS)[number];
  /** The value that becomes 1. Without it the mean becomes 0, and the furthest value from it 1. */
  fullScale?: number;
  /** The path, in which `%C` is the channel. */
  name?: string;
}

export type KindOptions = MseedOptions | WavOptions | { kind: 'csv' | 'json'; name?: string };

/** What to export, as plain data. One request gives the same bytes in the page and on the command line. */
export interface ExportRequest<Options extends KindOptions = KindOptions> {
  recording: string;
  /** The id that the command line gives it, if that is another. */
  writtenId?: string;
  channels: string[];
  /** On `clock`, without its end. */
  window?: Span;
  units: Units;
  clock: Clock;
  /** For each channel, in the same order. */
  filters?: (FilterSpec | undefined)[];
  /**
   * Whether filters run as in the page's lanes, where an offset does not ring at the start, and not from rest. What
   * they have changed then gets names that the recorded samples do not have.
   */
  asShown?: boolean;
  /** What a mean or trend is fitted over, if not `window`. On `clock`, without its end. */
  fitted?: Span;
  options: Options;
}
