import { collectChunks } from '../engine/collectChunks';
import type { Task } from '../engine/task';

/** All that a pool worker can be asked to perform. */
export const TASKS: readonly Task<never, unknown>[] = [collectChunks];
