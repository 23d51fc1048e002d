import { transfer } from 'comlink';
import type { Engine } from '../engine/engine';
import type { Output } from '../export/job';
import { planExport } from '../export/plan';
import type { ExportRequest } from '../export/request';
import type { Requests } from './requests';

const PROGRESS_INTERVAL_MS = 300;

/** The page's end of an export. */
export interface Receiver {
  /** It gives the bytes back, since fresh memory costs more than filling it does. */
  write(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>>;
  progress(share: number): unknown;
}

/** Exports run here, beside the engine. Only their bytes go to the page, which holds the files. */
export function createExportService(engine: Engine, requests: Requests) {
  return {
    exportCodes: (request: ExportRequest) => planExport(engine, request).codes,

    async previewExport(request: ExportRequest) {
      const job = planExport(engine, request);
      return { files: job.files, notices: job.notices, codes: job.codes, bytes: await job.estimateBytes() };
    },

    runExport: (request: ExportRequest, receiver: Receiver, requestKey: string) =>
      requests.latest(requestKey, (signal) => runExport(engine, request, receiver, signal)),
  };
}

export type ExportService = ReturnType<typeof createExportService>;

export function throttled(receiver: Pick<Receiver, 'progress'>): (share: number) => void {
  let due = 0;
  return (share) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_INTERVAL_MS;
    receiver.progress(share);
  };
}

async function runExport(engine: Engine, request: ExportRequest, receiver: Receiver, signal: AbortSignal) {
  const { recording, channels, clock } = request;
  const refs = channels.map((channel) => ({ recording, channel }));
  const equations = refs.filter((ref) => engine.source(ref, clock).channel.computed);
  if (equations.length > 0) await engine.whenWhole(equations, signal);
  if (!refs.every((ref) => engine.source(ref, clock).whole)) await engine.settled();
  // One write is under way while the next is made.
  let spare = new ArrayBuffer(0);
  let writing = Promise.resolve(new Uint8Array(0));
  const output: Output = {
    async write(name, bytes) {
      const copy = new Uint8Array(
        spare.byteLength >= bytes.length ? spare : new ArrayBuffer(bytes.length),
        0,
        bytes.length,
      );
      copy.set(bytes);
      spare = (await writing).buffer;
      writing = receiver.write(name, transfer(copy, [copy.buffer]));
      writing.catch(() => undefined);
    },
  };
  try {
    return await planExport(engine, request).run(output, { signal, progress: throttled(receiver) });
  } finally {
    await writing;
  }
}
