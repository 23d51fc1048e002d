import { Worker } from 'node:worker_threads';

/** Starting threads takes longer than scanning this much. */
export const THREADS_ABOVE_BYTES = 48 * 1024 * 1024;

export interface Thread {
  worker: Worker;
  crashed: Promise<void>;
}

let spare: Thread | undefined;

/** Gives a thread that runs `script`: the spare one, if there is one. */
export function takeThread(script: URL): Thread {
  const thread = spare ?? startThread(script);
  spare = undefined;
  thread.worker.ref();
  return thread;
}

/** A thread takes as long to start as this one takes to load the engine, so both can be done at once. */
export function startSpareThread(script: URL): void {
  spare = startThread(script);
  spare.worker.unref();
}

function startThread(script: URL): Thread {
  // A program that uses the API may run with flags that a thread refuses, such as --input-type.
  const worker = new Worker(script, { execArgv: [] });
  const crashed = new Promise<void>((resolve) => worker.once('error', () => resolve()).once('exit', () => resolve()));
  return { worker, crashed };
}
