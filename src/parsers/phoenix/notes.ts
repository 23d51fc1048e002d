import type { Span } from '../../model/time';
import type { Header, Identity, Status } from './header';

/** What other files of a series tell about one. */
export interface Hints {
  /** The last frame number or segment stamp of the file before, where this one did not rise above it. */
  after?: number;
  /** The file is named as a first one by mistake, and not by a cut. */
  numberIsRight?: boolean;
  /** The channel has a signal elsewhere, so that a file or burst of nothing but zeros is erased. */
  isLive?: boolean;
}

export type Params =
  | ({ kind: 'samples' } & Hints)
  | { kind: 'stats'; recording: Pick<Identity, 'serial' | 'recordingId'> }
  /** Times and values in turn, gathered from all headers. */
  | { kind: 'readings'; tracks: { key: string; holdUs: number; points: Float64Array }[] };

export interface Fault {
  kind:
    | 'bad-frames'
    | 'lost-frames'
    | 'bad-segment'
    | 'erased'
    | 'part-frame'
    | 'part-sample'
    | 'part-segment'
    | 'bad-header';
  offset: number;
  length: number;
  span?: Span;
  frames?: number;
}

/** What reading one file showed. */
export interface Notes {
  size: number;
  /** Absent if the file has no valid one. */
  header?: Header;
  samples: number;
  span?: Span;
  /** Frame numbers, or segment stamps. */
  first?: number;
  last?: number;
  faults: Fault[];
  /** Where the blank bytes begin that stand in place of the file's end. */
  blankFrom?: number;
  /** How many of the samples are in a file or burst of nothing but zeros. */
  zeros?: number;
  /** Frames whose saturation bits are set. */
  saturated?: { frames: number; span: Span };
  /** What `stats` holds. */
  minutes?: Status[];
  isUnknownLayout?: boolean;
}
