import { ANALYSES } from '../analysis/table';
import { summariseComputed } from '../engine/equations/summarise';
import { collectChunks } from '../engine/pool/collectChunks';
import type { Task } from '../engine/pool/task';
import { RESAMPLE } from '../export/strips/resample';
import { READ_STRIPS } from '../export/strips/stripTask';

/** All that a pool worker can be asked to perform. */
export const TASKS: readonly Task<never, unknown>[] = [
  collectChunks,
  summariseComputed,
  READ_STRIPS,
  RESAMPLE,
  ...Object.values(ANALYSES).flatMap(({ tasks }) => tasks),
];
