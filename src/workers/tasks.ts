import { collectChunks } from '../engine/pool/collectChunks';
import { segmentsTask } from '../analysis/spectra/segmentsTask';
import { SWEEP_TASKS } from '../analysis/sweep/sweepTasks';
import type { Task } from '../engine/pool/task';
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
