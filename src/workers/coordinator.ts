import { proxy, transfer, wrap } from 'comlink';
import { Engine } from '../engine/engine';
import { BROWSER_TUNING } from '../engine/pool/tuning';
import { examine } from '../health/examine';
import { type PackedListing, unpackListing } from '../io/packedListing';
import { readEventList } from '../parsers/eventList';
import { FORMATS } from '../parsers/formats';
import { makeSample, MORE_SAMPLES } from '../parsers/samples';
import type { Asynchronous } from './asynchronous';
import { openBrowserArchive } from './browserArchive';
import { createDeliveryService } from './deliveryService';
import { createExportService } from './exportService';
import type { JobService } from './jobService';
import type { Coordinator, Host } from './protocol';
import { reportStatus } from './reportStatus';
import { Requests } from './requests';
import { workerOpener } from './snapshots';
import { type PoolWorker, WorkerPool } from './workerPool';

/** These methods of an object and no others, for the page to call. */
function offer<Of, Name extends keyof Of>(of: Of, ...names: Name[]) {
  const methods = names.map((name) => [name, (of[name] as (this: Of) => unknown).bind(of)]);
  return proxy(Object.fromEntries(methods) as Pick<Of, Name>);
}

/** The engine as the page sees it. It owns all state; the pool's workers own none. */
export function createCoordinator(host: Asynchronous<Host>, workers: number): Coordinator {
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
    // With a core to spare, the scan is in nobody's way.
    tuning: workers < navigator.hardwareConcurrency ? { ...BROWSER_TUNING, restMs: 0 } : BROWSER_TUNING,
  });
  reportStatus(engine, host);

  const requests = new Requests(engine);
  const open = async (listing: PackedListing, drop: number) => ({
    ids: await engine.open(unpackListing(listing), drop),
    status: engine.status(),
  });

  return {
    formats: () =>
      FORMATS.map(({ id, title, instruments, files, hint, sampleTitle }) => ({
        id,
        title,
        instruments,
        files,
        hint,
        sampleTitle,
        moreSamples: MORE_SAMPLES.flatMap((one) => (one.format === id ? { id: one.id, title: one.title } : [])),
      })),
    open,
    async openSample(id, drop) {
      const sample = await makeSample(id);
      const lists = sample.filter(({ path }) => /(events|stations)\.csv$/.test(path));
      // Not as blobs: in Firefox 153, reading a slice of one that is in memory and came through a port may never end.
      const files = sample
        .filter((file) => !lists.includes(file))
        .map(({ path, bytes }) => ({ path, ref: { kind: 'memory' as const, bytes } }));
      return { ...(await open({ files, skipped: [] }, drop)), lists };
    },
    readEventList,
    async trace(request, requestKey) {
      const trace = await (requestKey && request.refine
        ? requests.latest(requestKey, (signal) => engine.trace(request, signal))
        : engine.trace(request));
      return transfer(trace, [trace.first.buffer, trace.last.buffer, trace.min.buffer, trace.max.buffer]);
    },
    defineEquations(equations, draft) {
      engine.equations.define(equations, draft);
      return engine.status();
    },
    wait: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
    firstPictureDrawn: () => engine.firstPicture.open(),
    examine: (id, options, requestKey) =>
      requestKey
        ? requests.latest(requestKey, (signal) => examine(engine, id, { ...options, signal }))
        : examine(engine, id, { ...options, atOnce: true }),
    ...offer(requests, 'analyse', 'peek', 'stop'),
    ...createExportService(engine, requests),
    ...createDeliveryService(engine, requests),
    library: offer(engine, 'recording', 'close', 'chooseTimeChannel', 'skipped', 'forgetSkipped'),
    scan: offer(engine, 'focus', 'progress', 'settled', 'pause', 'resume', 'cancel'),
    following: offer(engine, 'follow', 'patrol', 'activity', 'stopFollowing'),
    inspector: offer(engine.inspector, 'files', 'bytes', 'structureAt', 'structures', 'document', 'channelReport'),
    equations: offer(engine.equations, 'scalars'),
    examiner: offer(engine.examiner, 'previewForVerdict'),
    sensors: offer(engine.sensors, 'choose', 'choicesFrom', 'files', 'newsOf'),
    stations: offer(engine.stations, 'set', 'listedIn'),
    hosted: offer(engine.hosted, 'probeUrl', 'scan', 'retry'),
    archive: offer(archive, 'holdings', 'forget'),
  };
}
