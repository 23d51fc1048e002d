import { attempt } from '../model/attempt';

/** About 10 MB of the browser's memory. */
const OBJECTS_PER_COLLECTION = 2500;
const BALLAST_BYTES = 128 * 1024 * 1024;

const TASK_COLLECTION_MS = 100;

let made = 0;
let collectedAt = -Infinity;

/**
 * Call it for each blob or handle. One holds kilobytes in the browser's own process until it is collected, and the
 * collector does not know, so they pile up by the hundred megabytes. It does heed a large buffer, which costs nothing
 * as long as it is not touched.
 */
export function noteBrowserObject(): ArrayBuffer | undefined {
  if (++made < OBJECTS_PER_COLLECTION) return undefined;
  return collect();
}

/** Call it after each task. Left alone, every worker keeps up to 64 MB of the arrays that its tasks are done with. */
export function noteTaskDone(): ArrayBuffer | undefined {
  return performance.now() - collectedAt < TASK_COLLECTION_MS ? undefined : collect();
}

function collect(): ArrayBuffer | undefined {
  [made, collectedAt] = [0, performance.now()];
  // If the allocation fails, the browser is collecting garbage already.
  return attempt(() => new ArrayBuffer(BALLAST_BYTES));
}
