import * as v from 'valibot';
import { defineAnalysis } from '../analysis';
import { filter, oneChannel, sourceOf, span } from '../settings';
import { SWEEP_TASKS } from '../sweep/sweepTasks';
import { soundOf } from './sound';

export const soundAnalysis = defineAnalysis({
  settings: v.object({ ...oneChannel, window: span, seconds: v.number(), filter: v.optional(filter) }),
  sources: sourceOf,
  tasks: SWEEP_TASKS,
  run: soundOf,
  buffersOf: (sound) => [sound.buffer],
});
