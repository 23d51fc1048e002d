import type { Activity } from '../../../model/status';
import type { Channel } from '../../../model/channel';
import { sumOf } from '../../../model/collections';
import { correct } from '../../../model/correction';
import { axisOn, endOf, everyChannel, type Recording } from '../../../model/recording';
import { MINUTE_US, plainLength } from '../../../model/time';
import { hasStalled } from './stall';

const REMEMBERED_WRITES = 8;
/** A channel may end this many of its own sample intervals before the others. */
const MAX_LAG_SAMPLES = 4;
/** Loggers write a signal only once they have a record or block of about this many samples. */
const MAX_BLOCK_SAMPLES = 1000;
const MAX_BURST_PAUSE_US = 30 * MINUTE_US;

interface ChannelLiveness {
  samples: number;
  /** When it was seen to grow, in milliseconds since 1970, the newest last. */
  grewAt: number[];
  /** Set once it has stopped while its recording goes on: how far its last sample lies behind the newest. */
  behind?: string;
}

/** What following has seen of one recording. */
export interface Liveness {
  samples: number;
  /** The dates of the writes that brought samples, in milliseconds since 1970, the newest last. */
  writes: number[];
  /** Why the last look could not read its files, and how many looks in a row could not. */
  failure?: { cause: string; looks: number };
  /** Those in use, by id. The others are not read while following. */
  channels: ReadonlyMap<string, ChannelLiveness>;
}

function remember(times: readonly number[], time: number): number[] {
  return [...times, time].slice(-REMEMBERED_WRITES);
}

/** How far a healthy channel may end before the others, on the recording's own clock. */
function usualLag({ sampling, role, stats: { samples, span } }: Channel, { axis }: Recording): number {
  if (!span || samples < 2) return Infinity;
  if (sampling === 'bursts') return MAX_BURST_PAUSE_US;
  const isInBlocks = axis === 'time' && role === 'signal';
  return ((span.end - span.start) / (samples - 1)) * (isInBlocks ? MAX_BLOCK_SAMPLES : MAX_LAG_SAMPLES);
}

/** Updates what is known of a recording by one poll of its files, made at `nowMs`. */
export function livenessOf(
  recording: Recording,
  { written, failure }: Activity,
  inUse: ReadonlySet<string>,
  before: Liveness | undefined,
  nowMs: number,
): Liveness {
  const samples = sumOf(recording.channels, ({ stats }) => stats.samples);
  const hasGrown = samples !== before?.samples;
  const writes = before?.writes ?? [];
  const isNewWrite = written !== undefined && written !== writes.at(-1) && (hasGrown || writes.length === 0);
  const end = endOf(recording) ?? -Infinity;
  const axis = axisOn(recording, 'utc');

  const channelLiveness = (channel: Channel): ChannelLiveness => {
    const known = before?.channels.get(channel.id);
    const { samples: own, span } = channel.stats;
    if (known && known.samples !== own) return { samples: own, grewAt: remember(known.grewAt, nowMs) };
    // While nothing comes, one channel has not stopped any more than the others.
    if (known && !hasGrown) return known;
    const isBehind = span !== undefined && end - span.end > usualLag(channel, recording);
    const lag = isBehind ? correct(recording.correction, end) - correct(recording.correction, span.end) : 0;
    // A channel that comes into use later is behind only because it was not read.
    const grewAt = known?.grewAt ?? [!before && axis === 'time' ? nowMs - lag / 1000 : nowMs];
    return { samples: own, grewAt, behind: isBehind && hasStalled(grewAt, nowMs) ? plainLength(lag, axis) : undefined };
  };
  return {
    samples,
    writes: isNewWrite ? remember(writes, written) : writes,
    failure:
      failure === undefined
        ? undefined
        : { cause: `its files cannot be read: ${failure}`, looks: (before?.failure?.looks ?? 0) + 1 },
    channels: new Map(
      everyChannel(recording)
        .filter(({ id }) => inUse.has(id))
        .map((one) => [one.id, channelLiveness(one)]),
    ),
  };
}
