import * as v from 'valibot';
import { defineAnalysis } from '../analysis';
import { filter, oneChannel, sourceOf, span } from '../settings';
import { SWEEP_TASKS } from '../sweep/sweepTasks';
import { measure } from './measure';

export const measureAnalysis = defineAnalysis({
  settings: v.object({ ...oneChannel, span, filter: v.optional(filter), fitted: v.optional(span) }),
  sources: sourceOf,
  tasks: SWEEP_TASKS,
  run: measure,
});
