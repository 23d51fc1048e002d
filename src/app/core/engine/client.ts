import TracedropWorker from 'tracedrop:worker';
import { proxy, type Remote, transfer, wrap } from 'comlink';
import { Shelf } from '../../../io/browserListing';
import { readBlob } from '../../../io/browserSource';
import { causeOf } from '../../../model/wording';
import type { Coordinator, Host } from '../../../workers/protocol';
import type { Roles } from '../../../workers/worker';

/** More workers than this only queue at the card. */
const MAX_WORKERS = 8;
const START_TIMEOUT_MS = 30_000;
const NOT_STARTED = 'its worker could not be started (perhaps the connection broke, or the browser forbids workers)';
const LATE = 'its worker has not started yet (on a slow connection, wait: the page goes on by itself)';

export const shelf = new Shelf();

export function startWorker(name: string): { worker: Worker; roles: Remote<Roles> } {
  const worker = new TracedropWorker({ name });
  return { worker, roles: wrap<Roles>(worker) };
}

let connected: Promise<Remote<Coordinator>> | undefined;

/** Starts the coordinator. `onFatal` is called if it cannot start or dies, and with nothing if it starts after all. */
export function connect(
  listener: Pick<Host, 'onStatus' | 'onProgress'>,
  onFatal: (cause: string | undefined) => void,
): void {
  const pool = new Map<number, Worker>();
  // Comlink hands the worker a remote of this, though its types cannot say so.
  const remoteHost = () => proxy(host) as unknown as Remote<Host>;
  const host: Host = {
    spawn(id) {
      const { worker, roles } = startWorker('pool');
      const { port1, port2 } = new MessageChannel();
      pool.set(id, worker);
      void roles.serveJobs(transfer(port1, [port1]), remoteHost());
      return transfer(port2, [port2]);
    },
    crashed: (id) => new Promise((resolve) => pool.get(id)?.addEventListener('error', () => resolve())),
    terminate(id) {
      pool.get(id)?.terminate();
      pool.delete(id);
    },
    snapshots: (asked) => Promise.all(asked.map((one) => shelf.snapshot(...one).catch(causeOf))),
    readBlob: (blob, from, to) => readBlob(blob, from, to).then((bytes) => transfer(bytes, [bytes])),
    ...listener,
  };
  const { worker, roles } = startWorker('coordinator');
  const timeout = setTimeout(() => onFatal(LATE), START_TIMEOUT_MS);
  const settle = (cause?: string) => {
    clearTimeout(timeout);
    onFatal(cause);
  };
  worker.addEventListener('error', ({ message }) => settle(message || NOT_STARTED));
  connected = roles.coordinate(remoteHost(), Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 2));
  connected.then(
    () => settle(),
    (error: unknown) => settle(`its worker failed as it started (${causeOf(error)})`),
  );
}

/** Runs a call on the coordinator. */
export async function ask<Result>(call: (coordinator: Remote<Coordinator>) => Promise<Result>): Promise<Result> {
  if (!connected) throw new Error('The engine has not started.');
  return call(await connected);
}

/** For calls whose failure changes nothing, such as one about a recording that has just been closed. */
export function tell(call: (coordinator: Remote<Coordinator>) => Promise<unknown>): void {
  ask(call).catch(() => undefined);
}
