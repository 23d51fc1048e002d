import * as v from 'valibot';
import { numberWhere } from '../../model/schema';
import {
  type CrossSpectrum,
  isSegmentLength,
  type PowerSpectrum,
  SEGMENT_SAMPLES,
  type Spectrogram,
  TAPERS,
} from '../../model/spectrum';
import { defineAnalysis, type Watch } from '../analysis';
import { channelRef, columns, oneChannel, sourceOf, span } from '../settings';
import { estimate } from './estimate';
import { segmentsTask } from './segmentsTask';

const segment = numberWhere(isSegmentLength, `a power of two from ${SEGMENT_SAMPLES.least} to ${SEGMENT_SAMPLES.most}`);

/** `EstimateSettings` says what each means. */
const common = {
  ...oneChannel,
  window: v.optional(span),
  segment: v.optional(segment),
  shorten: v.optional(v.boolean()),
  taper: v.optional(v.picklist(TAPERS)),
  mostSamples: v.optional(v.number()),
  batchSamples: v.optional(v.number()),
};

export const powerAnalysis = defineAnalysis({
  settings: v.object(common),
  sources: sourceOf,
  tasks: [segmentsTask],
  run: (source, settings, watch: Watch<PowerSpectrum>) => estimate([source], { ...settings, kind: 'power' }, watch),
});

export const crossAnalysis = defineAnalysis({
  settings: v.object({ ...common, reference: channelRef }),
  sources: ({ channel, reference, clock }, recordings) =>
    [channel, reference].map((ref) => recordings.source(ref, clock)),
  tasks: [segmentsTask],
  run: (sources, settings, watch: Watch<CrossSpectrum>) => estimate(sources, { ...settings, kind: 'cross' }, watch),
});

export const spectrogramAnalysis = defineAnalysis({
  settings: v.object({ ...common, window: span, columns }),
  sources: sourceOf,
  tasks: [segmentsTask],
  run: (source, settings, watch: Watch<Spectrogram>) => estimate([source], { ...settings, kind: 'spectrogram' }, watch),
});
