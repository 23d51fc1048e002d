import type { Span } from '../../model/time';
import type { Header } from './header';

export type Params =
  /** `after` is the last frame number or segment stamp of the file before, where this one did not rise above it. */
  | { kind: 'samples'; after?: number }
  | { kind: 'stats' }
  /** Times and values in turn, gathered from all headers. */
  | { kind: 'readings'; tracks: { key: string; holdUs: number; points: Float64Array }[] };

export interface Fault {
  kind: 'bad-frames' | 'lost-frames' | 'bad-segment' | 'part-frame' | 'part-sample' | 'part-segment' | 'bad-header';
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
  /** Frames whose saturation bits are set. */
  saturated?: { frames: number; span: Span };
  /** The headers in `stats`. */
  minutes?: Header[];
}
