import { collectChunks } from '../engine/collectChunks';
import { segmentsTask } from '../engine/spectra/segmentsTask';
import { SWEEP_TASKS } from '../engine/sweepTasks';
import type { Task } from '../engine/task';
import { RESAMPLE } from '../export/strips/resample';
import { READ_STRIPS } from '../export/strips/stripTask';

/** All that a pool worker can be asked to perform. */
export const TASKS: readonly Task<never, unknown>[] = [
  collectChunks,
  segmentsTask,
  ...SWEEP_TASKS,
  READ_STRIPS,
  RESAMPLE,
];
