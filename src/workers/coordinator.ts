import { proxy, transfer, wrap } from 'comlink';
import { pairChannels, type PairsRequest } from '../analysis/pairs/pairs';
import { Engine, type Status, type TraceRequest } from '../engine/engine';
import { type PackedListing, unpackListing } from '../io/packedListing';
import type { FormatInfo } from '../parsers/format';
import { FORMATS } from '../parsers/formats';
import type { Asynchronous } from './asynchronous';
import { openBrowserArchive } from './browserArchive';
import { createExportService } from './exportService';
import type { JobService } from './jobService';
import { type DroppedFiles, workerOpener } from './snapshots';
import { createSignalService } from './signalService';
import { SpectraService } from './spectraService';
import { type PoolWorker, WorkerPool } from './workerPool';

export type { FormatInfo };

/** While a scan runs, the page hears of it this often. Each time it draws every lane, which takes from the scan. */
const STATUS_INTERVAL_MS = 1000;
/** Work that is over this soon, as an update of followed files is, is told only once it is done. */
const BRIEF_WORK_MS = 150;

/**
 * A browser passes a file's bytes through three threads, which sleep and wake at each step unless several streams keep
 * them busy. With eight, reading takes a third less processor time than with two.
 */
const TUNING = { quickJobsAtOnce: 8 };

/** What the coordinator needs of the page. The page holds the workers' script and the dropped files. */
export interface Host extends DroppedFiles {
  /** Starts pool worker number `id`, and gives a port to it. */
  spawn(id: number): MessagePort;
  /** Resolves if that worker fails. */
  crashed(id: number): Promise<void>;
  terminate(id: number): void;
  onStatus(status: Status): void;
}

/** The engine as the page sees it. It owns all state; the pool's workers own none. */
export function createCoordinator(host: Asynchronous<Host>, workers: number) {
  let lastWorker = 0;
  const pool = new WorkerPool({
    size: workers,
    async spawn(): Promise<PoolWorker> {
      const id = ++lastWorker;
      const service = wrap<JobService>(await host.spawn(id));
      return { service, crashed: host.crashed(id), terminate: () => void host.terminate(id) };
    },
  });
  pool.warmUp();
  const openSource = workerOpener(host);
  const archive = openBrowserArchive();
  const engine = new Engine({
    formats: FORMATS,
    executor: pool,
    openSource,
    preview: true,
    archive,
    tuning: TUNING,
  });
  reportStatus(engine, host);

  /** A newer request of a lane or plot ends the one before it. */
  const requests = new Map<string, AbortController>();
  const abandon = (requestKey: string) => {
    requests.get(requestKey)?.abort();
    requests.delete(requestKey);
  };
  const begin = (requestKey: string) => {
    abandon(requestKey);
    requests.set(requestKey, new AbortController());
    return requests.get(requestKey)!.signal;
  };
  const open = async (listing: PackedListing, drop: number) => ({
    ids: await engine.open(unpackListing(listing), drop),
    status: engine.status(),
  });

  return {
    formats: (): FormatInfo[] =>
      FORMATS.map(({ id, title, instruments, files, hint, sampleTitle }) => ({
        id,
        title,
        instruments,
        files,
        hint,
        sampleTitle,
      })),
    open,
    async openSample(formatId: string, drop: number) {
      const sample = await FORMATS.find(({ id }) => id === formatId)!.sample();
      // Not as blobs: in Firefox 153, reading a slice of one that is in memory and came through a port may never end.
      const files = sample.map(({ path, bytes }) => ({ path, ref: { kind: 'memory' as const, bytes } }));
      return open({ files, skipped: [] }, drop);
    },
    async trace(request: TraceRequest, requestKey: string) {
      const trace = await engine.trace(request, request.refine ? begin(requestKey) : undefined);
      return transfer(trace, [trace.first.buffer, trace.last.buffer, trace.min.buffer, trace.max.buffer]);
    },
    pairs: ({ x, y, window, clock }: PairsRequest, requestKey: string) =>
      pairChannels(engine.source(x, clock), engine.source(y, clock), window, begin(requestKey)),
    ...createSignalService(engine, begin),
    abandon,
    firstPictureDrawn: () => engine.firstPicture.open(),
    ...createExportService(engine, begin),
    archive: proxy(archive),
    engine: proxy(engine),
    inspector: proxy(engine.inspector),
    examiner: proxy(engine.examiner),
    spectra: proxy(new SpectraService(engine)),
    hosted: proxy(engine.hosted),
  };
}

export type Coordinator = ReturnType<typeof createCoordinator>;

function reportStatus(engine: Engine, host: Asynchronous<Host>): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let sentAt = -Infinity;
  const send = () => {
    timer = undefined;
    sentAt = performance.now();
    void host.onStatus(engine.status());
  };
  // A picture of nearly all would only hold up the exact one.
  const sendUnlessNearlyDone = () => {
    const { secondsLeft = Infinity } = engine.progress();
    if (secondsLeft * 1000 < STATUS_INTERVAL_MS) timer = setTimeout(send, STATUS_INTERVAL_MS);
    else send();
  };
  engine.subscribe(() => {
    // The end of a scan, and data that the first picture waits for, are told at once.
    const urgent = engine.isSettled || engine.firstPicture.hasWaiters;
    if (urgent) clearTimeout(timer);
    else if (timer !== undefined) return;
    timer = urgent
      ? setTimeout(send)
      : setTimeout(sendUnlessNearlyDone, Math.max(BRIEF_WORK_MS, sentAt + STATUS_INTERVAL_MS - performance.now()));
  });
}
