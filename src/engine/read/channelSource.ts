import type { Trace } from '../../model/trace';
import type { ChannelDraft } from '../../parsers/format';
import type { Executor } from '../pool/jobs';
import type { Run } from '../runs/runTable';
import type { TimeBase } from '../runs/sampleBlock';
import type { SampleStore } from './sampleStore';
import type { Timeline } from '../runs/timeline';
import type { Tuning } from '../pool/tuning';

/** One channel as far as it is scanned now, and all that it takes to read its samples. */
export interface ChannelSource {
  channel: ChannelDraft;
  timeline: Timeline;
  base: TimeBase;
  /** Whether the scan has read all of it. */
  whole: boolean;
  /** Whether spots all over it have been read. */
  previewed: boolean;
  /** Leaves the other runs out of its stretches. */
  takes?: (run: Run) => boolean;
  store: SampleStore;
  executor: Executor;
  tuning: Tuning;
}

/** The best that a trace of it can be now. */
export function qualityOf({ whole, previewed }: ChannelSource): Trace['quality'] {
  if (whole) return 'exact';
  return previewed ? 'preview' : 'partial';
}
