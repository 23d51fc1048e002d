import * as v from 'valibot';
import { defineAnalysis } from '../analysis';
import { columns, filter, oneChannel, sourceOf, span } from '../settings';
import { SWEEP_TASKS } from '../sweep/sweepTasks';
import { filteredTrace } from './filteredTrace';

export const filteredTraceAnalysis = defineAnalysis({
  settings: v.object({ ...oneChannel, window: span, columns, filter }),
  sources: sourceOf,
  tasks: SWEEP_TASKS,
  run: filteredTrace,
});
