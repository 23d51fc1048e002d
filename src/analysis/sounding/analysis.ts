import * as v from 'valibot';
import type { Sounding } from '../../model/sounding';
import { COMPONENTS } from '../../model/vitals';
import { defineAnalysis, type Watch } from '../analysis';
import { span } from '../settings';
import { estimateSounding } from './estimate';
import { humTask } from './hum';
import { reduceTask } from './reduce';
import { soundingSources } from './sources';

const recordingRef = v.object({ recording: v.string() });
const component = v.picklist(COMPONENTS);
const swap = v.pipe(
  v.tuple([component, component]),
  v.check(([a, b]) => a !== b && a[0] === b[0], 'two dipoles or two coils'),
);

export const soundingAnalysis = defineAnalysis({
  settings: v.object({
    station: recordingRef,
    remote: v.optional(recordingRef),
    /** In UTC. Without it, all that was recorded. */
    window: v.optional(span),
    corrections: v.optional(v.object({ reverse: v.optional(v.array(component)), swap: v.optional(v.array(swap)) })),
    /** Reads only a dozen windows of each rate, spread over the time. */
    quick: v.optional(v.boolean()),
  }),
  sources: soundingSources,
  tasks: [reduceTask, humTask],
  run: (sources, settings, watch: Watch<Sounding>) => estimateSounding(sources, settings, watch),
});
