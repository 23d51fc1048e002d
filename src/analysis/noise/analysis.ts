import * as v from 'valibot';
import type { Noise } from '../../model/noise';
import { ALL_TIME, common } from '../../model/time';
import { defineAnalysis, type Watch } from '../analysis';
import { oneChannel, sourceOf, span } from '../settings';
import { ppsd } from './ppsd';
import { windowTask } from './windowTask';

export const noiseAnalysis = defineAnalysis({
  settings: v.object({
    ...oneChannel,
    window: v.optional(span, ALL_TIME),
    /** Whether to take out the channel's response, where it has one. Otherwise the result is in stored values. */
    calibrate: v.optional(v.boolean(), true),
    /** For a picture: shortens the windows also where a few of the usual length fit. */
    shorten: v.optional(v.boolean(), false),
    maxSamples: v.optional(v.number()),
    /** Lets it fetch a few windows of hosted data that the user has not agreed to download whole. */
    mayFetch: v.optional(v.boolean(), false),
  }),
  sources: (settings, recordings) => ({
    source: sourceOf(settings, recordings),
    extent: recordings.recording(settings.channel.recording).extent[settings.clock],
  }),
  tasks: [windowTask],
  run({ source, extent }, settings, watch: Watch<Noise>) {
    const isHosted = source.limitedBy === 'hosted';
    if (isHosted && !settings.mayFetch) throw new Error('Its samples have not been downloaded.');
    if (!extent) throw new Error(`${source.channel.id} has no samples.`);
    const window = source.whole ? settings.window : common(settings.window, extent);
    return ppsd(source, { ...settings, window, ...(isHosted && { maxSamples: 0 }) }, watch);
  },
});
