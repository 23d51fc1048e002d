import type { ChannelRef } from './channel';
import type { Clock, Span } from './time';

export interface TraceRequest extends ChannelRef {
  window: Span;
  columns: number;
  clock: Clock;
  /** Whether files may be read to sharpen the picture. */
  refine: boolean;
}

/**
 * What a lane draws: cells in stored values, each the true extremes of the finite samples from its `first` time to
 * its `last`. Zoomed out a cell is about a column; zoomed in it is one sample.
 */
export interface Trace {
  detail: 'envelope' | 'samples';
  /**
   * `partial`: parts of the channel are unread, so a break need not be a gap.
   * `preview`: likewise, but spots all over it have been read.
   * `coarse`: all is read, but cells are wider than asked or reach past the window.
   */
  quality: 'partial' | 'preview' | 'coarse' | 'exact';
  first: Float64Array;
  last: Float64Array;
  min: Float64Array;
  max: Float64Array;
  /** 1 where no line may lead from the cell before. */
  breaks: Uint8Array;
  /** A filter has yet to reach the samples from this time on. */
  pendingFrom?: number;
  /** Why the samples could not be read again, if they could not. */
  problem?: string;
}
