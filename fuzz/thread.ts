import { parentPort, Worker, workerData } from 'node:worker_threads';
import type { Input } from './target';
import { TARGETS } from './targets';
import { Watch } from './watch';

const HEAP_MB = 256;
/** Of processor time, so that a busy machine makes no hang. */
const MAX_SECONDS = 10;

export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Tries inputs on a thread with a small heap, which is replaced when one of them hangs it or brings it down. */
export class Thread {
  #worker: Worker | undefined;

  constructor(readonly target: string) {}

  faultOf(input: Input): Promise<string | undefined> {
    const resourceLimits = { maxOldGenerationSizeMb: HEAP_MB };
    const worker = (this.#worker ??= new Worker(new URL(import.meta.url), { workerData: this.target, resourceLimits }));
    const started = processorSeconds();
    return new Promise((resolve) => {
      const settle = (fault?: string) => {
        clearInterval(timer);
        worker.removeAllListeners('message').removeAllListeners('error');
        resolve(fault);
      };
      const fail = (fault: string) => {
        settle(fault);
        this.close();
      };
      const timer = setInterval(() => {
        if (processorSeconds() - started > MAX_SECONDS) fail(`It hangs: no end after ${MAX_SECONDS} s`);
      }, 250);
      worker.on('message', settle).on('error', (error) => fail(`It crashes: ${error.stack}`));
      worker.postMessage(input);
    });
  }

  close(): void {
    void this.#worker?.on('error', () => undefined).terminate();
    this.#worker = undefined;
  }
}

export function serveInputs(): void {
  const port = parentPort!;
  const target = TARGETS.find(({ name }) => name === workerData)!;
  const watch = new Watch();
  // While an input is tried, only its own work keeps the thread alive, so a promise that never settles ends here.
  process.on('beforeExit', () => {
    throw new Error('It waits for something that never happens');
  });
  port.on('message', (input: Input) => {
    port.unref();
    void watch.faultOf(target, input).then((fault) => {
      port.ref();
      port.postMessage(fault);
    });
  });
}
