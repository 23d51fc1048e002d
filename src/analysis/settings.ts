import * as v from 'valibot';
import type { ChannelRef } from '../model/channel';
import { DETRENDS } from '../model/filter';
import { numberWhere } from '../model/schema';
import type { Clock } from '../model/time';
import type { Recordings } from './analysis';

/** The page finds an analysis's data by the objects in its settings that have a `recording`, and watches those grow. */
export const channelRef = v.object({ recording: v.string(), channel: v.string() });
export const clock = v.picklist(['utc', 'instrument']);
export const span = v.object({ start: v.number(), end: v.number() });

const MAX_COLUMNS = 100_000;
export const columns = numberWhere(
  (count) => Number.isInteger(count) && count >= 1 && count <= MAX_COLUMNS,
  `a whole number from 1 to ${MAX_COLUMNS}`,
);

/** Only the shape: whether a channel can take a filter depends on its rate. */
export const filter = v.object({
  highpass: v.optional(v.number()),
  lowpass: v.optional(v.number()),
  notch: v.optional(v.number()),
  order: v.optional(v.number()),
  zeroPhase: v.optional(v.boolean()),
  detrend: v.optional(v.picklist(DETRENDS)),
});

/** The settings that every analysis of one channel starts with, and its source. */
export const oneChannel = { channel: channelRef, clock };

export function sourceOf(settings: { channel: ChannelRef; clock: Clock }, recordings: Recordings) {
  return recordings.source(settings.channel, settings.clock);
}
