import type { ChannelDraft } from '../parsers/format';
import type { Executor } from './jobs';
import type { Run } from './runTable';
import type { TimeBase } from './sampleBlock';
import type { SampleStore } from './sampleStore';
import type { Timeline } from './timeline';
import type { Tuning } from './tuning';

/** One channel as far as it is scanned now, and all that it takes to read its samples. */
export interface ChannelSource {
  channel: ChannelDraft;
  timeline: Timeline;
  base: TimeBase;
  /** Whether the scan has read all of it. */
  whole: boolean;
  /** Leaves the other runs out of its stretches. */
  takes?: (run: Run) => boolean;
  store: SampleStore;
  executor: Executor;
  tuning: Tuning;
}
