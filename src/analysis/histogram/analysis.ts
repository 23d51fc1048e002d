import * as v from 'valibot';
import { scaleOf } from '../../model/channel';
import { binCount, unitsSchema } from '../../model/lane';
import { findChannel } from '../../model/recording';
import { defineAnalysis } from '../analysis';
import { channelRef, clock, span } from '../settings';
import { histogramOf } from './histogram';

export const histogramAnalysis = defineAnalysis({
  settings: v.object({
    channels: v.array(channelRef),
    clock,
    window: span,
    units: unitsSchema,
    bins: v.optional(binCount),
  }),
  sources: ({ channels, clock, units }, recordings) =>
    channels.map((ref) => ({
      source: recordings.source(ref, clock),
      scale: scaleOf(findChannel(recordings.recording(ref.recording), ref.channel)!, units),
    })),
  tasks: [],
  run: (sources, { window, bins }, { signal }) =>
    histogramOf(
      sources.map(({ source, scale }) => ({ rows: () => source.rows(window), scale })),
      bins,
      signal,
    ),
});
