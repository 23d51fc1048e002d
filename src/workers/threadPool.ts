import { availableParallelism } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { expose, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter';
import { openNodeSource } from '../io/nodeSource';
import { createJobService, type JobService } from './jobService';
import { takeThread } from './threads';
import { type PoolWorker, WorkerPool } from './workerPool';

/** More threads than this only queue at the disk, and each costs memory. */
const MAX_THREADS = 8;

/** A scan needs none, and each thread would take long to load them. */
const loadTasks = async () => (await import('./tasks')).TASKS;

/** It needs no time to start, and idles during a scan. Other work keeps it busy with the results. */
function thisThread(): PoolWorker {
  const jobs = createJobService(openNodeSource, loadTasks);
  const service = {
    ...jobs,
    cancel: (id: number) => Promise.resolve(jobs.cancel(id)),
    rest: (ms: number) => Promise.resolve(jobs.rest(ms)),
    ping: () => Promise.resolve(),
  };
  return { service, crashed: new Promise(() => undefined), terminate: () => undefined };
}

/** A pool of worker_threads, and for `scansOnly` of this thread too. `script` must call `serveJobs` when it is not on the main thread. */
export function createThreadPool(script: URL, { scansOnly = false } = {}): WorkerPool {
  let spawned = 0;
  return new WorkerPool({
    size: Math.min(MAX_THREADS, availableParallelism()),
    // A thread that dies says so. One that is silent is waiting for a slow card.
    silenceMs: 2 ** 31 - 1,
    spawn() {
      if (spawned++ === 0 && scansOnly) return Promise.resolve(thisThread());
      const { worker, crashed } = takeThread(script);
      return Promise.resolve({
        service: wrap<JobService>(nodeEndpoint(worker)),
        crashed,
        terminate: () => void worker.terminate(),
      });
    },
  });
}

export function serveJobs(): void {
  expose(createJobService(openNodeSource, loadTasks), nodeEndpoint(parentPort!));
}
